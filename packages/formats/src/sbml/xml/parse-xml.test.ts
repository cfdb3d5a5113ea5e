import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseSbml } from '../parse-sbml.ts';
import { decodeXml } from './decode.ts';
import { LIMITS } from './limits.ts';
import { parseXml } from './parse-xml.ts';
import { Report } from './report.ts';

const report = new Report('m.xml');
const tree = (content) => parseXml(typeof content === 'string' ? content : decodeXml(content, report), report);
const CLEAN = '<a xmlns="u">\n<b\nname="Café µ">1 &lt; 2</b>\n</a>';
const declared = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>${CLEAN}`;

test('an element has its namespace, attributes, text and line', () => {
  expect(tree(CLEAN).children).toEqual([
    { name: 'b', namespace: 'u', attributes: { name: 'Café µ' }, children: ['1 < 2'], line: 2 },
  ]);
});

test.each([
  ['a byte-order mark', Buffer.from(`\ufeff${CLEAN}`)],
  ['a byte-order mark in a string', `\ufeff${declared('UTF-8')}`],
  ['UTF-16', Buffer.from(`\ufeff${declared('UTF-16')}`, 'utf16le')],
  ['big-endian UTF-16 with no mark', Buffer.from(declared('UTF-16'), 'utf16le').swap16()],
  ['UTF-8 that claims to be UTF-16', Buffer.from(declared('UTF-16'))],
  ['Latin-1', Buffer.from(declared('ISO-8859-1'), 'latin1')],
  ['Latin-1 that claims to be UTF-8', Buffer.from(declared('UTF-8'), 'latin1')],
  ['Mac Roman', Buffer.from(declared('macintosh').replace('é', '\x8e'), 'latin1')],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['CDATA and comments', CLEAN.replace('&lt;', '<!-- so --><![CDATA[<]]>')],
  ['prefixes', CLEAN.replace(/<(\/?)/g, '<$1p:').replace('xmlns', 'xmlns:p')],
  ['a document type', `<!DOCTYPE a SYSTEM "absent.dtd">${CLEAN}`],
])('%s: the tree is the same', (_, content) => {
  expect(tree(content)).toEqual(tree(CLEAN));
});

test('a prefix holds only within its element, and a foreign attribute keeps its namespace', () => {
  const [inner, after] = tree('<a xmlns:p="u"><p:b xmlns:p="v" p:x="1"/><b p:x="2" x="3"/></a>').children;
  expect([inner.namespace, inner.attributes, after.attributes]).toEqual(['v', { x: '1' }, { '{u}x': '2', x: '3' }]);
});

test('annotations are dropped, however long, and notes keep their spaces', () => {
  const annotation = `<annotation><q:r>${'x'.repeat(LIMITS.stretch[0] + 1e5)}</q:r></annotation>`;
  const [dropped, notes] = tree(`<a>${annotation}<notes><i>x</i> <o:p>y</o:p></notes></a>`).children;
  expect([dropped.children, notes.children[1]]).toEqual([[], ' ']);
});

test.each([
  ['', 'm.xml: The file is empty.'],
  ["x'=-x", 'it is not XML'],
  ['<html/>', 'line 1, in <html>: This is XML, but not SBML'],
  ['<sbml level="1"/>', 'This is SBML Level 1, and only Levels 2 and 3'],
  ['\n<sbml>\n<model id="m">\n', 'line 4, in <model id="m">: The file ends before this element is closed.'],
  ['<sbml>\n<model>\n</sbml>', 'line 3, in <model>: This element opens on line 2'],
  ['<sbml>\n<species id=S/>', 'line 2, in <species>: The XML is damaged: unquoted attribute value.'],
  ['<sbml><p:model/></sbml>', 'The prefix "p" has no "xmlns:p"'],
  ['<!DOCTYPE sbml [<!ENTITY e SYSTEM "other.txt">]><sbml>&e;</sbml>', 'An entity is used that XML does not define'],
  ['<!DOCTYPE sbml [<!ENTITY a "a"><!ENTITY b "&a;&a;">]><sbml id="&b;"/>', 'An entity is used'],
  [Buffer.from('<?xml version="1.0" encoding="EBCDIC"?><sbml/>'), 'The encoding EBCDIC cannot be read'],
])('refusal %#', (content, message) => {
  expect(() => parseSbml(content, { file: 'm.xml' })).toThrow(message);
});

describe('limits', () => {
  test.each([
    ['bytes', (most) => new Uint8Array(most + 1)],
    ['depth', (most) => '<a>'.repeat(most + 1)],
    ['markup', (most) => '<'.repeat(most + 1)],
    ['attributes', (most) => `<a ${Array.from({ length: most + 1 }, (_, i) => `b${i}=""`).join(' ')}/>`],
    ['stretch', (most) => `<a><!--${'x'.repeat(most + 1e4)}`],
    ['text', (most) => `<a>${`${'x'.repeat(2000)}<b/>`.repeat(most / 2000 + 1)}`],
  ])('on %s', (limit, write) => {
    const [most, what] = LIMITS[limit];
    expect(() => parseSbml(write(most))).toThrow(`${what} is passed`);
  });

  test('are in the manual', () => {
    const page = readFileSync(new URL('../../../../../docs/sbml.md', import.meta.url), 'utf8');
    for (const [most, what] of Object.values(LIMITS))
      expect(page).toContain(`| ${most.toLocaleString('en-US')} | ${what} |`);
  });
});
