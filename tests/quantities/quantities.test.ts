// Outputs, means and norms against closed forms: as recorded, as recovered from a saved result, and as written and drawn.
import { describe, expect, test } from 'vitest';
import { followEquilibria, followFrom } from '../../packages/bautin/src/core.ts';
import { curves, diagram, parseOde, plot, readResult } from '../../packages/bautin/src/index.ts';
import { toCsv, toDiagramDat } from '../../packages/formats/src/index.ts';
import { figureOf } from '../../packages/plot/src/index.ts';
import { withQuantities } from '../../packages/results/src/index.ts';

/** r' = r (p − r²), θ' = 1 − r cos θ: circles of radius √p, run through unevenly, up to a SNIC at p = 1. */
const CIRCLES = `par p=-0.25
x'=x*(p-x^2-y^2)-y*(1-x)
y'=y*(p-x^2-y^2)+x*(1-x)
aux slant=3*x+4*y+p
aux duty=heav(x)
aux corner=abs(x-y)
aux pole=1/(x-0.31)
aux root=sqrt(x+0.41)
aux x=2*x
`;
const model = { ...parseOde(CIRCLES), units: { t: 'ms', slant: 'mV' } };
const OPTIONS = { param: { p: [-0.5, 1.2] }, at: [0.36] };
const result = diagram(model, OPTIONS);

const meanOfX = (p) => 1 - Math.sqrt(1 - p);
const dutyOf = (p) => (2 / Math.PI) * Math.atan(Math.sqrt((1 + Math.sqrt(p)) / (1 - Math.sqrt(p))));
const near = (value, digits = 5) => expect.closeTo(value, digits);
const cyclesOf = ({ branches }) =>
  branches.flatMap(({ points }) => points).filter(({ orbit, parameters: { p } }) => orbit && p > 1e-3 && p < 0.99);

const NEW_FIELDS = ['mean', 'norm', 'auxMax', 'auxMin', 'auxMean'];
/** As the first release saved it. */
function older(fresh) {
  const text = JSON.stringify(fresh, function (key, value) {
    return NEW_FIELDS.includes(key) || (key === 'aux' && 'state' in this) ? undefined : value;
  });
  return readResult(text);
}

function rowsOf(subject) {
  const [head, ...rows] = toCsv(subject)
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((row) =>
    Object.fromEntries(head.map((name, k) => [name, row[k] === '' ? null : Number.isNaN(+row[k]) ? row[k] : +row[k]])),
  );
}

describe.each([
  ['as recorded', result, 5],
  ['from thinned orbits', withQuantities(older(result)), 3],
])('on cycles, %s', (_, subject, digits) => {
  const cycles = cyclesOf(subject);

  test('means, norms and the extrema of outputs are those of the whole orbit', () => {
    expect(cycles.length).toBeGreaterThan(10);
    for (const cycle of cycles) {
      const { p } = cycle.parameters;
      const r = Math.sqrt(p);
      expect(cycle).toMatchObject({
        mean: { x: near(meanOfX(p), digits), y: near(0, digits) },
        norm: near(r, digits),
        auxMax: { slant: near(p + 5 * r, digits), duty: 1, 'x.aux': near(2 * r, digits) },
        auxMin: { slant: near(p - 5 * r, digits), duty: 0, corner: near(0, 7) },
        auxMean: { slant: near(p + 3 * meanOfX(p), digits), duty: near(dutyOf(p), digits) },
      });
    }
  });

  test('an output is null on just the cycles that cross its pole or leave its domain', () => {
    for (const { parameters, auxMax, auxMin, auxMean } of cycles) {
      const r = Math.sqrt(parameters.p);
      for (const values of [auxMax, auxMin, auxMean])
        expect([values.pole === null, values.root === null]).toEqual([r > 0.31, r > 0.41]);
    }
  });
});

test('the whole orbit of a saved point gives its quantities as well as the solver does', () => {
  const [fresh, again] = [result, withQuantities(older(result))].map(({ special }) =>
    special.find(({ type, max }) => type === 'UZ' && max),
  );
  for (const point of [fresh, again]) {
    expect(point).toMatchObject({ mean: { x: near(0.2, 6) }, norm: near(0.6, 6), auxMax: { slant: near(3.36, 6) } });
  }
});

