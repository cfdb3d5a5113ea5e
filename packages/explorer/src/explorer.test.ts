import { curves, diagram } from '@bautin/diagrams';
import { figureOf, placesOfPoints, render } from '@bautin/plot';
import { shapedPoints } from '@bautin/results';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { tiedTo } from './conserved.ts';
import { pointAt, spectrumOf } from './describe.ts';
import { modelOf } from './model-cache.ts';
import { pick } from './picking.ts';
import { commandFor, programFor } from './reproduce.ts';
import { firstPlace, follow, placeOfSpecial, selectionOf, specialAt } from './selection.ts';
import { extentAt, modelAt, solve } from './solution.ts';
import { editedSource, sourceOfModel, sourceOfOde } from './source.ts';
import { reply } from './tasks.ts';
import { moved, unproject } from './viewport.ts';
import {
  jobOf,
  presentValue,
  withAxes,
  withOption,
  withRange,
  withSource,
  withValue,
  workIn,
  workOn,
  workOnResult,
} from './work.ts';

const TEXT = "par b=1.5,a=1,c=0\ninit x=1,y=1.5\nx'=a-(b+1)*x+x^2*y\ny'=b*x-x^2*y\n";
const work = workOn(sourceOfOde('cell', TEXT, {}, 'cell.ode'), [['b', [1, 6]]]);
const compute = (of) => diagram(modelOf(of.source.model), jobOf(of, 'diagram').options);
const result = compute(work);

describe('the work', () => {
  test('keeps a slider over an edit, unless the edit gives that value or removes the name', () => {
    const slid = withValue(withValue(work, 'a', 2), 'c', 1);
    const after = (from, to) => withSource(slid, editedSource(slid.source, TEXT.replace(from, to))).values;
    expect(after('b*x-', 'b*x+')).toEqual({ a: 2, c: 1 });
    expect(after('a=1', 'a=3')).toEqual({ c: 1 });
    expect(after(',c=0', '')).toEqual({ a: 2 });
  });

  test('varies another parameter if its own is renamed, and swaps the two if asked for the second', () => {
    expect(withSource(work, editedSource(work.source, TEXT.replaceAll('b', 'k'))).first[0]).toBe('k');
    expect(withRange(work, 0, 'a')).toMatchObject({ first: ['a', [0, 2]], second: ['b', [1, 6]], home: 1.5 });
  });

  test('keeps a saved result until it is no longer the answer', () => {
    const saved = workOnResult(result, 'run.json');
    expect([withValue(saved, 'a', 1).saved, withValue(saved, 'a', 2).saved]).toEqual([result, undefined]);
  });

  test('passes an option on, and leaves it out at its default', () => {
    const limited = withOption(withOption(work, 'maxSteps', 5), 'search', true);
    expect(compute(withOption(work, 'maxSteps', 5)).options.maxSteps).toBe(5);
    expect(commandFor(limited, 'diagram')).toBe('bautin diagram cell.ode --param b=1:6 --search --max-steps 5');
    expect(withOption(withOption(limited, 'maxSteps', undefined), 'search', false)).toEqual(work);
    const other = editedSource(work.source, "par k=1\nz'=k-z\n");
    expect(withSource(limited, other).options).toEqual({ search: true });
  });

  test('takes from a saved result the options that it records, if they are allowed', () => {
    const optionsOf = (change) => workOnResult({ ...result, ...change }, 'run.json').options;
    expect(optionsOf({ options: { bvp: true } })).toEqual({ bvp: true });
    expect(optionsOf({ options: { free: 'c' } })).toEqual({ free: 'c' });
    expect(optionsOf({})).toEqual({});
    expect(optionsOf({ options: { ...result.options, maxPeriod: 9, accuracy: 'high' } })).toEqual({ maxPeriod: 9 });
    expect(optionsOf({ options: undefined, search: {} })).toEqual({ search: true });
  });

  test('is the original again when an edit is typed back, whatever the line ends of the file', () => {
    const source = sourceOfOde('cell', TEXT.replaceAll('\n', '\r\n'), {}, 'cell.ode');
    const edited = editedSource(editedSource(source, `${TEXT}#`), `${TEXT}##`);
    expect([edited.argument, editedSource(edited, TEXT)]).toEqual([undefined, source]);
  });

  test('keeps logarithmic axes over a new range, and no axis of a name that is gone', () => {
    const looked = withAxes(withAxes(work, 'diagram', { ylog: true, xlim: [2, 3] }), 'curves', { y: 'a' });
    expect(withRange(looked, 0, 'b', [4, 5]).axes.diagram).toEqual({ ylog: true });
    const renamed = TEXT.replace('a=1', 'k=1').replace('=a-', '=k-');
    expect(withSource(looked, editedSource(work.source, renamed)).axes.curves).toEqual({});
  });

  test('holds a frozen second parameter in the slice too', () => {
    // With z held, the fold is at p = -z.
    const source = sourceOfOde('slow', "par p=1\ninit x=1\nx'=p+z-x^2\nz'=-z\n", {});
    const both = workOn(source, Object.entries({ p: [-2, 2], z: [0, 1] }), { z: 0.5 });
    expect(compute(workIn(both, 'diagram')).special[0].parameters.p).toBeCloseTo(-0.5, 9);
  });

  test('keeps units over an edit', () => {
    const source = sourceOfModel({ ...work.source.model, units: { x: 'µM' } });
    expect(editedSource(source, `# More\n${source.text}`).model.units).toEqual({ x: 'µM' });
  });
});

