// GMRES in the form A·Z = Q·R, with Q orthonormal (Jiránek and Rozložník's adaptive simpler GMRES). Z may hold any
// directions, so those of one right-hand side are kept for the next, which then needs few more.
import { copyOf, zeros } from '../allocate.ts';
import { addScaled, dot, toUnitLength } from '../vectors.ts';
import { type Operator, orthogonalise } from './orthogonalise.ts';

/** The residual is the next direction if it fell below this part of itself. Otherwise it is too like the last, and Arnoldi's vector is. */
const PROGRESS = 0.9;

export class Gmres {
  private readonly apply: Operator;
  private readonly most: number;
  private readonly directions: Float64Array[] = [];
  private readonly images: Float64Array[] = [];
  /** The columns of R. */
  private readonly triangle: Float64Array[] = [];

  /** It keeps at most `most` directions. */
  constructor(apply: Operator, most: number) {
    this.apply = apply;
    this.most = most;
  }

  /** In place, until the residual is `tolerance` times the right-hand side. Gives the ratio that it reached. */
  solve(x: Float64Array, tolerance: number): number {
    const { directions, images, triangle } = this;
    const first = Math.sqrt(dot(x, x));
    if (first === 0) return 0;
    const residual = copyOf(x);
    const parts = zeros(this.most);
    let [length, stalls] = [first, false];
    let used = 0;
    for (; used < images.length || (length > tolerance * first && used < Math.min(this.most, x.length)); used++) {
      const isNew = used === images.length;
      if (isNew && !this.extend(toUnitLength(copyOf(stalls ? images[used - 1] : residual)))) break;
      parts[used] = dot(images[used], residual);
      addScaled(residual, -parts[used], images[used]);
      const next = Math.sqrt(dot(residual, residual));
      stalls = isNew && next > PROGRESS * length;
      length = next;
    }
    x.fill(0);
    for (let k = used - 1; k >= 0; k--) {
      const amount = parts[k] / triangle[k][k];
      for (let i = 0; i < k; i++) parts[i] -= amount * triangle[k][i];
      addScaled(x, amount, directions[k]);
    }
    return length / first;
  }

  private extend(direction: Float64Array): boolean {
    const image = this.apply(direction);
    const column = orthogonalise(this.images, image);
    if (!(column[this.images.length] > 0)) return false;
    this.directions.push(direction);
    this.images.push(image);
    this.triangle.push(column);
    return true;
  }
}