test('equilibria and their special points have the outputs, and all survives JSON', () => {
  for (const { state, parameters, aux } of result.branches[0].points)
    expect(aux.slant).toBeCloseTo(3 * state.x + 4 * state.y + parameters.p, 12);
  expect(result.special.find(({ type }) => type === 'SNIC').aux.slant).toBeCloseTo(4, 5);
  expect(readResult(JSON.stringify(result))).toEqual(result);
  const damaged = JSON.stringify(result).replace('"auxMax":{"slant":', '"auxMax":{"slant":"","":');
  expect(() => readResult(damaged)).toThrow('auxMax.slant is wrong');
});

test('they are the same when orbits are not kept, and in steps by hand', () => {
  const lean = diagram(model, { ...OPTIONS, orbits: 'special' });
  expect(toCsv(lean)).toBe(toCsv(result));
  const [hopf] = [...followEquilibria(model, OPTIONS)].flatMap(({ special }) => special);
  expect(hopf.aux.slant).toBeCloseTo(0, 9);
  for (const { special } of followFrom(hopf)) {
    if (special.length === 0) continue;
    expect(special[0].auxMean.duty).toBeCloseTo(dutyOf(0.36), 5);
    break;
  }
});

test.each([
  ['recorded', result],
  ['saved without them', older(result)],
])('the CSV of a result %s has a column for each', (_, subject) => {
  const rows = rowsOf(subject);
  const [rest, cycle] = rows.filter(({ type }) => type === 'UZ');
  expect(rest).toMatchObject({
    'aux.slant': near(0.36),
    'mean.slant': near(0.36),
    'mean.x': near(0),
    'max.slant': null,
  });
  expect(cycle).toMatchObject({
    'aux.slant': null,
    'min.slant': near(-2.64),
    'max.slant': near(3.36),
    'mean.slant': near(0.96),
    'mean.x': near(0.2),
    'mean.x.aux': near(0.4),
    'max.pole': null,
  });
  expect(rows.find(({ type }) => type === 'SNIC')).toMatchObject({ 'mean.x': near(1), 'mean.duty': 1 });
  expect(toDiagramDat(subject, 'slant')).toMatch(/^0\.36\d* 3\.3(59999|60000)\d* -2\.6(39999|40000)\d* 3 /m);
});

describe.each([
  ['recorded', result],
  ['saved without them', older(result)],
])('a picture of a result %s', (_, subject) => {
  const placesAt = (options) => {
    const id = subject.special.find(({ type, max }) => type === 'UZ' && max).id;
    const { markers, x, y } = figureOf(subject, { ...options, markers: [id] });
    return [x.label, y.label, ...markers[0].places.flat()];
  };

  test.each([
    [{ y: 'slant' }, ['p', 'slant (mV)', 0.36, 3.36, 0.36, -2.64]],
    [{ y: 'slant.aux' }, ['p', 'slant (mV)', 0.36, 3.36, 0.36, -2.64]],
    [{ y: 'x.aux' }, ['p', 'x.aux', 0.36, 1.2, 0.36, -1.2]],
    [{ y: 'MEAN:Slant' }, ['p', 'mean slant (mV)', 0.36, 0.96]],
    [{ y: 'mean:x' }, ['p', 'mean x', 0.36, 0.2]],
    [{ y: 'norm' }, ['p', 'norm', 0.36, 0.6]],
    [{ y: 'frequency:Hz' }, ['p', 'frequency (Hz)', 0.36, 400 / Math.PI]],
    [{ x: 'norm', y: 'mean:duty' }, ['norm', 'mean duty', 0.6, dutyOf(0.36)]],
    [{ x: 'period', y: 'slant' }, ['period (ms)', 'slant (mV)', 2.5 * Math.PI, 3.36, 2.5 * Math.PI, -2.64]],
    [{ x: 'x' }, ['x', 'p', 0.6, 0.36, -0.6, 0.36]],
  ])('shows %j', (options, expected) => {
    expect(placesAt(options)).toEqual(expected.map((entry) => (typeof entry === 'string' ? entry : near(entry, 4))));
    expect(plot(subject, options)).not.toMatch(/NaN|Infinity/);
  });

  test('leaves out what is not finite, and marks the mean of a loop at its equilibrium', () => {
    for (const y of ['pole', 'mean:root']) expect(plot(subject, { y })).not.toMatch(/NaN|Infinity|null/);
    expect(figureOf(subject, { y: 'mean:x', markers: ['SNIC'] }).markers[0].places).toEqual([[near(1), near(1)]]);
  });
});

