// What a model may hold, followed through every kind of result.
import { describe, expect, test } from 'vitest';
import { curves, diagram, phase, simulate } from '../../packages/diagrams/src/index.ts';
import { defineModel, inspectModel, withValues } from '../../packages/equations/src/index.ts';
import { parseOde, toCsv, toJson } from '../../packages/formats/src/index.ts';
import { plot } from '../../packages/plot/src/index.ts';
import { readResult } from '../../packages/results/src/index.ts';
import { CHAINS } from './chains.ts';

const reread = (result) => readResult(toJson(result), 'result.json');

describe('large models', () => {
  test('keep their laws, and a simulation keeps the totals', () => {
    const model = parseOde(CHAINS['mass action'](600));
    const [law, ...others] = inspectModel(model).conserved;
    expect([Object.keys(law.coefficients).length, others]).toEqual([600, []]);
    const { values } = simulate(model, { time: 1, dt: 1 });
    expect(Object.values(values).reduce((sum, column) => sum + column[1], 0)).toBeCloseTo(law.total, 9);
    expect(inspectModel(parseOde(CHAINS.channels(600))).conserved).toHaveLength(300);
  });

  test('a rate that is only rounding does not shorten the steps', () => {
    const model = parseOde(`${CHAINS.channels(600)}z'=c1+o1-1.2\n`);
    const { end, statistics } = simulate(model, { time: 5, dt: 5, maxSteps: 200 });
    expect([end.reason, statistics.stiffSteps]).toEqual(['time', 0]);
  });

  test('one past the limit is refused', () => {
    const equations = { x: `${'x+'.repeat(250_001)}x` };
    expect(() => defineModel({ name: 'long', parameters: {}, variables: { x: 1 }, equations })).toThrow(
      /more than 500000/,
    );
  });
});

test('a simulation meets every knot of a table of time, and saves the table', () => {
  const values = Array.from({ length: 1001 }, (_, i) => (i === 617 ? 1 : 0));
  for (const interpolation of ['linear', 'step', 'cubic'] as const) {
    const tables = { pulse: { from: 0, to: 100, values, interpolation } };
    const run = simulate({ name: 'pulse', parameters: {}, variables: { x: 0 }, equations: { x: 'pulse(t)' }, tables });
    expect(run.values.x.at(-1)).toBeCloseTo(0.1, 8);
    expect(reread(run).model.tables).toEqual(tables);
  }
});

describe('the held time', () => {
  const model = defineModel({
    name: 'ramp',
    parameters: { p: 9, q: 0 },
    variables: { x: 2, y: 0 },
    equations: { x: 'p + q - t - x^2', y: '-y' },
  });
  const set = { t: 5 };

  test('moves a fold, and is stated and saved', () => {
    const one = diagram(model, { param: { p: [-1, 10] }, set });
    expect(one.special.find(({ type }) => type === 'LP').parameters.p).toBeCloseTo(5, 8);
    const plane = phase(model, { set, xlim: [0, 4], ylim: [-1, 1] });
    expect(plane.equilibria[0].x).toBeCloseTo(2, 8);
    for (const result of [one, plane, curves(model, { param: { p: [-1, 10], q: [-1, 1] }, set })]) {
      expect(result.warnings[0]).toMatch(/diagrams.*held at 5\.$/);
      expect(reread(result).model).toMatchObject({ heldTime: 5, parameters: model.parameters });
    }
  });

  test('is refused by a simulation', () => {
    expect(() => simulate(model, { set })).toThrow(/"start"/);
  });

  test('does not take the place of a parameter T', () => {
    const heated = { name: 'heated', parameters: { T: 1 }, variables: { x: 0 }, equations: { x: 'T - x' } };
    expect(withValues(heated, { set }).parameters.T).toBe(5);
    expect(withValues({ ...heated, equations: { x: 'T - t' } }, { set })).toMatchObject({
      heldTime: 5,
      parameters: { T: 1 },
    });
  });
});

const NAMES = ['__proto__', 'constructor', 'toString', 'valueOf', 'hasOwnProperty'];

test.each(NAMES.map((_, k) => NAMES.map((_, i) => NAMES[(i + k) % NAMES.length])))(
  '%s and %s are variables, %s and %s parameters, and %s an output',
  (x, y, a, b, out) => {
    const results = (x, y, a, b, out) => {
      const model = parseOde(`par ${a}=1,${b}=1.5\ninit ${x}=1,${y}=1.5
${x}'=${a}-(${b}+1)*${x}+${x}^2*${y}\n${y}'=${b}*${x}-${x}^2*${y}\naux ${out}=${x}+${y}`);
      return [
        [diagram(model, { param: { [b]: [1, 2.2] }, set: { [a]: 1.01 } }), x],
        [curves(model, { param: { [b]: [1, 3], [a]: [0.8, 1.2] } })],
        [simulate(model, { time: 1, dt: 0.5, init: { [x]: 2 } }), out],
        [phase(model, { xlim: [0, 2], ylim: [0, 2], from: [] })],
      ].map(([result, y]) => ({
        json: toJson(result),
        csv: toCsv(reread(result)),
        svg: plot(reread(result), y ? { y } : {}),
      }));
    };
    const odd = [x, y, a, b, out];
    const plain = odd.map((name, i) => `Q${i}`.padEnd(name.length, 'q'));
    const renamed = (text) => odd.reduce((result, name, i) => result.replaceAll(plain[i], name), text);
    const got = results(...odd);
    results(...plain).forEach(({ json, csv, svg }, i) => {
      expect(got[i].json).toBe(renamed(json));
      expect(got[i].csv).toBe(renamed(csv));
      const labels = (picture) => picture.replace(/<[^>]*>/g, '');
      expect(labels(got[i].svg)).toBe(renamed(labels(svg)));
      expect(got[i].svg).not.toMatch(/NaN|undefined/);
    });
  },
);
