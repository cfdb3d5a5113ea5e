import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { loadModel } from './load-model.ts';

const root = mkdtempSync(join(tmpdir(), 'bautin-'));
mkdirSync(join(root, 'model/folder'), { recursive: true });
for (const name of ['above.inc', 'notes', 'model/rates.txt', 'model/.hidden'])
  writeFileSync(join(root, name), 'par k=2');
symlinkSync(join(root, 'notes'), join(root, 'model/link.inc'));
writeFileSync(join(root, 'model/large.inc'), Buffer.alloc(5e6, '#'));
afterAll(() => rmSync(root, { recursive: true }));

function including(name) {
  const path = join(root, 'model/cell.ode');
  writeFileSync(path, `#include ${name}\nx'=-k*x`);
  return loadModel(path, {});
}

test.each(['rates.txt', '../above.inc'])('%s is found from the folder of the model', async (name) => {
  expect((await including(name)).parameters).toEqual({ k: 2 });
});

test.each([
  ['../notes', 'must end in'],
  ['.hidden', 'must end in'],
  ['link.inc', 'must end in'],
  ['folder', 'it is a folder'],
  ['large.inc', '4,000,000 bytes'],
])('%s is refused', async (name, message) => {
  await expect(including(name)).rejects.toThrow(message);
});
