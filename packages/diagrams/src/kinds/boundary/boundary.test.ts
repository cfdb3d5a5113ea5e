import { defineModel } from '@bautin/equations';
import { describe, expect, test } from 'vitest';
import { curves } from '../../curves.ts';
import { diagram } from '../../diagram.ts';

const DIRICHLET = ['u', "u'"];

/** u″ = `acceleration`, with v = u′. */
function model(acceleration, parameters, boundary = {}, variables = { u: 0, v: 0 }) {
  const equations = { u: 'v', v: acceleration };
  return defineModel({
    name: 'test',
    variables,
    parameters,
    equations,
    boundary: { conditions: DIRICHLET, ...boundary },
  });
}

const solve = (source, param, options = {}) => diagram(source, { bvp: true, param, ...options });
const ofType = ({ special }, type) => special.filter((point) => point.type === type);
const reasons = ({ branches }) => branches.flatMap(({ ends }) => ends.map(({ reason }) => reason));

/** The value is within its stated error, and that is small. */
function expectWithin(value, error, exact, most = 1e-6) {
  expect(Math.abs(value - exact)).toBeLessThanOrEqual(error + 1e-15 * Math.abs(exact));
  expect(error).toBeLessThan(most);
}

// Bratu's problem has u = 2 ln(cosh z / cosh(z (2t − 1))) at p = 8 z² / cosh² z, and its fold at z tanh z = 1.
const Z = 1.1996786402577337;
const BRATU_FOLD = (8 * Z * Z) / Math.cosh(Z) ** 2;
const bratu = model('-p*exp(u)', { p: 1 });

describe('special points', () => {
  test.each([
    [1, 1],
    [1e-8, 1e4],
    [1e7, 1e-5],
  ])('a fold is the same with u in units of %d and t in units of %d', (size, length) => {
    const scaled = model(`-p*${size / length ** 2}*exp(u/${size})`, { p: 1 }, { interval: [3 * length, 4 * length] });
    const [fold, ...others] = solve(scaled, { p: [0.1, 4] }).special;
    expectWithin(fold.parameters.p, fold.error.p, BRATU_FOLD);
    expectWithin(fold.state.v, fold.accuracy.state.v, (4 * size) / length, (1e-6 * size) / length);
    expect(others).toEqual([]);
  });

  test.each([
    ['string', model('-p*sin(u)', { p: 1 }), 3000, 2, 17],
    [
      'beam',
      defineModel({
        name: 'beam',
        variables: { u: 0, a: 0, b: 0, c: 0 },
        parameters: { p: 1 },
        equations: { u: 'a', a: 'b', b: 'c', c: 'p*u-u^3' },
        boundary: { conditions: ['u', 'b', "u'", "b'"] },
      }),
      1e6,
      4,
      10,
    ],
  ])('no branch point of a %s is passed over in a wide range', (_, source, high, order, count) => {
    const { special } = solve(source, { p: [1, high] }, { follow: [] });
    expect(special).toHaveLength(count);
    special.forEach(({ parameters, error }, k) => {
      expectWithin(parameters.p, error.p, ((k + 1) * Math.PI) ** order, 1e-5 * parameters.p);
    });
  });

  test('a double branch point gets a warning', () => {
    const ring = model('u^3-p*u', { p: 1 }, { conditions: ["u-u'", "v-v'"] });
    expect(solve(ring, { p: [1, 50] }).warnings).toEqual([
      expect.stringMatching(/p = 39\.47\d* there is a double branch/),
    ]);
  });

  test('the eigenfunctions of a linear problem grow without bound', () => {
    expect(reasons(solve(model('-p*u', { p: 1 }), { p: [1, 20] }))).toEqual([
      'range',
      'range',
      'unbounded',
      'unbounded',
    ]);
  });

  test('a start on a branch point lists it once, and follows both branches', () => {
    const result = solve(model('u^2-(p*pi)^2*u', { p: 1 }), { p: [0.3, 1.5] });
    expect(result.special.map(({ type }) => type)).toEqual(['BP']);
    expect(reasons(result)).toEqual(['range', 'range', 'range', 'range']);
  });

  test('folds follow a parameter in a condition', () => {
    // With u′(0) = 0 and u′(1) = −b·u(1), the solutions have p = 2 z² exp(−2 z tanh z / b) / cosh² z.
    const cooled = model('-p*exp(u)', { p: 0.1, b: 1 }, { conditions: ['v', "v'+b*u'"] });
    const [{ parameters, error }] = curves(cooled, {
      bvp: true,
      param: { p: [0.001, 1], b: [0.01, 100] },
      at: [2],
    }).special;
    let [low, high] = [0, 2];
    for (let z = 1; z > low && z < high; z = (low + high) / 2) {
      if (2 / z - 3 * Math.tanh(z) - z / Math.cosh(z) ** 2 > 0) low = z;
      else high = z;
    }
    expectWithin(parameters.p, error.p, (2 * low ** 2 * Math.exp(-low * Math.tanh(low))) / Math.cosh(low) ** 2);
  });

  test('a plain function has the cusp of its formulas', () => {
    const formulas = model('-p*exp(u/(1+e*u))', { p: 1, e: 0.2 });
    const { variables, parameters, boundary } = formulas;
    const rhs = ({ u, v }, { p, e }) => ({ u: v, v: -p * Math.exp(u / (1 + e * u)) });
    const [exact, plain] = [formulas, defineModel({ name: 'plain', variables, parameters, boundary, rhs })].map(
      (source) => ofType(curves(source, { bvp: true, param: { p: [3, 8], e: [0.19, 0.3] } }), 'CP')[0],
    );
    expectWithin(plain.parameters.e, plain.error.e, exact.parameters.e);
  });
});

