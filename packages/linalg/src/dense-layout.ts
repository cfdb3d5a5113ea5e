import { eigenvectors, fastestRate, shiftedSystem, singularVectors } from './eigen.ts';
import { type BorderedSystem, inScales, type Layout, type Pattern, squarePart } from './layout.ts';
import { DenseSystem } from './lu.ts';
import { product, resized } from './vectors.ts';

function denseBordered(n: number, width: number, k: number): BorderedSystem {
  const size = n + k;
  const system = new DenseSystem(size);
  const { matrix } = system;
  const own = Math.min(width, size);
  return {
    factor: (entries, rows, scales, shift = 0, column) => {
      for (let i = 0; i < n; i++) {
        for (let j = 0; j < own; j++) matrix[i * size + j] = entries[i * width + j];
        matrix[i * size + i] -= shift;
        if (column) matrix[i * size + size - 1] = column[i];
      }
      for (let b = 0; b < k; b++) for (let j = 0; j < size; j++) matrix[(n + b) * size + j] = rows[b][j];
      return system.factor(scales);
    },
    solve: (x) => system.solve(x),
    solveTransposed: (x) => system.solveTransposed(x),
    regularity: () => system.determinant(),
  };
}

/** Every entry is kept, by rows. */
export function denseLayout(n: number, width: number): Layout {
  const pattern: Pattern = {
    n,
    width,
    starts: new Int32Array(n + 1).map((_, i) => i * width),
    columns: new Int32Array(n * width).map((_, e) => e % width),
  };
  return {
    ...pattern,
    bordered: (k) => denseBordered(n, width, k),
    shifted: (entries, shift) => shiftedSystem(squarePart(pattern, entries), n, shift),
    eigenvectors: (entries, value) => eigenvectors(squarePart(pattern, entries), n, value),
    fastestRate: (entries) => fastestRate(entries, n, width),
    nullVector: (entries, scales) => {
      const found = singularVectors(resized(inScales(pattern, entries, scales), width * width), width);
      return found && product(found.right[n], scales);
    },
  };
}
