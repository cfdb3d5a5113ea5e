import { buildDynamics, type FormulaModel } from '@bautin/equations';
import { expect, test } from 'vitest';
import { parseSbml } from '../parse-sbml.ts';

const math = (body: string) => `<math xmlns="http://www.w3.org/1998/Math/MathML">${body}</math>`;
const sets = (values: Record<string, string>) =>
  `<listOfEventAssignments>${Object.entries(values)
    .map(([id, body]) => `<eventAssignment variable="${id}">${body && math(body)}</eventAssignment>`)
    .join('')}</listOfEventAssignments>`;
const trigger = (attributes = '') =>
  `<trigger ${attributes}>${math('<apply><gt/><ci>p</ci><cn>1</cn></apply>')}</trigger>`;

/** A cell of size 2, in which the amount of A is held, and the concentration of B. */
const read = (events: string, size: string = `<rateRule variable="V">${math('<cn>1</cn>')}</rateRule>`) =>
  parseSbml(`<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2"><model>
    <listOfCompartments><compartment id="V" size="2" constant="false"/></listOfCompartments>
    <listOfSpecies>
      <species id="A" compartment="V" initialConcentration="3"/><species id="B" compartment="V" initialConcentration="5"/>
    </listOfSpecies>
    <listOfParameters><parameter id="p" value="7" constant="false"/></listOfParameters>
    <listOfRules>${size}${['B', 'p'].map((id) => `<rateRule variable="${id}">${math('<cn>1</cn>')}</rateRule>`).join('')}</listOfRules>
    <listOfEvents>${events}</listOfEvents>
  </model></sbml>`) as FormulaModel;

/** The values after an event that is set off at the start, and applied when `later` holds. */
function after(event: string, later: Record<string, number> = {}, size?: string) {
  const model = read(event, size);
  const { start, jumps, outputs } = buildDynamics(model);
  const names = Object.keys(model.variables);
  const z = start.map((value, i) => later[names[i]] ?? value);
  jumps[0].apply(z, z.slice(), jumps[0].queueing?.remember(start));
  const aux = new Float64Array(outputs.count);
  outputs.read(z, aux);
  return Object.fromEntries([
    ...names.map((name, i) => [name, z[i]]),
    ...Object.keys(model.aux ?? {}).map((name, i) => [name, aux[i]]),
  ]);
}

test('a new size keeps the amounts, also of a concentration that is set with it', () => {
  expect(after(`<event>${trigger()}${sets({ V: '<cn>4</cn>' })}</event>`)).toMatchObject({ V: 4, A: 1.5, B: 2.5 });
  const all = sets({ V: '<cn>4</cn>', A: '<ci>B</ci>', B: '<ci>A</ci>' });
  expect(after(`<event>${trigger()}${all}</event>`)).toMatchObject({ V: 4, A: 2.5, B: 1.5 });
});

test('a size that follows what an event sets keeps the amounts too', () => {
  const size = `<assignmentRule variable="V">${math('<ci>p</ci>')}</assignmentRule>`;
  expect(after(`<event>${trigger()}${sets({ p: '<cn>14</cn>' })}</event>`, {}, size)).toMatchObject({
    V: 14,
    A: 1.5,
    B: 2.5,
  });
});

test.each([
  ['', 7],
  ['useValuesFromTriggerTime="false"', 9],
])('with <event %s> a concentration becomes %s, however the cell has grown', (attribute, A) => {
  expect(after(`<event ${attribute}>${trigger()}${sets({ A: '<ci>p</ci>' })}</event>`, { V: 8, p: 9 }).A).toBe(A);
});

test('the attributes of a trigger are true unless given, and parts without a formula have no effect', () => {
  const { events, warnings } = read(`<event><trigger/></event>
    <event>${trigger()}<delay/><priority/>${sets({ p: '' })}</event>
    <event>${trigger('initialValue="false" persistent="false"')}<delay>${math('<ci>p</ci>')}</delay><priority>${math('<cn>0</cn>')}</priority></event>`);
  const plain = { when: 'p > 1', direction: 1, isCondition: true, set: {}, sees: 'none' };
  expect(events).toEqual([plain, { ...plain, atStart: true, cancellable: true, delay: 'p', priority: '0' }]);
  expect(warnings).toEqual([expect.stringContaining('never happens')]);
});