describe('hard problems', () => {
  test('a cylinder, singular on its axis, ignites at p = 2', () => {
    const [fold] = solve(model('-v/t-p*exp(u)', { p: 1 }, { conditions: ['v', "u'"] }), { p: [0.5, 3] }).special;
    expectWithin(fold.parameters.p, fold.error.p, 2);
    expectWithin(fold.state.u, fold.accuracy.state.u, Math.log(4));
  });

  test('a spherical pellet has the concentration p / sinh p at its centre', () => {
    const pellet = model('p^2*u-2*v/t', { p: 1 }, { conditions: ['v', "u'-1"] });
    const { special, warnings } = solve(pellet, { p: [0.1, 100] }, { at: [5] });
    expectWithin(special[0].state.u, special[0].accuracy.state.u, 5 / Math.sinh(5));
    expect(warnings).toEqual([]);
  });

  test('an interior layer is an error function', () => {
    const layer = model('-t*v/p', { p: 0.1 }, { conditions: ['u+1', "u'-1"], interval: [-1, 1] });
    const { special, warnings } = solve(layer, { p: [1e-10, 1] }, { at: [1e-10] });
    expectWithin(special[0].max.v, special[0].accuracy.extrema.v, Math.sqrt(2e10 / Math.PI), 0.1);
    expect(warnings).toEqual([]);
  });

  test('a jump of the equations moves with the parameter', () => {
    const result = solve(model('heav(t-p)', { p: 0.3 }), { p: [0.1, 1.2] });
    expect(reasons(result)).toEqual(['range', 'range']);
    for (const { parameters, state } of result.branches[0].points)
      expect(state.v).toBeCloseTo(-(Math.max(0, 1 - parameters.p) ** 2) / 2, 9);
  });

  test('the layer of Falkner and Skan has the wall shear of Blasius, and separates', () => {
    const layer = defineModel({
      name: 'layer',
      variables: { f: 0, u: 0, w: 1 },
      parameters: { p: 0.5 },
      equations: { f: 'u', u: 'w', w: '-f*w-p*(1-u^2)' },
      boundary: { conditions: ['f', 'u', "u'-1"], interval: [0, 10] },
    });
    const result = solve(layer, { p: [-0.3, 1] }, { at: [0], bounds: { u: [-0.05, 2] } });
    expect(ofType(result, 'UZ')[0].state.w).toBeCloseTo(0.332057336215 * Math.SQRT2, 9);
    expect(ofType(result, 'LP')[0].parameters.p).toBeCloseTo(-0.1988377, 7);
    expect(reasons(result)).toContain('bounds');
  });

  test.each([
    [1e-5, 0.1],
    [1e-4, 49],
  ])('a substrate runs out before the pole at -%d, from p = %d', (k, low) => {
    const uptake = model(`p*u/(${k}+u)`, { p: 1 }, { conditions: ['v', "u'-1"] }, { u: 1, v: 0 });
    const { special, warnings } = solve(uptake, { p: [low, 51] }, { at: [50] });
    // v² / 2 − p (u − k ln(k + u)) is constant, and u(0) is 0 to rounding.
    expectWithin(special[0].max.v, special[0].accuracy.extrema.v, Math.sqrt(100 * (1 - k * Math.log(1 + 1 / k))), 1e-5);
    expect(warnings).toEqual([]);
  });

  test('a branch whose layer is hardly held in place ends, and says why', () => {
    const result = solve(model('p*(u^3-u)', { p: 20 }, { conditions: ['v', "v'"], guess: { u: 'cos(pi*t)' } }), {
      p: [15, 2000],
    });
    expect(result.special).toEqual([]);
    expect(reasons(result)).toEqual(['range', 'unresolved']);
    expect(result.warnings).toEqual([expect.stringContaining('hardly determine')]);
  });

  test('both ends of a pitchfork of such layers are unresolved', () => {
    const { branches } = solve(model('p*(u^3-u)', { p: 1 }, { conditions: ['v', "v'"] }), { p: [1, 400] });
    expect(reasons({ branches: [branches[1]] })).toEqual(['unresolved', 'unresolved']);
  });

  test('a pole that is passed between two nodes is warned of, and the remedy gives the true solution', () => {
    const uptake = (u) =>
      solve(model(`p*u/(1e-6+${u})`, { p: 1 }, { conditions: ['u', "u'-1"] }), { p: [1, 8] }, { at: [8] });
    expect(uptake('u').warnings).toEqual([expect.stringMatching(/^From p = 2\.\d+ on, "u" passes through 0/)]);
    const { special, warnings } = uptake('abs(u)');
    expect(special[0].max.v).toBeCloseTo(4 * Math.sqrt(1 - 1e-6 * Math.log(1 + 1e6)), 6);
    expect(warnings).toEqual([]);
  });

  test.each([1, 2])('a solution of one sign meets a pitchfork on 0 with no fold, in a range up to %d', (high) => {
    const logistic = defineModel({
      name: 'logistic',
      variables: { u: 1 },
      parameters: { p: 1 },
      equations: { u: 'u*(p + sin(2*pi*t) - u^2)' },
      boundary: { conditions: ["u - u'"] },
    });
    const { special, warnings } = solve(logistic, { p: [-1, high] });
    expect(special.map(({ type }) => type)).toEqual(['BP']);
    expectWithin(special[0].parameters.p, special[0].error.p, 0);
    expect(warnings).toEqual([]);
  });

  test('a curve of folds through a branch point lists no point away from it', () => {
    const quadratic = model('-p*u-a*u^2+u^3', { p: 1, a: 1 });
    const { special, warnings } = curves(quadratic, { bvp: true, param: { p: [1, 15], a: [-3, 3] } });
    // By symmetry p turns at a = 0.
    expect(special.filter(({ parameters, error }) => Math.abs(parameters.a) > error.a)).toEqual([]);
    expect(special.length + warnings.length).toBeGreaterThan(0);
  });
});

