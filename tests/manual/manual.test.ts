import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../run-command.ts';
import { blocksOf, checkTypes, FENCE, HAS_PYTHON, inScratchProject, pages, readPage, runBlock } from './examples.ts';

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

  test('its links lead to files', () => {
    const prose = text.replace(FENCE, '').replace(/`[^`]*`/g, '');
    const targets = [...prose.matchAll(/\]\((?!\w+:)([^)#]+)/g)].map(([, target]) => target);
    expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
  });
});

test('an example that fails is noticed', () => {
  inScratchProject((folder) => {
    const block = (language, code) => () => runBlock({ language, info: '', code }, folder);
    expect(block('sh', 'npx bautin check no-such-model\n')).toThrow('Exit status 2');
    expect(block('ts', "import { nothing } from 'bautin';\nnothing();\n")).toThrow('Exit status 1');
    expect(() => checkTypes(["const a: number = '';"], folder)).toThrow('TS2322');
  });
});
