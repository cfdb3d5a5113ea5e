import { expect, test } from 'vitest';
import { buildSystem, defineModel, withValues } from './index.ts';

const model = defineModel({
  name: 'uptake',
  variables: { S: 1, s: 2, V: 0 },
  parameters: { K: 1, k1: 2, r1_k: 3, r2_k: 4, r1_Km: 5, p17: 6, v: 7, J: 8, g: 9 },
  equations: { S: '-K*S', s: '-v*s', V: '-V' },
  aux: { j: 'K*S', G: 'g', r1: 'r1_k' },
  descriptions: { p17: 'glucose influx. Measured in yeast.', k1: 'decay of the enzyme' },
});
const setting = (name) => () => withValues(model, { set: { [name]: 1 } });

test.each([
  ['Km', '"r1_Km"?'],
  ['km', '"r1_Km"?'],
  ['Glucose influx', '"p17" (glucose influx)?'],
  ['glucose_influx', '"p17" (glucose influx)?'],
  ['glucoes influx', '"p17" (glucose influx)?'],
  ['yeast', '"p17" (glucose influx)?'],
  ['enzyme decay', '"k1" (decay of the enzyme)?'],
  ['p71', '"p17"?'],
])('for %s the suggestion is %s', (name, suggestion) => {
  expect(setting(name)).toThrow(`Did you mean ${suggestion}`);
});

test('a local parameter is suggested before a name that is one letter away', () => {
  const { K, ...parameters } = model.parameters;
  const other = { name: 'm', variables: { x: 1 }, parameters, equations: { x: '-x' } };
  expect(() => buildSystem(other, ['k'])).toThrow('Did you mean "r1_k" or "r2_k"?');
});

test('names that differ only in case stay distinct', () => {
  expect(withValues(model, { init: { s: 5 }, set: { v: 3 } })).toMatchObject({
    variables: { S: 1, s: 5, V: 0 },
    parameters: { v: 3 },
  });
  expect(() => buildSystem(model, ['j'])).toThrow('"j" is an output, and not the parameter "J"');
  expect(setting('k')).toThrow('could be "K" or "r1_k"');
});

test('a name in another case is taken if it means nothing else', () => {
  expect(withValues(model, { set: { P17: 0, G: 0 } }).parameters).toMatchObject({ p17: 0, g: 0 });
});