describe('the first solution', () => {
  test("Troesch's problem is solved though its trajectory blows up", () => {
    const troesch = model('p*sinh(p*u)', { p: 10 }, { conditions: ['u', "u'-1"] }, { u: 0, v: 1 });
    const [{ state, max }] = solve(troesch, { p: [10, 11] }, { at: [10] }).special;
    expect(state.v).toBeCloseTo(3.5833778e-4, 10);
    // v² − 2 cosh(p u) is constant.
    expect(max.v).toBeCloseTo(Math.sqrt(state.v ** 2 + 2 * Math.cosh(10) - 2), 6);
  });

  test('a layer of 1e-5 is found with no easier value of the parameter', () => {
    const burgers = model('-u*v/p', { p: 1e-5 }, { conditions: ['u', "u'-1"] });
    const [{ state, accuracy, parameters }] = solve(burgers, { p: [1e-5, 2e-5] }, { at: [1e-5] }).special;
    expectWithin(state.v, accuracy.state.v, 0.5 / parameters.p, 0.01);
  });

  test('the initial state may be a pole of the equations', () => {
    // u = √(1 + t (1 − t)) has u″ = −5 / (4 u³).
    const [{ state, accuracy }] = solve(
      model('-p/u^3', { p: 1.25 }, { conditions: ['u-1', "u'-1"] }),
      { p: [1, 2] },
      { at: [1.25] },
    ).special;
    expectWithin(state.v, accuracy.state.v, 0.5);
  });

  test('another value of the parameter is tried if its own has no solution', () => {
    expect(solve(bratu, { p: [1, 8] }, { set: { p: 7 } }).special[0].parameters.p).toBeCloseTo(BRATU_FOLD, 9);
  });

  test.each([
    [1, { u: [0, 1, 0] }, 1],
    [3, { u: 'sin(3*pi*t)', v: '9*cos(3*pi*t)' }, 80],
  ])('a guess chooses mode %i, with an integral for its size and a free eigenvalue', (mode, guess, e) => {
    const string = model('(p-e)*u', { p: 0, e }, { integrals: ['u^2-1'], free: ['e'], guess });
    const [{ state, accuracy }] = solve(string, { p: [0, 10] }, { at: [4] }).special;
    expectWithin(state.e, accuracy.state.e, 4 + (mode * Math.PI) ** 2);
    expectWithin(state.v, accuracy.state.v, Math.SQRT2 * mode * Math.PI);
  });

  test.each([
    [model('-p*exp(u)', { p: 4 }), /No solution that meets the boundary conditions was found for p between 4 and 5/],
    [model('-p*u', { p: 4 }, { conditions: ['u', '2*u-1'] }), /dependent: number 2/],
    [model('p*cos(pi*t)', { p: 4 }, { conditions: ['v', "v'"] }), /no isolated solution/],
  ])('a problem with no solution of its own says so (%#)', (source, message) => {
    expect(() => solve(source, { p: [4, 5] })).toThrow(message);
  });
});

