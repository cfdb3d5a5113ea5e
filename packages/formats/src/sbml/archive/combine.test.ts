import { InputError } from '@bautin/equations';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadFflate } from '../load-libraries.cjs';
import { parseSbml } from '../parse-sbml.ts';
import { Report } from '../xml/index.ts';
import { LIMITS } from '../xml/limits.ts';
import { modelOfArchive } from './combine.ts';

const SBML = 'http://identifiers.org/combine.specifications/sbml.level-3.version-2';
const sbml = (id) => `<sbml level="3"><model id="${id}"/></sbml>`;
const content = (location, more = '', format = SBML) => `<content location="${location}" format="${format}" ${more}/>`;
const manifest = (...contents) => ({ 'manifest.xml': `<omexManifest>${contents.join('')}</omexManifest>` });
const chosen = (bytes) => Buffer.from(modelOfArchive(bytes, new Report('m.omex'))[0]).toString();
const TWO = { 'a.xml': sbml('a'), 'in here/b.xml': sbml('b') };

function zip(files, level = 6) {
  const entries = Object.entries(files).map(([name, text]) => [name, Buffer.from(text)]);
  return Buffer.from(loadFflate().zipSync(Object.fromEntries(entries), { level, mtime: '2000-01-01' }));
}

test.each([
  ['the master', { ...TWO, ...manifest(content('a.xml'), content('./in%20here/b.xml', 'master="true"')) }, 'b'],
  ['the only one listed', { ...TWO, ...manifest(content('/a.xml'), content('s.xml', 'master="true"', 'sed-ml')) }, 'a'],
  ['the only one, with no manifest', { 'a.xml': sbml('a'), 's.xml': '<sedML/>', '__MACOSX/._a.xml': '\0\0' }, 'a'],
])('the model is %s', (_, files, id) => {
  for (const level of [0, 6]) expect(chosen(zip(files, level))).toBe(sbml(id));
});

test.each([
  [{ ...TWO, ...manifest(content('a.xml'), content('in here/b.xml')) }, 'holds 2 SBML files (a.xml, in here/b.xml)'],
  [{ 's.xml': '<sedML/>', ...manifest() }, 'm.omex: The archive holds no SBML file.'],
  [manifest(content('a.xml')), '"a.xml" is listed, but is not in the archive.'],
  [{ 'a.xml': '<sbml>\n<model>' }, 'm.omex/a.xml, line 2, in <model>:'],
])('refusal %#', (files, message) => {
  expect(() => parseSbml(zip(files), { file: 'm.omex' })).toThrow(message);
});

test('what is unpacked is counted, whatever size is claimed', () => {
  // The entries share one stream of a hundredth of the limit, and each claims to hold one byte.
  const one = zip({ 'a.xml': ' '.repeat(LIMITS.unpacked[0] / 100) });
  const [start, end] = [one.lastIndexOf('PK\x01\x02'), one.length - 22];
  one.writeUInt32LE(1, start + 24);
  const claiming = (count) => {
    one.writeUInt16LE(count, end + 10);
    return Buffer.concat([one.subarray(0, start), ...Array(101).fill(one.subarray(start, end)), one.subarray(end)]);
  };
  expect(() => chosen(claiming(101))).toThrow('bytes unpacked from an archive is passed');
  expect(() => chosen(claiming(LIMITS.entries[0] + 1))).toThrow('entries in an archive is passed');
});

test('a changed byte, or a cut, gives the same file or a message', () => {
  const archives = [0, 6].map((level) => zip({ 'a.xml': sbml('a'), ...manifest(content('a.xml')) }, level));
  const property = fc.property(fc.constantFrom(...archives), fc.nat(), fc.nat(300), (whole, place, value) => {
    const at = place % whole.length;
    let found = sbml('a');
    try {
      found = chosen(value > 255 ? whole.subarray(0, at) : whole.with(at, value));
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
    expect(found).toBe(sbml('a'));
  });
  fc.assert(property, { seed: 22, numRuns: 400 });
});