describe('a conserved total', () => {
  // u + v/r is conserved.
  const pools = workOn(sourceOfOde('pools', "par k=1,r=1\ninit u=1,v=1\nu'=v-k*u\nv'=r*(k*u-v)\nw'=u-w\n", {}));

  test('follows the initial state and the parameters of its law, until it is set', () => {
    const moved = withValue(pools, 'u', 4);
    expect([moved, withValue(moved, 'r', 0.5)].map((each) => presentValue(each, 'total_u'))).toEqual([5, 6]);
    const { u, v } = compute(withValue(moved, 'total_u', 2)).branches[0].points[0].state;
    expect(u + v).toBeCloseTo(2, 9);
  });

  test('is kept by the nudge, and ties its two variables', () => {
    const whole = compute(pools);
    const point = shapedPoints(whole.branches[0]).at(-1);
    const { u, v } = solve({ model: modelAt(whole, point), point }).series.values;
    expect(u[0]).not.toBeCloseTo(point.state.u, 4);
    expect(u.at(-1) + v.at(-1)).toBeCloseTo(2, 6);
    expect(tiedTo(pools.source.model, 'u')).toEqual(['u', 'v']);
  });
});

test('a Bogdanov-Takens point has two eigenvalues 0', () => {
  const source = sourceOfOde('bt', "par p=-0.1,q=-1\ninit x=-0.1\nx'=y\ny'=p+q*x+x^2-x*y\n", {});
  const found = curves(modelOf(source.model), { param: { p: [-1, 1], q: [-1.5, 1] }, follow: ['LP', 'HB'] });
  const place = placeOfSpecial(
    found,
    found.special.find(({ type }) => type === 'BT'),
  );
  expect(spectrumOf(pointAt(found, place))).toBe('0, 0');
});

test('of dropped files, the model is the one that includes the others, from any folder', () => {
  const texts = { 'rates.ode': 'f=p-x\n', 'main.ode': "par p=1\n#include parts/rates.ode\nx'=f\n" };
  const argument = Object.entries(texts).map(([name, text]) => ({ name, bytes: new TextEncoder().encode(text) }));
  expect(reply({ task: 'open', argument }).value.source.model).toMatchObject({ name: 'main', equations: { x: 'f' } });
});

