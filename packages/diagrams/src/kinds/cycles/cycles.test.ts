import { describe, expect, test } from 'vitest';
import { expectPoints, of, reasons, run } from '../../test-diagrams.ts';
import { polar, small } from '../../test-models.ts';

describe('cycles', () => {
  test('a fold close to a Bautin point', () => {
    const result = run(small(polar('p + 0.01*s - s^2')));
    expectPoints(result, [
      ['HB', 0],
      ['LPC', -2.5e-5],
    ]);
    expect(of(result, 'LPC')[0].max.x).toBeCloseTo(Math.sqrt(0.005), 6);
  });

  test('one branch joins two Hopf points', () => {
    const result = run(small(polar('0.25 - p^2 - s', '1 + s')), [-1, 1], { at: [0.3] });
    expect(reasons(result)).toEqual(['range range', 'hopf hopf']);
    expect(result.branches[1].ends.map(({ special }) => special).sort()).toEqual(of(result, 'HB').map(({ id }) => id));
    const cycle = of(result, 'UZ').find(({ period }) => period);
    expect(Math.abs(cycle.period - (2 * Math.PI) / 1.16)).toBeLessThanOrEqual(cycle.accuracy.period);
    expect(cycle).toMatchObject({ stable: true, max: { x: expect.closeTo(0.4, 7) } });
  });

  test('a torus point', () => {
    const model = small({
      ...polar('p - s'),
      u: '(x^2 + y^2 - 0.5)*u - 0.3*v - u^3',
      v: '(x^2 + y^2 - 0.5)*v + 0.3*u',
    });
    expectPoints(run(model), [
      ['HB', 0],
      ['NS', 0.5],
    ]);
  });

  test('real multipliers whose product passes 1 are no torus point', () => {
    expectPoints(run(small({ ...polar('p - s'), u: 'u' })), [['HB', 0]]);
  });

  test('a period doubling, on a band with half a twist', () => {
    // In a frame that turns at half the cycle's rate, the rates are -1 ± 2·√p.
    const model = small({ ...polar('p - s'), u: '(2*x - 1)*u + (2*y - 0.5)*v', v: '(2*y + 0.5)*u - (2*x + 1)*v' });
    expectPoints(run(model, [-1, 1], { follow: ['HB'] }), [
      ['HB', 0],
      ['PD', 0.25],
    ]);
  });

  test('a branch point', () => {
    const model = small({ ...polar('p - s'), u: '(x^2 + y^2 - 0.5)*u - u^3' });
    expectPoints(
      run(model, [-1, 1], { follow: ['HB'] }),
      [
        ['HB', 0],
        ['BPC', 0.5],
      ],
      1e-7,
    );
  });

  test('an end on a saddle-node', () => {
    // On the circle of radius √p, θ' = 0.5 − √p·sin θ.
    const result = run(small(polar('p - s', '0.5 - y')));
    expectPoints(result, [
      ['HB', 0],
      ['LP', 0.25],
      ['SNIC', 0.25],
    ]);
  });

  test('an end on a saddle-node, with fast variables that shift the parameter of a long cycle', () => {
    const fast = { u: '30*(sin(3*x)*y - u)', v: '50*(u*x - v)' };
    const model = small({ ...polar('40*(p - s)', '0.5 - y + 3*(u - sin(3*x)*y) + v - u*x'), ...fast });
    const snic = of(run(model, [-0.3, 0.3], { follow: ['HB'] }), 'SNIC');
    expect(snic.map(({ parameters }) => parameters.p)).toEqual([expect.closeTo(0.25, 10)]);
  });

  test('an end on a saddle', () => {
    // The level H = p of H = y²/2 − x²/2 + x³/3 attracts. It is born at H = −1/6 and holds the saddle at H = 0.
    const model = small({ x: 'y', y: 'x - x^2 - y*(y^2/2 - x^2/2 + x^3/3 - p)' }, { x: 1 }, { p: -0.5 });
    const result = run(model, [-0.5, 0.5]);
    expectPoints(
      result,
      [
        ['HB', -1 / 6],
        ['HOM', 0],
      ],
      1e-7,
    );
    expect(of(result, 'HOM')[0].max.x).toBeCloseTo(1.5, 5);
  });

  test('a canard explosion at ε = 1e-4 has no fold, and lies where its series puts it', () => {
    const result = run(small({ x: '(y - x^3/3 + x)/1e-4', y: 'p - x' }, { x: 1 }, { p: 1.2 }), [0.5, 1.5]);
    expectPoints(result, [['HB', 1]]);
    expect(result.branches[1].points.find(({ max }) => max.x > 1.5).parameters.p).toBeCloseTo(1 - 1e-4 / 8, 5);
    expect(result.warnings).toEqual([]);
  });

  test('a stiff canard in three variables folds, and does not double', () => {
    const model = small({ x: '(x - x^3/3 - z + p)/0.01', y: 'x - 0.8*y', z: '1e5*(y - z)' }, { x: -2 }, { p: -1 });
    expect(run(model, [-1, 0]).special.map(({ type }) => type)).toEqual(['HB', 'LPC']);
  });

  test('prey that falls below 1e-30 is followed', () => {
    const model = small({ x: 'x*(1 - x/p) - x*y/(1 + x)', y: 'x*y/(1 + x) - 0.4*y' }, { x: 0.6, y: 1 }, { p: 2 });
    const cycles = run(model, [1, 50]).branches.at(-1);
    expect(cycles.ends[1].reason).toBe('range');
    expect(Math.log10(cycles.points.at(-1).min.x)).toBeLessThan(-30);
  });

  test('a Hopf point that only cycles lead to brings its equilibria', () => {
    // The cycles s = z·(1 − z), z = p + 0.5 join the separate lines of equilibria z = 0 and z = 1.
    const equations = { ...polar('p + 0.5 - z'), z: 'x^2 + y^2 - z*(1 - z)' };
    const result = run(small(equations, {}, { p: -1 }));
    expect(reasons(result)).toEqual(['range range', 'hopf hopf', 'range range']);
    expect(of(result, 'HB').map(({ parameters }) => parameters.p)).toEqual([
      expect.closeTo(-0.5, 12),
      expect.closeTo(0.5, 12),
    ]);
  });
});
