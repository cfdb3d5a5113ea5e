import { describe, expect, test } from 'vitest';
import { blocksOf, checkTypes, HAS_PYTHON, inScratchProject, pages, readPage, runBlock } from './examples.ts';
import { brokenLinks, linksOf } from './links.ts';

describe.each(pages())('%s', (page) => {
  const text = readPage(page);

  test('its examples compile and run', () => {
    const blocks = blocksOf(text).filter(({ language }) => language !== 'python');
    const programs = blocks.filter(({ language }) => language === 'ts').map(({ code }) => code);
    inScratchProject((folder) => {
      for (const block of blocks) expect(() => runBlock(block, folder)).not.toThrow();
      if (programs.length) expect(() => checkTypes(programs, folder)).not.toThrow();
    });
  });

  test.for(blocksOf(text).filter(({ language }) => language === 'python'))('its Python runs', (block, { skip }) => {
    skip(!HAS_PYTHON, 'there is no python3 to run it');
    inScratchProject((folder) => expect(runBlock(block, folder)).toBeTruthy());
  });

  test('its links lead to files and headings', () => {
    expect(brokenLinks(page, text)).toEqual([]);
  });
});

test('the index links to every page', () => {
  const index = 'docs/README.md';
  const [parts] = readPage(index).split('## Index of terms');
  const listed = linksOf(parts).map((link) => `docs/${link}`);
  expect(pages().filter((page) => !['README.md', index, ...listed].includes(page))).toEqual([]);
});

test('a link to a missing file or heading is noticed', () => {
  const text = [
    '# In `.ode` files, and [more](tutorial.md)',
    '## Twice',
    '## Twice',
    '```sh\n# A comment\n```',
    '[a](#in-ode-files-and-more) [b](#twice-1) [c](../README.md#limits) [d](https://example.org/#top) `[e](code.md)`',
    '[f](#a-comment) [g](#twice-2) [h](tutorial.md#nowhere) [i](nothing.md#twice)',
  ].join('\n');
  expect(brokenLinks('docs/page.md', text)).toEqual([
    '#a-comment',
    '#twice-2',
    'tutorial.md#nowhere',
    'nothing.md#twice',
  ]);
});

test('an example that fails is noticed', () => {
  inScratchProject((folder) => {
    const block = (language, code) => () => runBlock({ language, info: '', code }, folder);
    expect(block('sh', 'npx bautin check no-such-model\n')).toThrow('Exit status 2');
    expect(block('ts', "import { nothing } from 'bautin';\nnothing();\n")).toThrow('Exit status 1');
    expect(() => checkTypes(["const a: number = '';"], folder)).toThrow('TS2322');
  });
});
