import { expect, test } from 'vitest';
import { scratchFolder } from './scratch-folder.ts';

const { save, bautin } = scratchFolder();

// Long enough for the command to start its threads.
test('runs give the same bytes on any number of threads', () => {
  save('walk.ode', "wiener w\nx'=w\n@ meth=euler,total=1,dt=0.00005,nout=10000\n");
  const [alone, shared] = [1, 2].map(
    (threads) => bautin(`simulate walk.ode --runs 200 --threads ${threads} --json`).stdout,
  );
  expect(shared).toBe(alone);
  expect(Math.abs(JSON.parse(alone).ensemble.deviation.x.at(-1) - 1)).toBeLessThan(0.15);
});
