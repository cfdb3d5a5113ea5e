import { defineModel } from '@bautin/equations';
import { readResult } from '@bautin/results';
import { simulate } from '@bautin/simulation';
import { describe, expect, it } from 'vitest';
import { diagram } from '../diagram.ts';
import { of, run } from '../test-diagrams.ts';
import { polar, small } from '../test-models.ts';
import { solution } from './solution.ts';

const cycleOf = (result, k = 0) => of(result, 'UZ').filter(({ period }) => period)[k].id;
const worst = (values, exact) => Math.max(...values.map((value, k) => Math.abs(value - exact(k))));

// r′ = r(p − r²) and θ′ = 1 + b·r². The asymptotic phase is θ + b·log(r/√p), and advances at Ω = 1 + b·p.
const [p, b] = [0.64, 2];
const [radius, omega] = [0.8, 1 + b * p];
const shear = defineModel({ ...small(polar('p - s', '1 + b*s'), {}, { b }), aux: { power: 'p*x^2', x: '2*x' } });
const result = run(shear, [-1, 1], { at: [p] });
const id = cycleOf(result);
const exactResponse = {
  x: (t) => (b * Math.cos(omega * t) - Math.sin(omega * t)) / (radius * omega),
  y: (t) => (b * Math.sin(omega * t) + Math.cos(omega * t)) / (radius * omega),
};

describe('a solution', () => {
  it('runs over one period from the maximum of the first variable, with the outputs', () => {
    const { t, values, period, stable } = solution(result, id);
    expect([t[0], t.at(-1), stable]).toEqual([0, period, true]);
    expect(period).toBeCloseTo((2 * Math.PI) / omega, 9);
    expect(t.every((time, k) => k === 0 || time > t[k - 1])).toBe(true);
    expect(worst(values.y, (k) => radius * Math.sin(omega * t[k]))).toBeLessThan(1e-7);
    expect(worst(values.power, (k) => p * values.x[k] ** 2)).toBeLessThan(1e-14);
    expect(Object.keys(values)).toEqual(['x', 'y', 'power', 'x.aux']);
  });

  it('can be evenly sampled, and is plain data that reads back', () => {
    const found = solution(result, id, { samples: 5, coupling: { x: 'x_other' } });
    expect(found.values.x).toEqual([1, 0, -1, 0, 1].map((cosine) => expect.closeTo(radius * cosine, 7)));
    expect(readResult(JSON.stringify(found))).toEqual(found);
    const damaged = JSON.stringify({ ...found, response: { x: [1], y: [1] } });
    expect(() => readResult(damaged)).toThrow('is damaged: response.x');
  });

  it('of an equilibrium has one time, and no response', () => {
    const [hopf] = of(result, 'HB');
    const { t, values, eigenvalues } = solution(result, hopf.id);
    expect([t, values.x, eigenvalues[0].im]).toEqual([[0], [0], expect.closeTo(1, 12)]);
    expect(eigenvalues[0].re).toBe(0);
    expect(() => solution(result, hopf.id, { response: true })).toThrow('Only a cycle has a phase response');
  });

  it('starts from the first variable that is not constant', () => {
    const idle = run(small({ c: '1 - c', ...polar('p - s') }, { c: 1 }), [-1, 1], { at: [p] });
    const { values, warnings } = solution(idle, cycleOf(idle));
    expect(values.y[0]).toBeCloseTo(0, 7);
    expect(warnings).toEqual([expect.stringContaining('starts at the maximum of "x"')]);
  });
});

/** The time gained per unit of a kick, by central differences of the time of a later upward crossing of `level`. */
function kicked({ model, values, variables, period, t }, k, name, size, level, turns) {
  const [first] = variables;
  const timed = { ...model, events: [{ when: `${first} - ${level}`, set: { [first]: first } }] };
  const [early, late] = [size, -size].map((kick) => {
    const init = Object.fromEntries(variables.map((each) => [each, values[each][k] + (each === name ? kick : 0)]));
    return simulate(timed, { init, time: (turns + 1) * period - t[k], accuracy: 1e-12 }).events.at(-1).t;
  });
  return (late - early) / (2 * size);
}

