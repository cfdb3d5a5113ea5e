import { curves, defineModel, diagram, InputError, phase, sensitivity, solution } from 'bautin';
import { describe, expect, it } from 'vitest';

const ofType = (result, type: string) => result.special.filter((point) => point.type === type);

const wright = defineModel({
  name: 'wright',
  variables: { y: 0.1 },
  parameters: { tau: 1, a: 1 },
  equations: { y: '-a*delay(y, tau)*(1 + y)' },
});

describe('equilibria with delays', () => {
  it("have the Hopf points of Wright's equation, from no delay to one with dozens of growing roots", () => {
    const result = diagram(wright, { param: { tau: [0, 100] }, follow: [] });
    const points = ofType(result, 'HB');
    expect(points).toHaveLength(16);
    points.forEach(({ parameters, error, omega }, j) => {
      expect(Math.abs(parameters.tau - (Math.PI / 2 + 2 * Math.PI * j))).toBeLessThan(error.tau + 1e-13);
      expect(omega).toBeCloseTo(1, 10);
    });
    // Hassard, Kazarinoff and Wan: the amplitude is √(40·(aτ − π/2)/(3π − 2)), and Re dλ/dτ = 1/(1 + π²/4).
    expect(points[0].lyapunov).toBeCloseTo(-(3 * Math.PI - 2) / 10 / (1 + Math.PI ** 2 / 4), 10);
    expect(result.warnings).toEqual([]);
    const [{ points: along }] = result.branches;
    expect(along.at(-1).eigenvalues.filter(({ re }) => re > 0)).toHaveLength(32);
  });

  it('have every Hopf point where pairs cross both ways at a long delay', () => {
    const model = defineModel({
      name: 'switches',
      variables: { x: 0, v: 0 },
      parameters: { tau: 200 },
      equations: { x: 'v', v: '-0.2*v - x - x^3 - 0.3*delay(x, tau)' },
    });
    // Cooke and Grossman: (1 − ω²)² + (0.2ω)² = 0.3², and ωτ = arg(ω² − 1 + 0.2iω) + 2πj.
    const expected = [1, -1]
      .map((sign) => Math.sqrt(0.98 + sign * Math.sqrt(0.98 ** 2 - 0.91)))
      .flatMap((omega) =>
        Array.from({ length: 60 }, (_, j) => (Math.atan2(0.2 * omega, omega ** 2 - 1) + 2 * Math.PI * j) / omega),
      )
      .filter((tau) => tau < 300)
      .sort((a, b) => a - b);
    const { special } = diagram(model, { param: { tau: [0, 300] }, follow: [] });
    const found = special.map(({ parameters }) => parameters.tau).sort((a, b) => a - b);
    expect(found).toEqual(expected.map((tau) => expect.closeTo(tau, 8)));
  });

  it('give the sensitivity and the roots of a Hopf point', () => {
    const result = diagram(wright, { param: { tau: [0.5, 2] }, follow: [] });
    expect(sensitivity(result, 1).sensitivity.a).toBeCloseTo(-Math.PI / 2, 9);
    expect(solution(result, 1).eigenvalues[0]).toEqual({ re: 0, im: expect.closeTo(1, 10) });
  });

  it('have a Hopf curve that ends on the fold curve where 0 is a double root', () => {
    // λ = 2x − exp(−λτ)·b at the equilibrium x: a fold at x = b/2, and a double root there if bτ = 1.
    const model = defineModel({
      name: 'takens',
      variables: { x: -1 },
      parameters: { p: -1, tau: 1.5, b: 1 },
      equations: { x: 'p + x^2 - b*delay(x, tau)' },
    });
    const result = curves(model, { param: { p: [-1.5, 1], tau: [0, 2] } });
    expect(result.branches.map(({ kind }) => kind).sort()).toEqual(['HB', 'LP']);
    expect(ofType(result, 'BT').length).toBeGreaterThan(0);
    for (const { parameters, normalForm } of ofType(result, 'BT')) {
      expect(parameters).toEqual({ p: expect.closeTo(0.25, 9), tau: expect.closeTo(1, 9) });
      expect(normalForm).toBeUndefined();
    }
    for (const { parameters, state, omega = 0 } of result.branches.find(({ kind }) => kind === 'HB').points) {
      expect(Math.cos(omega * parameters.tau)).toBeCloseTo(2 * state.x, 8);
      expect(Math.sin(omega * parameters.tau)).toBeCloseTo(omega, 8);
    }
    expect(result.warnings).toEqual([expect.stringContaining('only the curves of equilibria')]);
  });

  it('have the generalised Hopf point of a delayed feedback with a cubic term', () => {
    // For x′ = −a·u + u² + c·u³ with u = x(t − 1), at a = π/2, Re c₁ is proportional to 3πc + (22π − 8)/(5a).
    const model = defineModel({
      name: 'cubic',
      variables: { x: 0 },
      parameters: { a: 1, c: 0 },
      equations: { x: '-a*delay(x, 1) + delay(x, 1)^2 + c*delay(x, 1)^3' },
    });
    const result = curves(model, { param: { a: [1, 2], c: [-2, 1] }, follow: ['HB'] });
    const [point, ...others] = ofType(result, 'GH');
    expect(others).toEqual([]);
    expect(point.parameters.c).toBeCloseTo((-4 * (11 * Math.PI - 4)) / (15 * Math.PI ** 2), 9);
    expect(sensitivity(result, point.id, { of: 'c' }).value).toBeCloseTo(point.parameters.c, 12);
  });

  it('have a cusp whose coefficient is slowed by the delay', () => {
    const model = defineModel({
      name: 'cusp',
      variables: { x: -1 },
      parameters: { p: -0.5, q: 1.5 },
      equations: { x: 'p - x + q*delay(x, 2) - x^3' },
    });
    const [cusp] = ofType(curves(model, { param: { p: [-1, 1], q: [0.5, 1.6] }, follow: ['LP'] }), 'CP');
    expect(cusp.parameters).toEqual({ p: expect.closeTo(0, 9), q: expect.closeTo(1, 9) });
    expect(cusp.normalForm.c).toBeCloseTo(-1 / 3, 7);
  });

  it('have a zero-Hopf point where a curve of branch points meets a Hopf curve', () => {
    // For x, λ = −1 + q − k·exp(−λτ) has a root 0 at q = 1 + k, whatever τ; y has its Hopf point at τ = π/2.
    const model = defineModel({
      name: 'zero-hopf',
      variables: { x: 0, y: 0 },
      parameters: { q: 1, tau: 1 },
      equations: { x: '(q - 1)*x - 0.25*delay(x, tau) - x^3', y: '-delay(y, tau) - y^3' },
    });
    const result = curves(model, { param: { q: [1, 1.5], tau: [0.5, 2] }, follow: ['BP'] });
    expect(ofType(result, 'ZH').map(({ parameters }) => parameters)).toEqual([
      { q: expect.closeTo(1.25, 9), tau: expect.closeTo(Math.PI / 2, 9) },
    ]);
  });

  it('say so where the growing roots are too many to count', () => {
    const model = defineModel({
      name: 'singular',
      variables: { x: 0 },
      parameters: { k: 2 },
      equations: { x: '1e5*(-x - k*delay(x, 1))' },
    });
    const result = diagram(model, { param: { k: [2, 3] }, follow: [] });
    expect(result.warnings).toEqual([expect.stringContaining('Hopf points there would be missed')]);
    expect(result.branches[0].points.every(({ stable }) => stable === false)).toBe(true);
  });

  const plane = { tau: [1, 2], a: [0.5, 2] };
  const withEquation = (y: string, more = {}) => defineModel({ ...wright, equations: { y }, ...more });
  it.each([
    [/At tau = -1 a delay is -1/, () => diagram(wright, { param: { tau: [-1, 2] } })],
    [/depends on the state/, () => diagram(withEquation('-a*delay(y, 1 + y^2)'), { param: { a: [1, 2] } })],
    [
      /map with delays/,
      () => diagram(withEquation('a*y*(1 - delay(y, 1))', { discrete: true }), { param: { a: [1, 2] } }),
    ],
    [/nodes and foci/, () => diagram(wright, { param: { tau: [1, 2] }, nodeFocus: true })],
    [/not verified/, () => diagram(wright, { param: { tau: [1, 2] }, verify: true })],
    [/curves of type PD/, () => curves(wright, { param: plane, follow: ['PD'] })],
    [/regions/, () => curves(wright, { param: plane, regions: true })],
    [/delays/, () => diagram(withEquation('sin(t) - a*delay(y, 1)', { forcing: '2*pi' }), { param: { a: [1, 2] } })],
    [
      /delays/,
      () =>
        diagram(defineModel({ ...wright, boundary: { conditions: ['y - 1'] } }), { param: { a: [1, 2] }, bvp: true }),
    ],
    [
      /no phase plane/,
      () =>
        phase(
          defineModel({
            name: 'm',
            variables: { x: 1, y: 0 },
            parameters: {},
            equations: { x: 'y', y: '-delay(x, 1)' },
          }),
        ),
    ],
  ])('are refused what has no method with delays: %s', (message, run) => {
    expect(run).toThrow(InputError);
    expect(run).toThrow(message);
  });
});

describe('a delayed feedback whose gain passes 0', () => {
  it('has one root that vanishes there', () => {
    const model = {
      name: 'gain',
      variables: { x: 0.01 },
      parameters: { a: 1 },
      equations: { x: '-a*(delay(x, 1) + delay(x, 1)^3)' },
    };
    const { special } = diagram(model, { param: { a: [0, 1] }, follow: [] });
    expect(special.map(({ type, multiplicity }) => [type, multiplicity])).toEqual([['BP', undefined]]);
  });
});
