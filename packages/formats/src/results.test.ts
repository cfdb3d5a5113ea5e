import { readFileSync } from 'node:fs';
import { InputError } from '@bautin/equations';
import { FORMAT, readResult } from '@bautin/results';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { toCsv, toJson, toTable } from './index.ts';

// x' = y, y' = p - x + x² - xy, as format 1 wrote it, with its orbits thinned. Equilibria lie on p = x - x², with a Hopf
// point of period 2π at p = 0 and a fold at p = 1/4. Never remake this file: it stands for those that users keep.
const saved = readFileSync(new URL('fixtures/format-1.json', import.meta.url), 'utf8');
// x' = y, y' = p + qx - x³ + (1 - x²)y, likewise. Folds lie on 4q³ = 27p², and Hopf points on |p| = |1 - q| with ω² = 3 - q.
// Those are supercritical below q = -3.
const savedCurves = readFileSync(new URL('fixtures/format-1-curves.json', import.meta.url), 'utf8');
// x' = -x from 1, set back to 1 when it falls to 1/2, with the output log(x - 0.6). Likewise never remade.
const savedRun = readFileSync(new URL('fixtures/format-1-simulation.json', import.meta.url), 'utf8');
// x' = y, y' = x - x³ - y, with its paths thinned: a saddle at 0, and foci at ±1 with eigenvalues (-1 ± i√7)/2.
const savedPlane = readFileSync(new URL('fixtures/format-1-phase.json', import.meta.url), 'utf8');
const read = (text = saved) => readResult(text, 'run.json');

function edited(edit, text = saved) {
  const data = JSON.parse(text);
  edit(data);
  return JSON.stringify(data);
}