test('the solution first shown is not the cycle of no size at a Hopf point', () => {
  const text = "par p=-1\ng=p+x^2+y^2\nx'=g*x-y\ny'=x+g*y\nz'=z\n";
  const unstable = compute(workOn(sourceOfOde('sub', text, {}), [['p', [-1, 1]]]));
  const { branch, index } = firstPlace(unstable);
  expect(unstable.branches[branch].points[index].max.x).toBeGreaterThan(1e-3);
});

test('a chosen Hopf point stays chosen as it moves', () => {
  const next = compute(withValue(work, 'a', 1.5));
  const place = follow(next, selectionOf(result, placeOfSpecial(result, result.special[0])));
  expect(specialAt(next, place).parameters.b).toBeCloseTo(3.25, 9);
});

test('a click on any point picks a point that is drawn there', () => {
  const [drawing, places] = [render(figureOf(result, {})), placesOfPoints(result, {})];
  for (const at of places.flat(2).map(drawing.project)) expect(pick(drawing, places, [], at).at).toEqual(at);
  expect(pick(drawing, places, [], [drawing.frame.left + 30, drawing.frame.top + 30])).toBeUndefined();
});

test('zooming keeps what is under the pointer there, on any axes', () => {
  const gesture = fc.tuple(fc.integer({ min: 100, max: 600 }), fc.integer({ min: 20, max: 400 }));
  fc.assert(
    fc.property(gesture, fc.boolean(), fc.constantFrom(1e-6, 0.5, 3), (pixel, log, factor) => {
      const axes = { xlog: log, ylog: log };
      const before = render(figureOf(result, axes));
      const after = render(figureOf(result, { ...axes, ...moved(before, pixel, pixel, [factor, factor]) }));
      const [across, up] = unproject(before, pixel).map((value, k) => {
        const [own, other] = [before, after].map((drawing) => {
          const [low, high] = drawing[k ? 'y' : 'x'].limits.map(log ? Math.log : Number);
          return ((log ? Math.log(value) : value) - low) / (high - low);
        });
        return Math.abs(own - other);
      });
      expect(Math.max(across, up)).toBeLessThan(1e-3);
    }),
    { seed: 9, numRuns: 20 },
  );
});

describe('a solution', () => {
  const at = (of, point, plane) => solve({ model: modelAt(of, point), point, plane });

  test('with a frozen variable keeps it frozen', () => {
    const frozen = compute(withRange(work, 0, 'y', [0.1, 2]));
    const point = shapedPoints(frozen.branches[0]).find(({ stable, parameters }) => stable && parameters.y < 0.5);
    const { series, plane } = at(frozen, point);
    expect(series.values.x.at(-1)).toBeCloseTo(point.state.x, 3);
    expect([Object.keys(series.values), plane]).toEqual([['x'], expect.stringMatching(/one variable/)]);
  });

  test('leaves out a running total', () => {
    const counted = compute(workOn(sourceOfOde('counted', `q'=x\n${TEXT}`, {}), [['b', [1, 1.9]]]));
    const { series } = at(counted, shapedPoints(counted.branches[0])[0]);
    expect(Object.keys(series.values)).toEqual(['x', 'y']);
  });

  test('that is a small cycle fills its phase plane', () => {
    // Circles of radius √p about x = 100.
    const text = "par p=-1\ninit x=100\nu=x-100\ng=p-u^2-y^2\nx'=g*u-y\ny'=u+g*y\n";
    const small = compute(workOn(sourceOfOde('small', text, {}), [['p', [-1, 1]]]));
    const point = shapedPoints(small.branches[1]).at(-3);
    const [low, high] = extentAt(small, point, 'x');
    expect((high - low) / (2 * Math.sqrt(point.parameters.p))).toBeCloseTo(1.4, 3);
  });

  test('of three variables has trajectories of the whole model, and no equilibria of the section', () => {
    const whole = compute(workOn(sourceOfOde('three', "par p=1\nx'=z-x\ny'=x-y\nz'=p-z-x\n", {})));
    const point = shapedPoints(whole.branches[0]).at(-1);
    const { plane } = at(whole, point, { x: 'x', y: 'y', xlim: [0, 3], ylim: [0, 3], starts: [[2.5, 0.5]] });
    expect([plane.equilibria, plane.trajectories[0].y.at(-1)]).toEqual([[], expect.closeTo(1, 1)]);
  });
});

