import { defineModel, diagram, InputError, simulate, solution } from 'bautin';
import { describe, expect, it } from 'vitest';

const ofType = (result, type: string) => result.special.filter((point) => point.type === type);

describe('cycles with delays', () => {
  // z′ = (a + i − |z|²)·z + k·z(t − τ) has the waves z = √ρ·exp(iωt), with ρ = a + k·cos ωτ.
  const [a, k] = [0.1, 0.3];
  const wave = defineModel({
    name: 'wave',
    variables: { x: 0, y: 0 },
    parameters: { tau: 8.2 },
    equations: {
      x: `(${a} - x^2 - y^2)*x - y + ${k}*delay(x, tau)`,
      y: `(${a} - x^2 - y^2)*y + x + ${k}*delay(y, tau)`,
    },
    aux: { earlier: 'delay(x, tau)', square: 'x^2 + y^2' },
  });
  const waves = diagram(wave, { param: { tau: [8.2, 8.8] } });
  const [torus] = ofType(waves, 'NS');

  it('have a torus point where the characteristic equation of a wave has an imaginary root', () => {
    const { tau } = torus.parameters;
    const omega = (2 * Math.PI) / torus.period;
    const [c, s] = [k * Math.cos(omega * tau), k * Math.sin(omega * tau)];
    expect(omega).toBeCloseTo(1 - s, 8);
    expect(torus.auxMax.square).toBeCloseTo(a + c, 7);
    expect(torus.criticality).toBeUndefined();
    // |(λ + 2ρ + cL)·(λ + cL) + s²L²| at λ = iν, where L = 1 − exp(−λτ).
    const times = ([p, q], [r, t]) => [p * r - q * t, p * t + q * r];
    const miss = (nu: number) => {
      const L = [1 - Math.cos(nu * tau), Math.sin(nu * tau)];
      const [first, second] = [times([2 * (a + c) + c * L[0], nu + c * L[1]], [c * L[0], nu + c * L[1]]), times(L, L)];
      return Math.hypot(first[0] + s * s * second[0], first[1] + s * s * second[1]);
    };
    const [{ angle }] = solution(waves, torus.id).multipliers;
    const misses = [-1, 0, 1].map((turns) => miss((angle + 2 * Math.PI * turns) / torus.period));
    expect(Math.min(...misses)).toBeLessThan(1e-7);
  });

  it('have no output that needs a delayed value, and no phase response', () => {
    expect(Object.keys(torus.auxMax)).toEqual(['square']);
    expect(waves.warnings).toEqual([expect.stringContaining('"earlier" has a delay')]);
    expect(() => solution(waves, torus.id, { response: true })).toThrow(InputError);
  });

  it('are not where a simulation starts, and it says so', () => {
    const { warnings } = simulate(waves, { point: torus.id, time: 1 });
    expect(warnings).toEqual([expect.stringContaining('does not start on the cycle')]);
  });

  it('end on the loop of the plane that drives them', () => {
    const equations = { x: 'y', y: 'p*y + x - x^2 + x*y' };
    const plane = { name: 'loop', variables: { x: 1, y: 0 }, parameters: { p: -1.1 }, equations };
    const driven = {
      ...plane,
      variables: { ...plane.variables, z: 0.8 },
      equations: { ...equations, z: '-z + delay(x, 1) - 0.2*delay(z, 1)' },
    };
    const [exact, found] = [plane, driven].map(
      (model) => ofType(diagram(model, { param: { p: [-1.1, -0.8] } }), 'HOM')[0],
    );
    expect(Math.abs(found.parameters.p - exact.parameters.p)).toBeLessThan(found.error.p + exact.error.p);
    expect(found.error.p).toBeLessThan(1e-7);
  });
});

describe('a saved point of a model with a history', () => {
  it('has been at its own state before the start', () => {
    const model = {
      name: 'decay',
      variables: { x: 1 },
      parameters: { p: 1 },
      equations: { x: 'p - delay(x, 1)' },
      history: { x: '5' },
    };
    const result = diagram(model, { param: { p: [0, 2] }, at: [1.5], follow: [] });
    const { values, warnings } = simulate(result, { point: ofType(result, 'UZ')[0], time: 2 });
    expect(Math.max(...values.x.map((x) => Math.abs(x - 1.5)))).toBeLessThan(1e-9);
    expect(warnings).toEqual([]);
  });
});
