import { diagram } from '@bautin/diagrams';
import { figureOf, placesOfPoints, render } from '@bautin/plot';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { modelOf } from './model-cache.ts';
import { pick } from './picking.ts';
import { commandFor, programFor } from './reproduce.ts';
import { follow, placeOfSpecial, selectionOf, specialAt } from './selection.ts';
import { modelAt, solve } from './solution.ts';
import { editedSource, sourceOfModel, sourceOfOde } from './source.ts';
import { moved, unproject } from './viewport.ts';
import { jobOf, withRange, withSource, withValue, workOn, workOnResult } from './work.ts';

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
    const saved = workOnResult(result);
    expect([withValue(saved, 'a', 1).saved, withValue(saved, 'a', 2).saved]).toEqual([result, undefined]);
  });

  test('keeps units over an edit', () => {
    const source = sourceOfModel({ ...work.source.model, units: { x: 'µM' } });
    expect(editedSource(source, `# More\n${source.text}`).model.units).toEqual({ x: 'µM' });
  });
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
    const point = frozen.branches[0].points.find(({ stable, parameters }) => stable && parameters.y < 0.5);
    const { series, plane } = at(frozen, point);
    expect(series.values.x.at(-1)).toBeCloseTo(point.state.x, 3);
    expect([Object.keys(series.values), plane]).toEqual([['x'], expect.stringMatching(/one variable/)]);
  });

  test('of three variables has trajectories of the whole model, and no equilibria of the section', () => {
    const whole = compute(workOn(sourceOfOde('three', "par p=1\nx'=z-x\ny'=x-y\nz'=p-z-x\n", {})));
    const point = whole.branches[0].points.at(-1);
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
