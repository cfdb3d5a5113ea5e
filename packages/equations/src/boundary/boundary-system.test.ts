import { describe, expect, it } from 'vitest';
import { defineModel } from '../define-model.ts';
import { withLastHeld } from '../systems/hold.ts';
import { boundarySystem, isInConditions } from './boundary-system.ts';

const rod = (boundary, more = {}) =>
  defineModel({
    name: 'rod',
    parameters: { a: 2, b: 3 },
    variables: { u: 0.5, v: 1 },
    definitions: { flux: 'a*v + t' },
    equations: { u: 'v', v: '-a*u*t' },
    boundary,
    ...more,
  });

function linearised(functions, z) {
  const [f, jacobian] = [functions.dimension, functions.dimension * z.length].map((n) => new Float64Array(n).fill(9));
  functions.linearise(Float64Array.from(z), f, jacobian);
  return [[...f], [...jacobian]];
}

describe('a boundary-value problem', () => {
  it('reads names at the left end, and primed ones at the right, definitions and time included', () => {
    const model = rod({ conditions: ["u*u' - t", "flux' - b*flux"], interval: [1, 4] });
    const { conditions } = boundarySystem(model, ['a']).boundary;
    expect(linearised(conditions, [2, 3, 5, 7, 11])).toEqual([
      [9, 81 - 3 * 34],
      [5, 0, 2, 0, 0, 0, -33, 0, 11, 7 - 9],
    ]);
    const out = new Float64Array(2);
    conditions.second(
      Float64Array.of(2, 3, 5, 7, 11),
      Float64Array.of(1, 0, 0, 1, 0),
      Float64Array.of(0, 0, 1, 0, 1),
      out,
    );
    expect([...out]).toEqual([1, 1]);
    expect(['a', 'b'].map((name) => isInConditions(rod({ conditions: ['u', "flux'"] }), name))).toEqual([true, false]);
  });

  it('keeps conserved variables and constants', () => {
    const model = rod({ conditions: ['u', "v'"] }, { equations: { u: 'v', v: '-v' } });
    expect(boundarySystem(model, ['a']).names).toEqual(['u', 'v', 'a']);
  });

  it.each([
    {},
    { definitions: undefined, equations: undefined, rhs: ({ u, v }, { a }, t) => ({ u: v, v: -a * u * t }) },
  ])('makes a free parameter a constant variable, and holds a parameter in every part', (form) => {
    const model = rod({ conditions: ['u - b', "u'"], integrals: ['a*u^2 - b*t'], free: ['a'] }, form);
    const { names, boundary } = withLastHeld(boundarySystem(model, ['b']), 10);
    const f = new Float64Array(3);
    boundary.timed.rhs(Float64Array.of(2, 3, 5, 7), f);
    expect([names, [...f]]).toEqual([
      ['u', 'v', 'a'],
      [3, -70, 0],
    ]);
    expect(linearised(boundary.conditions, [2, 3, 5, 6, 7, 5])[0]).toEqual([-8, 6]);
    expect(linearised(boundary.integrands, [2, 3, 5, 7])).toEqual([[-50], [20, 0, 4, -10]]);
  });

  it('guesses by formulas, and by samples that are even or have their times', () => {
    const guessAt = (guess, t) => {
      const x = new Float64Array(2);
      boundarySystem(rod({ conditions: ['u', "u'"], interval: [0, 4], guess }), []).boundary.guess(t, x);
      return [...x];
    };
    expect(guessAt({ u: 'a*t^2' }, 3)).toEqual([18, 1]);
    expect(guessAt({ v: [0, 8, 2] }, 3)).toEqual([0.5, 5]);
    expect(guessAt({ t: [0, 1, 4], v: [0, 8, 2] }, 3)).toEqual([0.5, 4]);
  });

  it.each([
    [undefined, /--bvp needs boundary conditions/],
    [{ conditions: ['u'] }, /1 boundary condition, and needs 2: one for each unknown \(u, v\)/],
    [{ conditions: ['u', "w'"] }, /boundary.conditions.1: Unknown name "w'"/],
    [{ conditions: ['u', "u' +"] }, /boundary.conditions.1: The formula ends too soon.*"u' \+"/],
    [{ conditions: ['u', 'a - 1'] }, /"a - 1" has no unknown/],
    [{ conditions: ['u'], integrals: ["u'"] }, /boundary.integrals.0: Unknown name "u'"/],
    [{ conditions: ['u', 'v', "u'"], free: ['a'] }, /"a" is free/],
    [{ conditions: ['u', 'v'], free: ['c'] }, /boundary.free.c: No such parameter/],
    [{ conditions: ['u', 'v'], interval: [1, 1] }, /boundary.interval: Expected two/],
    [{ conditions: ['u', 'v'], guess: { u: 'v' } }, /but no variable/],
    [{ conditions: ['u', 'v'], guess: { b: 't' } }, /boundary.guess.b: No such variable/],
    [{ conditions: ['u', 'v'], guess: { t: [0, 1], u: [1, 2, 3] } }, /3 samples, and "t" has 2/],
  ])('refuses %j', (boundary, message) => {
    expect(() => boundarySystem(rod(boundary), ['a'])).toThrow(message);
  });

  it('refuses a map', () => {
    expect(() => boundarySystem(rod({ conditions: ['u', 'v'] }, { discrete: true }), [])).toThrow(/A map has no/);
  });
});