test('a quantity that cannot be drawn is refused with the reason', () => {
  const counting = diagram(parseOde("par p=0\nflux=p-x\nx'=flux\nq'=x\naux twice=2*q\naux never=sqrt(-1-x^2)"), {
    param: { p: [0, 1] },
  });
  const drawing = (y) => () => plot(counting, { y });
  for (const y of ['q', 'mean:Q']) expect(drawing(y)).toThrow('"q" is not in the diagram. It is set aside');
  expect(drawing('twice')).toThrow('It depends on "q", which is set aside');
  expect(drawing('never')).toThrow('"never" is not finite on any solution');
  expect(drawing('flux')).toThrow('make it an aux output');
  expect(drawing('frequency:Hz')).toThrow('its time has no unit');
  expect(drawing('mean:nevr')).toThrow('Did you mean "mean:never"?');
  expect(Object.keys(rowsOf(counting)[0]).filter((name) => name.startsWith('aux.'))).toEqual(['aux.never']);
});

test('outputs see conserved variables, their total and frozen variables, on diagrams and on curves', () => {
  // The cycles are circles about (0, 0), with r² = s ± √(s² + a + b). They fold at a + b = −s², where r² = s.
  const growth = '(a+b+2*s*(x^2+y^2)-(x^2+y^2)^2)';
  const closed = parseOde(
    `init a=-1, b=-1, s=1\na'=b-a\nb'=a-b\ns'=0.1*(x-s)\nx'=x*${growth}-y\ny'=y*${growth}+x\naux sum=x+a+b+s`,
  );
  const param = { total_a: [-3, 1], s: [0.5, 1.5] };
  const { branches } = curves(closed, { param });
  expect(branches.map(({ kind }) => kind).sort()).toEqual(['HB', 'LPC']);
  for (const point of branches.flatMap(({ points }) => points)) {
    const { s, total_a: total } = point.parameters;
    expect(point).toMatchObject(
      point.orbit
        ? {
            mean: { a: near(total / 2), b: near(total / 2) },
            norm: near(Math.sqrt(s + total ** 2 / 2)),
            auxMax: { sum: near(Math.sqrt(s) - s * s + s) },
          }
        : { aux: { sum: near(s) } },
    );
  }
});

describe('what integration finds', () => {
  const only = (text, options) =>
    diagram(parseOde(text), { param: { p: [0.35, 0.37] }, set: { p: 0.36 }, ...options }).attractors.find(
      ({ parameters }) => parameters.p === 0.36,
    );

  test('a cycle has the quantities of one turn', () => {
    expect(only(`${CIRCLES}init x=0.5`, { maxPeriod: 1 })).toMatchObject({
      kind: 'cycle',
      mean: { x: near(0.2, 4) },
      norm: near(0.6, 4),
      auxMax: { slant: near(3.36, 4), pole: null },
      auxMean: { duty: near(dutyOf(0.36), 4) },
    });
  });

  test('a rotation has them across the end of its turn', () => {
    expect(only("par p=0\nh'=1-sqrt(p)*cos(h)\naux c=cos(h+1)\naux d=cos(h)")).toMatchObject({
      auxMax: { c: near(1, 4) },
      auxMean: { d: near(1 / 3, 4) },
    });
  });

  test('a torus has those of its late motion', () => {
    const second = "u'=u*(1-u^2-v^2)-v*sqrt(7)\nv'=v*(1-u^2-v^2)+u*sqrt(7)\naux both=x+u\ninit x=0.5,u=0.5";
    expect(only(CIRCLES + second)).toMatchObject({
      kind: 'irregular',
      mean: { x: near(0.2, 1.5), u: near(0, 1.5) },
      norm: near(Math.sqrt(1.36), 3),
      auxMax: { both: near(1.6, 1.5), root: null },
      auxMean: { slant: near(0.96, 1) },
    });
  });
});
