import { expect, test } from 'vitest';
import { sourceOfOde } from '../source.ts';
import { withAxes, withValue, workOn } from '../work.ts';
import { lossIn } from './changes.ts';
import { History } from './history.ts';

const first = workOn(sourceOfOde('cell', "par p=1, a=2\nx'=p-a*x\n", {}, 'cell.ode'));
const typed = (mark) => ({ ...first, draft: `${first.draft}#${mark}` });
const slid = (a) => withValue(first, 'a', a);
const marks = (history) => history.list(history.work).map(({ work }) => work.draft.split('#')[1] ?? work.values.a);

function storeWith(room = Infinity) {
  const texts = new Map();
  const size = () => [...texts.values()].join('').length;
  const store = {
    keys: () => [...texts.keys()],
    get: (key) => texts.get(key),
    set: (key, text) => size() - (texts.get(key)?.length ?? 0) + text.length <= room && Boolean(texts.set(key, text)),
    remove: (key) => texts.delete(key),
  };
  return { texts, size, tab: (bookmark, edition = 'one') => new History(store, 'page', edition, first, bookmark) };
}

test('replaced work outlasts further choices and a reload, which adds no entry', () => {
  const { tab, texts } = storeWith();
  const before = tab();
  before.replace(typed('mine'), first);
  before.replace(first, first);
  before.replace(slid(3), first);
  const after = tab(before.bookmark);
  expect([after.work, marks(after)]).toEqual([first, [3, 'mine']]);
  after.keep(slid(4));
  expect([texts.size, tab().work]).toEqual([3, slid(4)]);
  after.forget(slid(3));
  expect(marks(after)).toEqual(['mine']);
});

test('no tab writes over the work of another, be it idle, new or a duplicate', () => {
  const { tab } = storeWith();
  const [busy, idle] = [tab(), tab()];
  busy.keep(typed('a'));
  idle.keep(idle.work);
  idle.keep(withAxes(idle.work, 'diagram', { xlog: true }));
  expect(tab().work).toEqual(typed('a'));
  tab().keep(typed('b'));
  tab({ ...busy.bookmark, isOwn: false }).keep(typed('c'));
  expect(marks(busy).sort()).toEqual(['b', 'c']);
  expect(tab(busy.bookmark).work).toEqual(typed('a'));
});

test('work of a page without a history opens, and is listed if the page is written again', () => {
  const stored = { ...typed('old'), options: undefined, search: true, limits: { maxSteps: 9 } };
  const { tab, texts } = storeWith();
  texts.set('page one', JSON.stringify(stored)).set('page one x', '{"format":1}').set('page one y', '[');
  expect(tab().work).toEqual({ ...typed('old'), options: { search: true, maxSteps: 9 } });
  const rewritten = tab(undefined, 'two');
  expect([rewritten.work, marks(rewritten)]).toEqual([first, ['old']]);
});

test('it is bounded in number and size, and typed equations outlast values', () => {
  const { tab, texts, size } = storeWith();
  const history = tab();
  history.replace(typed('mine'), first);
  for (let a = 10; a < 60; a++) history.replace(slid(a), first);
  expect([texts.size, marks(history)[0], marks(history).at(-1)]).toEqual([31, 59, 'mine']);
  for (const letter of 'abcdef') history.replace(typed(letter.repeat(4e5)), first);
  expect(size()).toBeLessThan(1.51e6);
  expect(marks(history)[0][0]).toBe('f');
});

test('a full store gives up values for new work, and nothing for work that cannot fit', () => {
  const { tab } = storeWith(3.5 * JSON.stringify(first).length);
  const history = tab();
  history.replace(typed('mine'), first);
  for (const a of [5, 6, 7]) expect(history.replace(slid(a), first)).toBe(true);
  expect(marks(tab())).toEqual([7, 'mine']);
  expect(history.keep(typed('x'.repeat(1e4)))).toBe(false);
  expect(marks(tab())).toEqual([7, 'mine']);
});

test('with no storage, it lasts for the visit', () => {
  const history = storeWith(0).tab();
  expect(history.replace(typed('mine'), first)).toBe(false);
  expect(marks(history)).toEqual(['mine']);
});

test('Reset and typing over typed equations are losses, and a keystroke is none', () => {
  const changes = [
    [slid(3), first],
    [typed('a'), { ...first, draft: 'p' }],
    [typed('a'), typed('ab')],
  ];
  expect(changes.map((pair) => lossIn(...pair))).toEqual(['values', 'equations', undefined]);
});

test('values are kept when their model is typed over, but not a model just as it opened', () => {
  expect([slid(3), first].map((work) => lossIn(work, { ...work, draft: 'p' }))).toEqual(['equations', undefined]);
});
