import type { Kernels } from './kernels.ts';
import { ROUTINES } from './routines.ts';
import { Workspace } from './workspace.ts';

/**
 * The kernels in WebAssembly, or nothing where that or its vectors are missing or forbidden. Each block is copied in
 * and out, which costs little beside the elimination and leaves all memory to the garbage collector.
 */
export function vectorKernels(): Kernels | undefined {
  const space = new Workspace();
  const routines = space.compile(ROUTINES);
  if (!routines) return undefined;
  const copyIn = (a: Float64Array, at: number, length: number, extra: number): void => {
    space.reserve(8 * (length + extra));
    space.numbers.set(a.subarray(at, at + length));
  };
  return {
    eliminate(a, at, size, width, pivots, pivotsAt) {
      const length = size * width;
      copyIn(a, at, length, size);
      if (!routines.eliminate(8 * size, 8 * width, 8 * length)) return false;
      a.set(space.numbers.subarray(0, length), at);
      for (let k = 0; k < size; k++) pivots[pivotsAt + k] = space.integers[2 * (length + k)] >> 3;
      return true;
    },
    multiply(a, b, n, out) {
      const length = n * n;
      copyIn(a, 0, length, 2 * length + 8);
      space.numbers.set(b.subarray(0, length), length);
      routines.multiply(8 * n, 8 * length);
      out.set(space.numbers.subarray(2 * length, 3 * length));
    },
    reflect(a, at, rows, columns, count, diagonal, diagonalAt) {
      const length = rows * columns;
      copyIn(a, at, length, count);
      routines.reflect(8 * rows, 8 * count, 8 * length);
      a.set(space.numbers.subarray(0, length), at);
      for (let c = 0; c < count; c++) diagonal[diagonalAt + c] = space.numbers[length + c];
    },
  };
}
