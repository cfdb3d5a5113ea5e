import type { Kernels } from './kernels.ts';

/** For small blocks, and where there is no WebAssembly with vectors. The others are tested against these. */
export const plainKernels: Kernels = {
  eliminate(a, at, size, width, pivots, pivotsAt) {
    for (let k = 0, top = at; k < size; k++, top += width) {
      let best = k;
      for (let i = k + 1; i < size; i++)
        if (Math.abs(a[at + i * width + k]) > Math.abs(a[at + best * width + k])) best = i;
      const pivot = a[at + best * width + k];
      if (pivot === 0 || !Number.isFinite(pivot)) return false;
      pivots[pivotsAt + k] = best;
      for (let j = 0, other = at + best * width; j < width && best !== k; j++) {
        const kept = a[top + j];
        a[top + j] = a[other + j];
        a[other + j] = kept;
      }
      for (let i = k + 1, row = top + width; i < size; i++, row += width) {
        const factor = a[row + k] / pivot;
        a[row + k] = factor;
        for (let j = k + 1; j < width && factor !== 0; j++) a[row + j] -= factor * a[top + j];
      }
    }
    for (let i = size - 1, row = at + i * width; i >= 0; i--, row -= width) {
      for (let j = size; j < width; j++) {
        let sum = a[row + j];
        for (let k = i + 1; k < size; k++) sum -= a[row + k] * a[at + k * width + j];
        a[row + j] = sum / a[row + i];
      }
    }
    return true;
  },

  reflect(a, at, rows, columns, count, diagonal, diagonalAt) {
    for (let c = 0, v = at; c < count; c++, v += rows) {
      let squares = 0;
      for (let i = c; i < rows; i++) squares += a[v + i] * a[v + i];
      const pivot = a[v + c] > 0 ? -Math.sqrt(squares) : Math.sqrt(squares);
      diagonal[diagonalAt + c] = pivot;
      a[v + c] -= pivot;
      for (let column = v + rows; column < at + rows * columns; column += rows) {
        let sum = 0;
        for (let i = c; i < rows; i++) sum += a[v + i] * a[column + i];
        sum /= a[v + c] * pivot;
        for (let i = c; i < rows; i++) a[column + i] += sum * a[v + i];
      }
    }
  },

  multiply(a, b, n, out) {
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) {
        let sum = 0;
        for (let k = 0; k < n; k++) sum += a[i * n + k] * b[k * n + j];
        out[i * n + j] = sum;
      }
    }
  },
};
