import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { runExport } from './export.ts';
import { prepareOutputs } from './outputs.ts';
import { complain } from './terminal/terminal.ts';

vi.mock('./terminal/terminal.ts');
const folder = mkdtempSync(join(tmpdir(), 'bautin-export-'));
const out = (...names: string[]) => ({ out: names.map((name) => join(folder, name)) });
afterAll(() => rmSync(folder, { recursive: true }));

test('Fortran comes with its constants, and a bad name leaves nothing written', async () => {
  await expect(runExport('atri', out('a.ode', 'a.c'))).rejects.toThrow(/must end in \.ode, \.f90/);
  await runExport('atri', out('atri.f90'));
  expect(readdirSync(folder).sort()).toEqual(['atri.f90', 'c.atri']);
});

test("the model's own file is never replaced", async () => {
  const source = join(folder, 'own.ode');
  writeFileSync(source, "x'=-x\n");
  await expect(runExport(source, out('own.ode'))).rejects.toThrow(/own file/);
  expect(readFileSync(source, 'utf8')).toBe("x'=-x\n");
});

test('Fortran says that it leaves the noise out', async () => {
  const source = join(folder, 'noisy.ode');
  writeFileSync(source, "par a=1\nwiener w\nx'=a-x+w\n");
  await runExport(source, { ...out('noisy.f90'), param: [['a', [0, 2]]] });
  expect(complain).toHaveBeenCalledWith(expect.stringContaining('has no noise'));
});

test.each([
  ['phase', 'output.dat', /XPPAUT has no such file for a phase plane/],
  ['simulation', 'b.run', /AUTO has no such file for a simulation/],
] as const)('a %s is refused as %s before it is computed', (kind, name, message) => {
  expect(() => prepareOutputs(out(name), kind, undefined, 'stem')).toThrow(message);
});
