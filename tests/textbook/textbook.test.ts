// Textbook models outside the conformance cases, typed as a modeller would, against values found without the engine.
// "Newton" is a 40-digit solve of the defining equations. "Shooting" is multiple shooting over 40 segments of 500
// classical Runge-Kutta steps each, with multipliers from the variational equations.
import { type Diagram, defineModel, diagram, parseOde } from 'bautin';
import { expect, test } from 'vitest';

const pointsOf = (result: Diagram, type: string) => {
  const [name] = Object.keys(result.param);
  return result.special
    .filter((point) => point.type === type)
    .map((point) => ({ ...point, value: point.parameters[name] }))
    .sort((a, b) => a.value - b.value);
};

/** The result has these special points and no others, in rising order within each type. */
function expectPoints(result: Diagram, expected: Record<string, number[]>, relativeError = 1e-8) {
  expect(result.special).toHaveLength(Object.values(expected).flat().length);
  for (const [type, values] of Object.entries(expected)) {
    const found = pointsOf(result, type);
    expect(found, type).toHaveLength(values.length);
    values.forEach((value, i) => {
      expect(Math.abs(found[i].value / value - 1), `${type} at ${value}`).toBeLessThan(relativeError);
    });
  }
  expect(result.branches.flatMap((branch) => branch.ends.map((end) => end.reason))).not.toContain('failed');
}

const criticalities = (result: Diagram) => pointsOf(result, 'HB').map((point) => point.criticality);

test.each([
  { units: 'natural', X: 1, Y: 1, rate: 1 },
  { units: 'far apart', X: 1e-9, Y: 1e6, rate: 1e7 },
])("Sel'kov's glycolysis, in units that are $units", ({ X, Y, rate }) => {
  const model = defineModel({
    name: 'selkov',
    parameters: { b: 0.6, a: 0.08, X, Y, rate },
    variables: { x: X, y: Y },
    definitions: { flux: '(a + (x/X)^2)*y/Y' },
    equations: { x: 'rate*X*(flux - x/X)', y: 'rate*Y*(b - flux)' },
  });
  const result = diagram(model, { param: { b: [0, 1.2] } });
  // The trace vanishes at b² = (1 - 2a ± √(1 - 8a))/2, and the determinant there is ω² = a + b².
  expectPoints(result, { HB: [Math.sqrt(0.12), Math.sqrt(0.72)] });
  const omegas = pointsOf(result, 'HB').map((point) => (point.omega ?? 0) / rate);
  expect(omegas).toEqual([expect.closeTo(Math.sqrt(0.2), 8), expect.closeTo(Math.sqrt(0.8), 8)]);
  expect(result.branches.filter((branch) => branch.kind === 'cycle')).toHaveLength(1);
});

test('Rosenzweig-MacArthur, as a plain function', () => {
  const model = defineModel({
    name: 'enrichment',
    parameters: { k: 2 },
    variables: { x: 1, y: 1 },
    rhs: ({ x, y }, { k }) => ({ x: x * (1 - x / k) - (x * y) / (1 + x), y: (0.5 * x * y) / (1 + x) - 0.2 * y }),
  });
  const result = diagram(model, { param: { k: [0.1, 10] } });
  // Predators break even at x = 2/3. They invade at k = x; the prey nullcline's hump passes x at k = 1 + 2x.
  expectPoints(result, { BP: [2 / 3], HB: [7 / 3] });
  expect(criticalities(result)).toEqual(['supercritical']);
});

test("Goodwin's oscillator", () => {
  const model = parseOde(`
    par b=0.1
    init x=1, y=1, z=1
    x'=1/(1+z^12)-b*x
    y'=x-b*y
    z'=y-b*z`);
  const result = diagram(model, { param: { b: [0.01, 1] } });
  // The secant condition 12 z¹²/(1 + z¹²) = 8 gives z¹² = 2. Then b³ z (1 + z¹²) = 1, and ω = √3 b.
  const b = Math.cbrt(1 / (3 * 2 ** (1 / 12)));
  expectPoints(result, { HB: [b] });
  expect(result.special[0].omega).toBeCloseTo(Math.sqrt(3) * b, 8);
});