describe('going on from a result', () => {
  const gelfand = model('-p*exp(u/(1+e*u))', { p: 1, e: 0.2 });
  const saved = solve(gelfand, { p: [0.5, 8] }, { at: [2] });
  const folds = (result) =>
    ofType(result, 'LP')
      .map(({ parameters }) => +parameters.p.toFixed(7))
      .sort();

  test.each([undefined, 1, 2, 3])('point %s gives the same folds in a wider range', (point) => {
    const wider = diagram(saved, { param: { p: [0.1, 20] }, point });
    expect(wider.branches).toHaveLength(1);
    expect(folds(wider)).toEqual(folds(saved));
  });

  test('a branch that the initial state does not lead to in the new range is kept', () => {
    expect(diagram(saved, { param: { p: [3.9, 4] } }).branches).toHaveLength(3);
  });

  test('a point is carried to another value of a parameter', () => {
    const moved = diagram(saved, { point: 1, set: { e: 0.22 } });
    expect(folds(moved)).toEqual(folds(solve(gelfand, { p: [0.5, 8] }, { set: { e: 0.22 } })));
  });

  test('the curve through a fold has the cusp', () => {
    const [cusp] = curves(saved, { point: 2, param: { p: [3, 8], e: [0.19, 0.3] } }).special;
    expect(cusp.parameters.e).toBeCloseTo(0.245780427232, 10);
  });
});
