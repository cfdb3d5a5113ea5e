// How made-up diagrams, whose stable parts are known by construction, read as a table, a picture and a CSV.
import { describe, expect, test } from 'vitest';
import { toCsv, toTable } from '../../packages/formats/src/index.ts';
import { figureOf, plot } from '../../packages/plot/src/index.ts';

const STABILITY = { s: true, u: false };

/** Each stop is [p, x, what]: s, u, or the type of a special point. A cycle spans ±x and has period 10 + x. */
function diagramOf(branches, more = {}) {
  const special = [];
  const made = branches.map(({ kind = 'cycle', stops, end = 'range' }, k) => ({
    id: k + 1,
    kind,
    ends: ['range', end].map((reason) => ({ reason, message: `It ends as ${reason}.` })),
    points: stops.map(([p, x, what], index) => {
      const values = kind === 'cycle' ? { period: 10 + x, max: { x }, min: { x: -x } } : { state: { x } };
      const point = { parameters: { p }, ...values };
      const place = { id: special.length + 1, branch: k + 1, index, error: { p: 1e-9 }, accuracy: {} };
      if (!(what in STABILITY)) special.push({ type: what, ...place, ...point });
      return { ...point, stable: STABILITY[what] ?? null };
    }),
  }));
  const model = { name: 'made' };
  return {
    kind: 'diagram',
    model,
    param: { p: [0, 10] },
    variables: ['x'],
    branches: made,
    special,
    warnings: [],
    ...more,
  };
}

/** From "0 1 s, 2 1 HB". */
const stops = (text) => text.split(', ').map((stop) => stop.split(' ').map((word, k) => (k < 2 ? Number(word) : word)));
const rest = (text) => ({ kind: 'equilibrium', stops: stops(text) });
const sample = (p, kind, x, period) => ({
  parameters: { p },
  kind,
  period,
  state: { x: 0 },
  max: { x },
  min: { x: -x },
});
const overview = (result) => toTable(result).split('\n\n')[1].split('\n');
const listed = (table) => table.match(/^[A-Z]+ \d+/gm);
const labels = (result, options = {}) => figureOf(result, options).markers.flatMap(({ label }) => label ?? []);

/** `count` folds and doublings by turns, 0.05 apart, with `between` after each. */
const run = (from, count, between = () => 'u') =>
  Array.from({ length: count }, (_, k) => [
    [from + 0.05 * k, 2 + k / 10, k % 2 ? 'PD' : 'LPC'],
    [from + 0.05 * k + 0.02, 2.05 + k / 10, between(k)],
  ]).flat();

describe('what is stable where', () => {
  test('a subcritical Hopf point gives coexistence, and a torus point leaves a gap', () => {
    const result = diagramOf([
      rest('0 0 s, 4 0 HB, 10 0 u'),
      { stops: stops('4 0 u, 3 1 LPC, 5 2 s, 8 3 NS, 10 4 u') },
    ]);
    expect(overview(result)).toEqual([
      'Stable equilibria from 0 to 4.',
      'Stable cycles from 3 to 8 (period 11 to 13).',
      'Stable solutions coexist from 3 to 4.',
      'Nothing stable is known from 8 to 10.',
    ]);
  });

  test('the halves of a pitchfork coexist, and branches that only meet do not', () => {
    const result = diagramOf([rest('0 0 s, 1 0 BP, 10 0 u'), rest('10 -3 s, 2 -1 s, 1 0 s, 2 1 s, 10 3 s')]);
    expect(overview(result)).toEqual(['Stable equilibria from 0 to 10.', 'Stable solutions coexist from 1 to 10.']);
  });

  test('cycles do not coexist where only the error of the parameter turns it, as along a canard', () => {
    const result = diagramOf([{ stops: stops('10 1 s, 5 2 s, 4.9999 3 s, 5.0001 4 s, 4.9998 5 s, 0 6 s') }]);
    expect(overview(result)).toEqual(['Stable cycles from 0 to 10 (period 11 to 16).']);
  });

  test('a stable branch reaches the limit of its homoclinic end', () => {
    const result = diagramOf([{ stops: stops('0 1 s, 4 2 s, 4.9 3 HOM') }]);
    result.special[0].parameters = { p: 5 };
    expect(overview(result)[0]).toBe('Stable cycles from 0 to 5 (period 11 to infinity).');
  });
});

