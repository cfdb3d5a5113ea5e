import { saveModel } from '@bautin/equations';
import { parseOde } from '@bautin/formats';
import { models } from '@bautin/models';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { editedSource, sourceOfModel, sourceOfOde } from '../source.ts';
import { presentValue, withSource, withValue, workOn } from '../work.ts';
import { entryText, readEntry } from './entries.ts';
import { downloadedText, ignoredIn, namesNotShown, shownText, withTyping } from './equations-text.ts';

const TEXT = "par b=1.5, \\\n A = 1.0\nx(0)=1\n# par A=7\nx'=a-b*x\ny'=x-y\ndone\npar A=9\n";
const slid = workOn(sourceOfOde('cell', TEXT, {}), [], { A: 1.25, x: 2, y: 3 });
const edit = (work, from, to) => {
  const typed = withTyping(work, shownText(work).replace(from, to));
  return withSource(typed, editedSource(typed.source, typed.draft));
};

test('the text has the values of the sliders, and the download those with no line too', () => {
  expect(shownText(slid)).toBe(TEXT.replace('1.0', '1.25').replace('(0)=1', '(0)=2'));
  expect(namesNotShown(slid)).toEqual(['y']);
  expect(parseOde(downloadedText(slid))).toMatchObject({ parameters: { A: 1.25 }, variables: { x: 2, y: 3 } });
  const pools = workOn(sourceOfOde('pools', "par k=1\ninit u=1\nu'=v-k*u\nv'=k*u-v", {}), [], { total_u: 5 });
  const { u, v } = parseOde(downloadedText(pools)).variables;
  expect(u + v).toBeCloseTo(5, 12);
});

test('whatever is typed stays as it is typed', () => {
  const keystroke = fc.tuple(fc.nat(34), fc.nat(2), fc.constantFrom('', ...'0125.-e #\n='));
  const check = (keystrokes) => {
    let work = slid;
    for (const [at, removed, letter] of keystrokes) {
      const text = shownText(work).slice(0, at) + letter + shownText(work).slice(at + removed);
      work = withTyping(work, text);
      expect(shownText(work)).toBe(text);
    }
  };
  fc.assert(fc.property(fc.array(keystroke, { maxLength: 8 }), check), { seed: 3, numRuns: 300 });
});

test("an edit elsewhere leaves a slider's value to be reset, and one of that value replaces it", () => {
  expect(edit(slid, 'x-y', 'x-2*y')).toMatchObject({
    values: slid.values,
    source: { model: { parameters: { A: 1 } } },
  });
  expect(['4', '1'].map((to) => presentValue(edit(slid, '1.25', to), 'A'))).toEqual([4, 1]);
});

test('values, ranges and units outlast edits, though names are long, reserved or differ only in case', () => {
  const model = {
    name: 'long',
    parameters: { applied_current: 1, K: 2, k: 3, max: 4 },
    variables: { membrane_voltage: 0 },
    equations: { membrane_voltage: 'applied_current - K*k*membrane_voltage' },
    units: { k: 'mM' },
  };
  const work = workOn(sourceOfModel(model), [['k', [5, 6]]], { applied_current: 7, K: 8, k: 5.5, max: 9 });
  expect(edit(work, '# long', '# longer')).toMatchObject({ values: work.values, first: work.first, source: { model } });
  const edited = edit(work, "'=", "'=1+");
  const [k] = edited.first;
  expect([edited.first[1], Object.values(edited.values)]).toEqual([work.first[1], [7, 8, 5.5, 9]]);
  expect([edited.values.applied_current, edited.source.model.units[k]]).toEqual([7, 'mM']);
  expect(edit(edited, "'=1+", "'=")).toMatchObject({ values: work.values, first: work.first, source: work.source });
});

test('another model typed over one has neither its name nor its units', () => {
  const source = sourceOfModel({ ...saveModel(models.lorenz), units: { x: 'm' } });
  const { model } = editedSource(source, "par a=0.2, b=0.2, c=5\nx'=-y-z\ny'=x+a*y\nz'=b+z*(x-c)\n");
  expect([model.name, model.units]).toEqual(['untitled', undefined]);
  expect(editedSource(source, source.text.replace("x'=", "x'=1+")).model).toMatchObject({
    name: 'lorenz',
    units: { x: 'm' },
  });
});

test('a value that follows another does so on its slider, over a comment, and until the text says it cannot', () => {
  const model = { name: 'm', parameters: { a: 1, b: 2 }, variables: { x: 0 }, equations: { x: 'b - x' } };
  const work = withValue(workOn(sourceOfModel({ ...model, initial: { b: '2*a' } })), 'a', 3);
  expect([work, edit(work, '# m', '# mine')].map((each) => presentValue(each, 'b'))).toEqual([6, 6]);
  expect([parseOde(downloadedText(work)).parameters, namesNotShown(work)]).toEqual([{ a: 3, b: 6 }, ['b']]);
  expect(edit(work, "'=", "'=1+").source.caveats).toEqual([expect.stringContaining('no longer follow')]);
});

test("a compartment's size is not the first thing to be varied", () => {
  const model = { name: 'm', parameters: { cell: 1, k: 2 }, variables: { x: 0 }, equations: { x: 'k - x/cell' } };
  expect(workOn(sourceOfModel({ ...model, volumes: { x: 'cell' } })).first[0]).toBe('k');
});

test('statements after done are marked, and comments are not', () => {
  expect(TEXT.slice(...ignoredIn(TEXT))).toBe('par A=9\n');
  expect(['done\n# a\n\n', "d=1\nx'=d", 'done'].map(ignoredIn)).toEqual([undefined, undefined, undefined]);
});

test('a field tells the ends of a narrow range apart, and takes only decimal numbers', () => {
  const range = [1 / 3, 1 / 3 + 1e-9];
  expect(range.map((end) => (Number(entryText(end, range)) - 1 / 3) * 1e9)).toEqual([
    expect.closeTo(0, 5),
    expect.closeTo(1, 5),
  ]);
  expect([0.28899617, 1 / 3].map((value) => entryText(value))).toEqual(['0.28899617', '0.3333333']);
  expect([' −1e-3', '.5'].map(readEntry)).toEqual([-0.001, 0.5]);
  expect(readEntry('0,2')).toContain('0.2');
  for (const text of ['', '0x10', '1e999', '1 2']) expect(readEntry(text)).toBeTypeOf('string');
});
