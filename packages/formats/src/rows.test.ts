import { simulate, simulateInSteps } from '@bautin/diagrams';
import { small } from '@bautin/equations/test-models';
import { readResult } from '@bautin/results';
import { expect, test } from 'vitest';
import { csvInPieces, jsonInPieces, toOutputDat, toTable } from './index.ts';

const model = { ...small({ x: 'y', y: '-x' }, { x: 1e-7 }), aux: { root: 'sqrt(x)' } };
const options = { time: 30, dt: 0.01 };
const plain = simulate(model, options);
const steps = simulateInSteps(model, options);
let next = steps.next();
while (!next.done) next = steps.next();
const packed = next.value;

const rows = plain.t.map((t, k) => [t, plain.values.x[k], plain.values.y[k], plain.values.root[k]]);

test.each([
  ['JSON', jsonInPieces, `${JSON.stringify(plain)}\n`],
  ['CSV', csvInPieces, `t,state.x,state.y,aux.root\n${rows.map((row) => `${row.join()}\n`).join('')}`],
  ['output.dat', toOutputDat, rows.map((row) => `${row.map((cell) => cell ?? NaN).join(' ')}\n`).join('')],
])('%s comes in small pieces, and is the same from typed and plain arrays', (_, write, whole) => {
  for (const result of [packed, plain]) {
    const pieces = [...write(result)];
    expect(pieces.join('')).toBe(whole);
    expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(whole.length / 5);
  }
});

test('a packed run has the summary of the plain one, and reads back as it', () => {
  expect(plain.values.root).toContain(null);
  expect(toTable(packed)).toBe(toTable(plain));
  expect(readResult([...jsonInPieces(packed)].join(''))).toEqual(plain);
});