describe('attractors', () => {
  const attractors = [
    sample(1, 'irregular', 1),
    sample(2, 'irregular', 2),
    sample(3, 'cycle', 3, 50),
    sample(7, 'irregular', 1),
    sample(9, 'unbounded', 1e9),
  ];
  const result = diagramOf([rest('0 0 u, 4 0 HB, 5 0 s, 6 0 HB, 10 0 u')], { attractors });

  test('are named by kind, and not joined across a stable branch', () => {
    expect(overview(result).slice(1)).toEqual([
      'No stable branch was found from 0 to 4 and from 6 to 10.',
      'Irregular from 1 to 2 and at 7, by integration at 3 values.',
      'Periodic at 3 (period 50), by integration.',
      'Unbounded at 9, by integration.',
      'The ends of what integration found are sampled values, not bifurcations.',
    ]);
  });

  test('have an envelope, which unbounded motion does not stretch', () => {
    const { bands, y } = figureOf(result, {});
    expect(bands[0].outline.join(' ')).toBe('1,1 2,2 3,3 3,-3 2,-2 1,-1');
    expect(y.limits[1]).toBeLessThan(4);
    expect(plot(result)).toContain('>irregular, by integration<');
  });

  test('the band is cut at the frame of a zoom', () => {
    const [, path] = plot(result, { xlim: [1.5, 2.5], ylim: [0, 1] }).match(/d="M([^"]*)z" fill="[^"]*" fill-opacity/);
    expect(path.split(' ').every((pixel) => pixel >= 0 && pixel <= 720)).toBe(true);
  });

  test('are drawn with no branch at all, and cycles by their frequency', () => {
    const alone = diagramOf([], { attractors });
    expect(toTable(alone)).toContain('Irregular from 1 to 2');
    expect(figureOf(alone, { y: 'frequency' }).markers.map(({ places }) => places)).toEqual([[[3, 0.02]]]);
  });

  test('add rows to the CSV, and no column', () => {
    const [before, after] = [{ ...result, attractors: undefined }, result].map(toCsv);
    expect(after.startsWith(before)).toBe(true);
    expect(after).toContain('\n0,attractor.cycle,,3,,50,0,-3,3,\n');
  });
});