describe('reading', () => {
  test('format 1 is read, and is written back the same', () => {
    expect(read().special.find(({ type }) => type === 'LP').parameters.p).toBeCloseTo(0.25, 12);
    expect(toJson(read())).toBe(saved);
    for (const text of [savedCurves, savedRun, savedPlane]) expect(toJson(read(text))).toBe(text);
  });

  // Five runs of x' = w, with a Markov variable beside it. Likewise never remade.
  test('format 1 of several runs is read, and is written back the same', () => {
    const text = readFileSync(new URL('fixtures/format-1-noise.json', import.meta.url), 'utf8');
    expect(toTable(read(text))).toMatch(/5 runs, at t = 1.*Itô's calculus/s);
    expect(toJson(read(text))).toBe(text);
  });

  // Never remade either: x' = p - y on 0 = y³/3 - y - x, the logistic map, x' = cos t - x, u″ = -1 between fixed ends, and Nagumo's front at a = 1/4.
  // Also two cells u' = pu - u³ + (v - u)/4, and the plane of x' = q + px - x³.
  test.each([
    ['map', ({ parameters }) => parameters.r, 3],
    ['forced', ({ max }) => max.x, Math.SQRT1_2],
    ['delay', ({ parameters }) => parameters.a, Math.PI / 2],
    ['delay-cycles', ({ parameters }) => parameters.tau, Math.PI / 2],
    ['bvp', ({ max }) => max.u, 1 / 8],
    ['constraints', ({ state }) => state.y, 1.5],
    ['cells', ({ parameters }) => parameters.p, 0],
    ['regions', ({ normalForm }) => normalForm.c, -1],
    ['connection', ({ parameters }) => parameters.c, Math.SQRT2 / 4],
  ])('format 1 of the class %s is read, and is written back the same', (name, value, expected) => {
    const text = readFileSync(new URL(`fixtures/format-1-${name}.json`, import.meta.url), 'utf8');
    expect(value(read(text).special[0])).toBeCloseTo(expected, 4);
    expect(toJson(read(text))).toBe(text);
  });

  test.each([
    ['run.json is damaged or cut short', saved.slice(0, 1000)],
    ['run.json is not a saved result', ''],
    ['no "format" number', 'null'],
    ['Update bautin', edited((data) => Object.assign(data, { format: FORMAT + 1, branches: 'anything' }))],
    ['variables is missing', edited((data) => delete data.variables)],
    ['branches.0.points.3.state.y is missing', edited((data) => delete data.branches[0].points[3].state.y)],
    ['special.0.type is wrong', edited((data) => Object.assign(data.special[0], { type: 'constructor' }))],
    ['param.p is wrong', edited((data) => data.param.p.reverse())],
    ['special point 1 is on no branch', edited((data) => Object.assign(data.special[0], { index: 1e6 }))],
    ['Expected two parameters', edited((data) => delete data.param.q, savedCurves)],
    ['branches.0.kind is wrong', edited((data) => Object.assign(data.branches[0], { kind: 'cycle' }), savedCurves)],
    ['model.units.x is wrong', edited((data) => Object.assign(data.model.units, { x: 1 }), savedRun)],
    ['values.x is missing', edited((data) => delete data.values.x, savedRun)],
    ['one for each time', edited((data) => data.values.excess.pop(), savedRun)],
    ['trajectories.0 is wrong', edited((data) => data.trajectories[0].y.pop(), savedPlane)],
  ])('says: %s', (message, text) => {
    expect(() => read(text)).toThrow(InputError);
    expect(() => read(text)).toThrow(message);
  });

  test.each([
    ['a diagram', saved],
    ['curves', savedCurves],
    ['a simulation', savedRun],
    ['a phase plane', savedPlane],
  ])('whatever field of %s is spoilt, the file is refused or can be written out', (_, text) => {
    const junk = fc.constantFrom(undefined, null, -1, 0, 1e308, '', 'constructor', [], {}, true);
    const spoil = (node, [choice, ...deeper], value) => {
      const keys = Object.keys(node);
      const key = keys[choice % keys.length];
      if (deeper.length && typeof node[key] === 'object' && node[key]) spoil(node[key], deeper, value);
      else node[key] = value;
    };
    fc.assert(
      fc.property(fc.array(fc.nat(), { minLength: 1, maxLength: 7 }), junk, (path, value) => {
        try {
          const result = read(edited((data) => spoil(data, path, value), text));
          expect(toTable(result) + toCsv(result)).toMatch(/^(branch|t|part),/m);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  test('a variable may have any name', () => {
    const result = read(saved.replaceAll('"x"', '"__proto__"').replaceAll('"y"', '"a,\\"b"'));
    const [headings, ...rows] = toCsv(result).split('\n');
    expect(headings).toContain(',state.__proto__,"state.a,""b",');
    expect(rows).toEqual(toCsv(read()).split('\n').slice(1));
  });
});

describe('the table', () => {
  test('gives branches with their ends and stability, and points with the digits that are right', () => {
    const table = toTable(read());
    expect(table).toMatch(/^1 +equilibria +p = -0.5 +p = -0.5 +unstable, HB 2, stable, LP 3, unstable$/m);
    expect(table).toMatch(/^2 +cycles +HB 2 +HOM 6 +stable$/m);
    expect(table).toMatch(/^HB 2 +1 +0 +\S+ +6.28319 +0 +0 +supercritical$/m);
    expect(table).toMatch(/^LP 3 +1 +0.2500000000 +\S+ +0.500000 +0$/m);
    expect(table).toMatch(/^HOM 6 +2 +-0.21360 +2e-6 +infinite /m);
  });

  test('explains an unusual end once', () => {
    const result = read();
    result.branches[0].ends[0] = { reason: 'unbounded', message: 'It grows.' };
    result.branches[0].ends[1] = { reason: 'failed', message: 'It failed.' };
    result.warnings = ['Branch 1: It failed.'];
    expect(toTable(result)).toMatch(/\n\nBranch 1: It grows.\nWarning: Branch 1: It failed.\n$/);
  });
});

describe('curves', () => {
  test.each([
    [5e-35, [-1, 1], 'p = 0,'],
    [5e-12, [-1, 1], 'p = 5e-12,'],
    [5e-35, [5e-35, 1], 'p = 5e-35,'],
  ])('an end at %s in the range %j is given as %s', (value, range, expected) => {
    const result = read(savedCurves);
    const branch = result.branches.find(({ ends }) => ends[0].reason === 'range');
    branch.points[0].parameters.p = value;
    result.param.p = range;
    expect(toTable(result)).toContain(expected);
  });

  test('the table gives both parameters, criticality and normal forms', () => {
    const table = toTable(read(savedCurves));
    expect(table).toMatch(/^oscillator: p from -5 to 5, q from -3.5 to 4$/m);
    expect(table).toMatch(/^1 +Hopf points +p = -4.5, q = -3.5 +BT 2 +supercritical, GH 1, subcritical$/m);
    expect(table).toMatch(/^BT 2 +1 +2.000000000 +\S+ +3.000000000 .* normal form a = 3, b = 2$/m);
  });

  test('one line names --search for all points whose curves are missing', () => {
    const lines = (options) =>
      toTable({ ...read(savedCurves), options })
        .split('\n')
        .filter((line) => line.includes('--search'));
    expect(lines({})).toEqual([expect.stringMatching(/GH 1 \(folds of cycles\), BT 2 \(homoclinic loops\).*them\.$/)]);
    expect(lines({ follow: ['LP', 'HB', 'HOM'] })).toEqual([expect.stringMatching(/if --follow includes LPC\.$/)]);
    expect(lines({ search: true })).toEqual([]);
  });

  test.each([
    ['p', 'turns', /p turns/],
    ['q', 'is least', /minimum of q/],
  ])('at the cusp, seen as a turning point, %s %s', (of, _, remark) => {
    const result = read(savedCurves);
    Object.assign(
      result.special.find(({ type }) => type === 'CP'),
      { type: 'TP', of },
    );
    expect(toTable(result)).toMatch(remark);
  });

  test('the CSV has both parameters, and the frequency and criticality of Hopf points', () => {
    const [headings, ...rows] = toCsv(read(savedCurves)).trimEnd().split('\n');
    expect(headings).toMatch(
      /^branch,kind,type,param.p,param.q,criticality,omega,lyapunov,state.x,state.y,eigenvalue1/,
    );
    expect(rows).toHaveLength(read(savedCurves).branches.flatMap(({ points }) => points).length);
    for (const [, kind, type, p, q, criticality, omega] of rows.map((row) => row.split(','))) {
      if (kind === 'LP') expect(4 * q ** 3).toBeCloseTo(27 * p ** 2, 6);
      if (kind !== 'HB' || type || Math.abs(q - 3) < 1e-9) continue;
      expect(omega ** 2).toBeCloseTo(3 - q, 8);
      expect(criticality).toBe(q < -3 ? 'supercritical' : 'subcritical');
    }
  });
});

test('the CSV has every point at full precision, and the limit of a homoclinic end', () => {
  const result = read();
  const [headings, ...lines] = toCsv(result)
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));
  const rows = lines.map((cells) => Object.fromEntries(cells.map((cell, k) => [headings[k], cell])));
  const limit = result.special.at(-1).parameters.p;
  const places = result.branches.flatMap(({ points }) => points.map(({ parameters }) => parameters.p));
  expect(lines.every((cells) => cells.length === headings.length)).toBe(true);
  expect(rows.map((row) => Number(row['param.p']))).toEqual([...places, limit]);
  expect(rows.map(({ type }) => type).filter(Boolean)).toEqual(['UZ', 'HB', 'LP', 'UZ', 'UZ', 'HOM']);
  expect(rows.at(-1).period).toBe('Inf');
  for (const row of rows.filter(({ kind }) => kind === 'equilibrium')) {
    const x = Number(row['state.x']);
    expect(Number(row['param.p'])).toBeCloseTo(x - x * x, 9);
    expect(Number(row['eigenvalue1.re']) + Number(row['eigenvalue2.re'])).toBeCloseTo(-x, 9);
  }
});

test('a simulation has a summary, and a row for each time with gaps where an output has no value', () => {
  expect(toTable(read(savedRun))).toMatch(/^x +1 +0.735759 +0.5353 +1$/m);
  expect(toTable(read(savedRun))).toMatch(/^9 times, .* 1 event\.$/m);
  const [headings, ...rows] = toCsv(read(savedRun)).trimEnd().split('\n');
  expect([headings, rows.length]).toEqual(['t,state.x,aux.excess', 9]);
  for (const [t, x, excess] of rows.map((row) => row.split(','))) {
    expect(Number(x)).toBeCloseTo(Math.exp(-(t % Math.LN2)), 7);
    expect(excess === '').toBe(x < 0.6);
  }
});

test('a phase plane lists its equilibria, and its CSV tells the parts apart', () => {
  expect(toTable(read(savedPlane))).toMatch(/^focus +stable +-1 +0 +-0.5 ± 1.323i$/m);
  expect(toTable(read(savedPlane))).toMatch(/^saddle +unstable +0 +0 +0.618, -1.618$/m);
  const [headings, ...rows] = toCsv(read(savedPlane)).trimEnd().split('\n');
  expect(headings).toBe('part,kind,type,stability,state.x,state.y,rate.x,rate.y');
  const cells = rows.map((row) => row.split(','));
  expect(new Set(cells.filter(([, kind]) => kind === 'separatrix').map(([part]) => part)).size).toBe(4);
  for (const [, kind, type, , x, y, , dy] of cells) {
    if (kind === 'field') expect(Number(dy)).toBeCloseTo(x - x ** 3 - y, 12);
    if (type === 'rate.y') expect(x - x ** 3 - y).toBeCloseTo(0, 6);
  }
});