test('what reproduces a view keeps odd names and comments as text', () => {
  const odd = workOn(sourceOfOde('cell', `${TEXT}done\n\`\${a}\\n`, {}, "it's $(x).ode"), [['b', [-1, 6]]], { x: 2 });
  expect(commandFor(odd, 'diagram')).toBe("bautin diagram 'it'\\''s $(x).ode' --param b=-1:6 --init x=2");
  const [, template] = /parseOde\((`[\s\S]*`), /.exec(programFor(odd, 'diagram', {}));
  expect(new Function(`return ${template}`)()).toBe(odd.source.text);
});

test('a slow diagram is posted in growing parts, equilibria first, and then whole', () => {
  let time = 0;
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => (time += 40));
  onTestFinished(() => clock.mockRestore());
  const request = { task: 'compute', argument: jobOf(work, 'diagram') };
  const parts = [];
  expect(reply({ ...request, isFirstTry: true }, (part) => parts.push(part)).isPartial).toBe(true);
  expect(parts).toEqual([]);
  const whole = reply({ ...request, isFirstTry: false }, (part) => parts.push(structuredClone(part)));
  expect(whole).toEqual({ value: result, isPartial: false });
  expect(parts.every(({ isPartial, isMoreComing }) => isPartial && isMoreComing)).toBe(true);
  const sizes = parts.map(({ value }) => value.branches.flatMap(({ points }) => points).length);
  expect(sizes).toEqual([...new Set(sizes)].sort((a, b) => a - b));
  expect([parts[0], parts.at(-1)].map(({ value }) => value.branches.at(-1).kind)).toEqual(['equilibrium', 'cycle']);
});

test('a cycle whose orbit was not kept says so in place of its pictures', () => {
  const few = diagram(modelOf(work.source.model), { param: { b: [1, 6] }, orbits: 'special' });
  const point = shapedPoints(few.branches[1]).at(-1);
  const plane = { x: 'x', y: 'y', xlim: [0, 9], ylim: [0, 9], starts: [] };
  const said = expect.stringContaining('not kept');
  expect(solve({ model: modelAt(few, point), point, plane })).toMatchObject({ series: said, plane: said });
});

describe('a map or a forced system', () => {
  test('has curves at the first try', () => {
    const source = sourceOfOde('map', 'par a=0.2, b=0.3\nx(t+1)=1-a*x^2+y\ny(t+1)=b*x\n', {});
    const both = workOn(source, [
      ['a', [0, 0.5]],
      ['b', [0.2, 0.4]],
    ]);
    const { value } = reply({ task: 'compute', argument: jobOf(both, 'curves'), isFirstTry: true });
    expect(value?.kind).toBe('curves');
  });

  test('shows no equilibrium of one instant beside a response', () => {
    const source = sourceOfOde('m', "par w=1\nx'=y\ny'=cos(w*t)-x-y\n", {});
    const forced = compute(withOption(workOn(source, [['w', [1, 2]]]), 'forcing', '2*pi/w'));
    const [point] = shapedPoints(forced.branches[0]);
    const plane = { x: 'x', y: 'y', xlim: [-2, 2], ylim: [-2, 2], starts: [] };
    expect(solve({ model: modelAt(forced, point), point, plane }).plane).toMatchObject({ equilibria: [], field: [] });
  });

  test('keeps its forcing over an edit', () => {
    const model = { name: 'm', parameters: { w: 1 }, variables: { x: 0 }, equations: { x: 'sin(w*t) - x' } };
    const source = sourceOfModel({ ...model, forcing: '2*pi/w' });
    expect(editedSource(source, `${source.text}\n# edited`).model.forcing).toBe('2*pi/w');
  });
});