describe('the phase response', () => {
  it('is that of the oscillator with shear', () => {
    const { t, response, responseError, warnings } = solution(result, id, { response: true });
    for (const name of ['x', 'y']) expect(worst(response[name], (k) => exactResponse[name](t[k]))).toBeLessThan(1e-7);
    expect(responseError).toBeLessThan(1e-5);
    expect(warnings).toEqual([]);
  });

  it('is exact on a cycle that repels by exp(35) in a turn', () => {
    const repelling = run(small(polar('10*(s - p)', '1 - 10*b*s'), {}, { b: -0.2 }), [-1, 1], { at: [p] });
    const { t, response, warnings } = solution(repelling, cycleOf(repelling), { response: true });
    const exact = (k) => (-0.2 * Math.cos(omega * t[k]) - Math.sin(omega * t[k])) / (radius * omega);
    expect(worst(response.x, exact)).toBeLessThan(1e-7);
    expect(warnings).toEqual([expect.stringContaining('unstable')]);
  });

  it('resolves the small response to a very fast variable', () => {
    // u follows x at once and drives nothing but a term that is 0 on the cycle, so Z_u is Z_y / rate to first order.
    const { x, y } = polar('p - s', '1 + b*s');
    const fast = run(small({ x, y: `${y} + u`, u: '-1e7*u' }, {}, { b }), [-1, 1], { at: [p] });
    const { t, response } = solution(fast, cycleOf(fast), { response: true });
    expect(worst(response.u, (k) => 1e-7 * exactResponse.y(t[k]))).toBeLessThan(1e-13);
  });

  it.each([
    ['a relaxation oscillator', { x: '1000*(y + x - x^3/3)', y: 'p - x' }, [0.2, 0.4], 0.3, 0, 1],
    ['a cycle beside a loop', { x: 'y', y: 'p - x + x^2 - x*y' }, [-0.5, 0.2], -0.2135, 0.5, 3],
  ])('agrees with kicks to %s', (_, equations, range, value, level, turns) => {
    const found = run(small(equations, { x: -0.1 }, { p: value }), range, { at: [value] });
    const cycle = solution(found, cycleOf(found), { response: true, samples: 8 });
    for (const [k, name] of [
      [1, 'x'],
      [3, 'y'],
      [4, 'x'],
      [6, 'y'],
    ]) {
      const response = cycle.response[name][k];
      const direct = kicked(cycle, k, name, 1e-5 / Math.max(Math.abs(response), 0.01) ** 0.9, level, turns);
      expect(direct / response).toBeCloseTo(1, 3);
    }
  });

  it('keeps the totals, and leaves a clock aside', () => {
    const { x, y } = polar('p - s', '1 + b*s');
    const model = small({ x, y, pool: `-(${x})`, clock: '1' }, { pool: 5 }, { b });
    const closed = diagram(model, { param: { p: [-1, 1] }, at: [p] });
    const { t, values, response, warnings } = solution(closed, cycleOf(closed), { response: true });
    expect(worst(values.pool, (k) => 5 - values.x[k])).toBeLessThan(1e-13);
    expect(worst(response.x, (k) => exactResponse.x(t[k]) + response.pool[k])).toBeLessThan(1e-7);
    expect(warnings).toEqual([expect.stringContaining('made up for in "pool"')]);
    const coupled = (coupling) => solution(closed, cycleOf(closed), { coupling }).interaction;
    expect(coupled({ x: 'x_other - x', pool: 'x - x_other' }).locked[0].rate).toBeCloseTo(-1, 5);
    expect(() => coupled({ x: 'x_other - x' })).toThrow('changes the conserved total');
    expect(() => coupled({ y: 'clock' })).toThrow('set aside');
  });

  it('does not exist at a fold of cycles', () => {
    const folded = run(small(polar('p + s - s^2', '1 + s')));
    expect(() => solution(folded, of(folded, 'LPC')[0].id, { response: true })).toThrow('it is infinite');
  });
});

describe('the interaction of two copies', () => {
  const interactionOf = (coupling) => solution(result, id, { coupling }).interaction;
  const TURN = 2 * Math.PI;

  it.each(['x_other - x', "x' - x"])('is a sine and a cosine for %s', (formula) => {
    const { phase, H, drift, locked, error } = interactionOf({ X: formula });
    const exact = (k) => (Math.sin(TURN * phase[k]) + b * (Math.cos(TURN * phase[k]) - 1)) / (2 * omega);
    expect(worst(H, exact)).toBeLessThan(Math.min(error, 1e-8));
    expect(worst(drift, (k) => -Math.sin(TURN * phase[k]) / TURN)).toBeLessThan(1e-8);
    expect(locked).toEqual([
      { phase: 0, stable: true, rate: expect.closeTo(-1, 6), H: expect.closeTo(0, 9) },
      { phase: 0.5, stable: false, rate: expect.closeTo(1, 6), H: expect.closeTo(-b / omega, 8) },
    ]);
  });

  it('has the locked phases between, where a second harmonic makes them', () => {
    // The kick is along the cycle, at the speed (sin ψ − sin 2ψ)/Ω, for the lead ψ.
    const speed = '(x*y_other - y*x_other)/p*(1 - 2*(x*x_other + y*y_other)/p)';
    const { locked } = interactionOf({ x: `-y*${speed}`, y: `x*${speed}` });
    const expected = [
      [0, 2],
      [1 / 6, -3],
      [1 / 2, 6],
      [5 / 6, -3],
    ];
    expect(locked.map(({ phase, rate }) => [phase, rate])).toEqual(
      expected.map(([phase, rate]) => [expect.closeTo(phase, 7), expect.closeTo(rate, 5)]),
    );
  });

  it('is exact for a coupling that jumps', () => {
    const { phase, H, locked } = interactionOf({ x: 'heav(x_other)' });
    const exact = (k) => (Math.sin(TURN * phase[k]) + b * Math.cos(TURN * phase[k])) / (Math.PI * radius * omega);
    expect(worst(H, exact)).toBeLessThan(1e-7);
    expect(locked[0].rate).toBeCloseTo(-2 / (Math.PI * radius), 4);
  });

  it('locks no phase if it is even', () => {
    const { interaction, warnings } = solution(result, id, {
      coupling: { x: '-y*x*x_other - y*y*y_other', y: 'x*x*x_other + x*y*y_other' },
    });
    expect([interaction.locked, warnings]).toEqual([[], [expect.stringContaining('keep any phase')]]);
  });

  it.each([
    [{ z: 'x' }, 'Unknown variable "z"'],
    [{ x: 'x_othr' }, /coupling of "x".*x_other/],
    [{ x: 'x +' }, 'coupling of "x"'],
    [{ x: 'sqrt(x)' }, 'is not finite on the cycle'],
    [{ x: 'y', X: 'y' }, 'two formulas'],
    [{}, 'an object of formulas'],
  ])('refuses %o', (coupling, message) => {
    expect(() => interactionOf(coupling)).toThrow(message);
  });
});