test('the fast subsystem of Hindmarsh-Rose', () => {
  const model = parseOde(`
    par i=0
    init x=-1.5, y=-10
    x'=y-x^3+3*x^2+i
    y'=1-5*x^2-y`);
  const result = diagram(model, { param: { i: [-2, 15] } });
  // Equilibria lie on i = x³ + 2x² - 1, which turns at x = 0 and -4/3. The trace vanishes at x = 1 ± √(2/3).
  const current = (x: number) => x ** 3 + 2 * x ** 2 - 1;
  // Zeros of the gap between the saddle's two manifolds, integrated by DOP853 to a tolerance of 1e-12.
  const homoclinic = [-0.81614695989, -0.085600882];
  const hopf = [1 - Math.sqrt(2 / 3), 1 + Math.sqrt(2 / 3)];
  expectPoints(result, { LP: [0, -4 / 3].map(current), HB: hopf.map(current), HOM: homoclinic }, 1e-6);
  pointsOf(result, 'HOM').forEach((point, i) => {
    expect(Math.abs(point.value - homoclinic[i])).toBeLessThan(point.error.i + 1e-10);
  });
});

test('Li-Rinzel calcium release', () => {
  const model = parseOde(`
    par ip=0.2
    init c=0.1, h=0.8
    open=(ip/(ip+0.13)*c/(c+0.08234)*h)^3
    c'=0.185*(6*open+0.11)*((2-c)/0.185-c)-0.9*c^2/(0.01+c^2)
    h'=0.2*(1.049*(ip+0.13)/(ip+0.9434)*(1-h)-c*h)`);
  const result = diagram(model, { param: { ip: [0, 1] } });
  // Hopf points by Newton, the fold of cycles by shooting.
  expectPoints(result, { HB: [0.35453381865658, 0.63688181639534], LPC: [0.638357138597] });
  expect(criticalities(result)).toEqual(['supercritical', 'subcritical']);
});

test('the Hastings-Powell food chain', () => {
  const model = parseOde(`
    par b=2
    init x=0.8, y=0.2, z=8
    x'=x*(1-x)-5*x*y/(1+b*x)
    y'=5*x*y/(1+b*x)-0.1*y*z/(1+2*y)-0.4*y
    z'=0.1*y*z/(1+2*y)-0.01*z`);
  // The cycles from the Hopf point, without those that they double into. The Hopf point by Newton, the rest by shooting.
  const result = diagram(model, { param: { b: [2, 6.2] }, follow: ['HB'] });
  // Integration adds stable windows within the chaos, which are connected to nothing.
  for (const { points } of result.branches.slice(2)) expect(points.some(({ stable }) => stable)).toBe(true);
  expectPoints(
    { ...result, special: result.special.filter(({ branch }) => branch <= 2) },
    {
      HB: [2.1137865206141],
      PD: [2.29088321975, 2.48780677688, 2.52357097966, 2.69142321317, 2.87137562273],
      LPC: [2.44661422446, 2.55466130937, 2.66065936241, 2.89576320754],
    },
  );
});

test('the Jansen-Rit cortical column', () => {
  const model = parseOde(`
    par p=0
    s(v)=5/(1+exp(0.56*(6-v)))
    y0'=y3
    y1'=y4
    y2'=y5
    y3'=325*s(y1-y2)-200*y3-10000*y0
    y4'=325*(p+108*s(135*y0))-200*y4-10000*y1
    y5'=1100*33.75*s(33.75*y0)-100*y5-2500*y2`);
  const result = diagram(model, { param: { p: [-100, 400] } });
  // Folds and Hopf points by Newton, the fold of cycles by shooting. The spikes end on the upper fold.
  expectPoints(result, {
    LP: [-41.301410487829, 113.5862732128],
    HB: [-12.147492348419, 89.829107969643, 315.69642806882],
    LPC: [137.379267202],
    SNIC: [113.5862732128],
  });
  expect(criticalities(result)).toEqual(['subcritical', 'supercritical', 'supercritical']);
});