describe('a crowded diagram', () => {
  const cycles = { stops: [...stops('1 0 u, 1.5 1 u'), ...run(2, 30), ...stops('6 6 NS, 8 7 s, 9 7 UZ, 10 8 s')] };
  const result = diagramOf([rest('0 0 s, 1 0 HB, 10 0 u'), cycles]);

  test('lists what bounds the stable, the values asked for and the first of a cascade, and counts the rest', () => {
    const table = toTable(result);
    expect(listed(table)).toEqual(['HB 1', 'LPC 2', 'PD 3', 'LPC 4', 'NS 32', 'UZ 33']);
    expect(table).toContain('A cascade from 2 to 3.45: 15 LPC, 15 PD on branch 2, period 12 to 14.9.');
    expect(table).toMatch(/^2 +14 PD, 13 LPC +2.15 to 3.45$/m);
    expect(labels(result).sort()).toEqual(['HB', 'NS', 'cascade, 2 to 3.45']);
  });

  test('shows everything on request, and in a zoom on a few points', () => {
    expect(listed(toTable(result, { allPoints: true }))).toHaveLength(33);
    expect(labels(result, { allPoints: true })).toHaveLength(32);
    expect(plot(result, { xlim: [2.99, 3.16] }).match(/>(LPC|PD)</g)).toHaveLength(4);
  });

  test('stable windows in a cascade do not lengthen the table', () => {
    const windows = diagramOf([{ stops: [[1, 1, 'u'], ...run(2, 60, (k) => (k % 2 ? 'u' : 's'))] }]);
    const table = toTable(windows);
    expect(listed(table)).toHaveLength(3);
    expect(table).toContain('unstable, LPC 1, stable, (58 stretches, 29 stable), PD 60, unstable');
    const pieces = [...overview(windows)[0].matchAll(/\((?:with (\d+) gap)?/g)].map(([, gaps = 0]) => Number(gaps) + 1);
    expect([pieces.length, pieces.reduce((a, b) => a + b)]).toEqual([3, 30]);
  });

  test('narrow windows that share a phrase do not pass for one stretch', () => {
    const windows = [1, 2, 5, 9].flatMap((p) => stops(`${p} 1 LPC, ${p}.05 1 s, ${p}.1 1 PD, ${p}.2 1 u`));
    expect(overview(diagramOf([{ stops: windows }]))[0]).toMatch(
      /^Stable cycles in 2 places from 1 to 2.1 .*, from 5 to 5.1/,
    );
  });

  test.each([
    ['a few points are none', { stops: run(2, 6) }, []],
    ['unless the branch winds', { stops: run(2, 4), end: 'winding' }, ['from 2 to 2.15']],
    ['a wide gap parts two', { stops: [...run(2, 9), ...run(7, 9)] }, ['from 2 to 2.4', 'from 7 to 7.4']],
  ])('cascades: %s', (_, branch, places) => {
    expect([...toTable(diagramOf([branch])).matchAll(/A cascade (.*?):/g)].map(([, place]) => place)).toEqual(places);
  });

  test('branches that are nowhere stable, and warnings of one form, are counted', () => {
    const unstable = Array.from({ length: 20 }, (_, k) => ({ stops: stops(`0 ${k} u, 5 ${k} u`), end: 'allowance' }));
    const warnings = [
      ...[1.5, -2e-7, 3].map((p) => `Trouble near p = ${p}.`),
      'Trouble in x1.',
      'Trouble in x2.',
      'Trouble in x3.',
    ];
    const many = diagramOf([rest('0 0 s, 10 1 s'), ...unstable], { warnings });
    const table = toTable(many);
    expect(table).toContain('20 more branches on which nothing stable was found: 20 of cycles.');
    expect(table).toContain('Warning: Trouble near p = 1.5. (And 2 more like this.)');
    expect(table.match(/Warning/g)).toHaveLength(4);
    expect(table).not.toContain('allowance');
    expect(toTable(many, { allPoints: true }).match(/Warning|allowance at/g)).toHaveLength(26);
  });
});

test('an unstable branch that runs off does not stretch the view, unless what is stable is level', () => {
  const top = (text, options = {}) => figureOf(diagramOf([rest(text)]), options).y.limits[1];
  expect(top('0 0 s, 5 1 LP, 3 50 u, 0 1000 u')).toBeLessThan(2);
  expect(top('0 0 s, 5 1 LP, 3 50 u, 0 1000 u', { allPoints: true })).toBeGreaterThan(1000);
  expect(top('0 0 s, 5 1 LP, 3 2 u, 0 3 u')).toBeGreaterThan(3);
  expect(top('0 1 s, 5 1 BP, 3 50 u, 0 1000 u')).toBeGreaterThan(1000);
});

test('a stable stretch that begins at 0 but for rounding is said to begin at 0', () => {
  expect(overview(diagramOf([rest('8e-50 1 BP, 5 2 s, 10 3 s')]))[0]).toBe('Stable equilibria from 0 to 10.');
});

test('pieces that the limit on steps has cut are not taken for solutions that coexist', () => {
  const coexisting = (...branches) => overview(diagramOf(branches)).filter((line) => line.includes('coexist'));
  const cut = (text) => ({ ...rest(text), end: 'step-limit' });
  expect(coexisting(cut('0 1 s, 6 2 s'), cut('10 3 s, 4 1.5 s'))).toEqual([]);
  expect(coexisting(cut('0 1 s, 6 2 s'), rest('4 5 s, 10 6 s'))).toEqual(['Stable solutions coexist from 4 to 6.']);
  expect(coexisting(cut('0 1 s, 6 2 LP, 5 3 u, 3 4 LP, 8 5 s'))).toEqual(['Stable solutions coexist from 3 to 6.']);
});
