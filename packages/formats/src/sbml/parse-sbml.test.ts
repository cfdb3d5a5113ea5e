import { readFileSync } from 'node:fs';
import { InputError, inspectModel } from '@bautin/equations';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadFflate } from './load-libraries.cjs';
import { parseSbml } from './parse-sbml.ts';

const math = (content) => `<math xmlns="http://www.w3.org/1998/Math/MathML">${content}</math>`;
const symbol = (name) => `<csymbol definitionURL="http://www.sbml.org/sbml/symbols/${name}">x</csymbol>`;
const MORE = `<listOfFunctionDefinitions><functionDefinition id="f">
  ${math('<lambda><bvar><ci>u</ci></bvar><apply><root/><degree><cn type="integer">3</cn></degree><ci>u</ci></apply></lambda>')}
  </functionDefinition></listOfFunctionDefinitions>
  <listOfUnitDefinitions><unitDefinition id="mM"><listOfUnits>
  <unit kind="mole" exponent="1" scale="-3" multiplier="1"/></listOfUnits></unitDefinition></listOfUnitDefinitions>
  <listOfInitialAssignments><initialAssignment symbol="K">${math('<apply><ci>f</ci><ci>s</ci></apply>')}
  </initialAssignment></listOfInitialAssignments>
  <listOfRules>
  <assignmentRule variable="a">${math(`<piecewise><piece><cn type="rational">1<sep/>2</cn>
    <apply><lt/><ci>K</ci><pi/></apply></piece><otherwise><ci>on</ci></otherwise></piecewise>`)}</assignmentRule>
  <rateRule variable="b">${math(`<apply>${symbol('rateOf')}<ci>Kp</ci></apply>`)}</rateRule>
  <algebraicRule>${math('<apply><minus/><ci>c</ci><ci>b</ci></apply>')}</algebraicRule></listOfRules>
  <listOfEvents><event id="e" useValuesFromTriggerTime="true">
  <trigger initialValue="true" persistent="true">${math(`<apply><gt/>${symbol('time')}<cn>1</cn></apply>`)}</trigger>
  <delay>${math('<cn>2</cn>')}</delay><listOfEventAssignments>
  <eventAssignment variable="Kp">${math('<ci>a</ci>')}</eventAssignment></listOfEventAssignments></event></listOfEvents>`;
const PARAMETERS = [...'abc'].map((id) => `<parameter id="${id}" value="1" units="mM" constant="false"/>`).join('');

/** The manual's model, with one of each other kind of element. */
const VALID = /```xml.*\n([^`]*)/
  .exec(readFileSync(new URL('../../../../docs/sbml.md', import.meta.url), 'utf8'))[1]
  .replace('</listOfParameters>', `${PARAMETERS}</listOfParameters>${MORE}`);

test('an archive, another encoding and prefixes give the same model', () => {
  const model = parseSbml(VALID);
  const prefixed = VALID.replace(/<(\/?)(?=\w)/g, '<$1p:').replaceAll('xmlns=', 'xmlns:p=');
  const bytes = Buffer.from(`\ufeff${prefixed.replaceAll('\n', '\r\n')}`, 'utf16le');
  expect(parseSbml(loadFflate().zipSync({ 'kinase.xml': bytes }))).toEqual(model);
  expect(Object.keys(model.parameters)).toContain('on_k');
});

const ELEMENT = /(?=(<(\w+)(?:[^>]*\/>|[\s>][\s\S]*?<\/\2>)))/g;
const VALUE = /(?=((?<=\w=")[^"]*|(?<=>)[\w.]+(?=<)))(?<=[">])/g;
const ATTRIBUTE = /( \w+="[^"]*")/g;
const ODD = [
  '',
  ' ',
  '0',
  '-1',
  '1e999',
  'NaN',
  'INF',
  't',
  'pi',
  'sin',
  '__proto__',
  'constructor',
  'a b',
  "x'",
  '&#10;',
];

/** Puts something in place of one match: nothing, itself twice, another match, or a word. */
const replacing = (pattern, words) =>
  fc.tuple(fc.nat(), fc.nat(), fc.nat(words.length + 3)).map(([which, other, choice]) => (text) => {
    const matches = [...text.matchAll(pattern)];
    if (matches.length === 0) return text;
    const [{ 1: own, index }, { 1: another }] = [which, other].map((i) => matches[i % matches.length]);
    const put = ['', own + own, another, own + another, ...words][choice];
    return text.slice(0, index) + put + text.slice(index + own.length);
  });
const mutation = fc.oneof(
  { weight: 3, arbitrary: replacing(ELEMENT, ['<apply/>', '<ci/>', 'text']) },
  { weight: 3, arbitrary: replacing(VALUE, []) },
  { weight: 3, arbitrary: replacing(VALUE, ODD) },
  { weight: 2, arbitrary: replacing(ATTRIBUTE, [' fast="true"', ' conversionFactor="a"']) },
  { weight: 1, arbitrary: fc.nat(255).chain((byte) => replacing(/(.)/gs, Array(20).fill(String.fromCharCode(byte)))) },
);

test('any mutation of a valid file gives a model or a message that names the file', () => {
  const outcomes = { models: 0, messages: 0 };
  const property = fc.property(fc.array(mutation, { minLength: 1, maxLength: 2 }), (mutations) => {
    const text = mutations.reduce((each, mutate) => mutate(each), VALID);
    let isRead = false;
    try {
      const model = parseSbml(Buffer.from(text, 'latin1'), { file: 'm.xml' });
      isRead = true;
      inspectModel(model);
      outcomes.models++;
    } catch (error) {
      if (!(error instanceof InputError)) throw new Error(`${error.stack}\n${text}`);
      if (!isRead) expect(error.message).toMatch(/^m\.xml(, line \d+|:)[^\n]*$/);
      outcomes.messages++;
    }
  });
  fc.assert(property, { seed: 22, numRuns: 200 });
  expect(Math.min(outcomes.models, outcomes.messages)).toBeGreaterThan(20);
});
