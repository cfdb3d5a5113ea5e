import { plainKernels } from '../kernels/plain.ts';
import { substitute } from '../lu.ts';
import type { StageBatch, StageSolver } from './solver.ts';

/** Dense elimination, one interval at a time: for hosts without WebAssembly, and to test the vector solver against. */
export class PlainStages implements StageSolver {
  private readonly batch: StageBatch;
  private readonly n: number;
  private readonly rows: number;
  private readonly width: number;
  /** For each interval: the factors of the left side, and beside them δY as a function of (δx, δq). */
  private readonly blocks: Float64Array;
  private readonly pivots: Int32Array;
  /** For each row, its variable and its place among an interval's values. */
  private readonly variables: Int32Array;
  private readonly places: Int32Array;
  private count: number = 0;

  constructor(batch: StageBatch) {
    const { order, tableau, columns, durations } = batch;
    this.batch = batch;
    this.n = order.length;
    this.rows = this.n * tableau.degree;
    this.width = this.rows + columns;
    this.blocks = new Float64Array(durations.length * this.rows * this.width);
    this.pivots = new Int32Array(durations.length * this.rows);
    this.variables = Int32Array.from({ length: this.rows }, (_, row) => order[Math.floor(row / tableau.degree)]);
    this.places = this.variables.map((i, row) => (1 + (row % tableau.degree)) * this.n + i);
  }

  condense(count: number): number {
    const { n, rows, width, blocks, pivots, variables } = this;
    const { columns, transfers, tableau } = this.batch;
    let sign = 1;
    this.count = count;
    transfers.fill(0);
    for (let j = 0; j < count; j++) {
      this.fill(j);
      if (!plainKernels.eliminate(blocks, j * rows * width, rows, width, pivots, j * rows)) return 0;
      for (let row = 0, at = j * rows * width; row < rows; row++, at += width) {
        if (blocks[at + row] < 0 !== (pivots[j * rows + row] !== row)) sign = -sign;
        const [target, weight] = [(j * n + variables[row]) * columns, tableau.ends[1 + (row % tableau.degree)]];
        for (let c = 0; c < columns; c++) transfers[target + c] += weight * blocks[at + rows + c];
      }
      for (let i = 0; i < n; i++) transfers[(j * n + i) * columns + i] += tableau.ends[0];
    }
    return sign;
  }

  differentiate(x: Float64Array, out: Float64Array): void {
    const { n, rows } = this;
    const { degree, slopes, ends } = this.batch.tableau;
    for (let j = 0; j < this.batch.durations.length; j++) {
      for (let first = j * (rows + n); first < j * (rows + n) + n; first++) {
        for (let node = 0; node <= degree; node++) {
          let sum = 0;
          for (let l = 1; l <= degree; l++)
            sum += (node ? slopes[node * (degree + 1) + l] : ends[l]) * (x[first + l * n] - x[first]);
          out[first + node * n] = sum;
        }
      }
    }
  }

  reduce(x: Float64Array): void {
    const { n, rows, width, variables, places } = this;
    const { degree, ends } = this.batch.tableau;
    const inner = new Float64Array(rows);
    for (let j = 0, first = 0; j < this.count; j++, first += rows + n) {
      for (let row = 0; row < rows; row++) inner[row] = x[first + places[row]] / this.scale(j, row);
      substitute(this.blocks, j * rows * width, rows, width, this.pivots, j * rows, inner, 0);
      for (let row = 0; row < rows; row++) {
        x[first + places[row]] = inner[row] * this.scale(j, row);
        x[first + variables[row]] -= ends[1 + (row % degree)] * x[first + places[row]];
      }
    }
  }

  expand(x: Float64Array, knots: Float64Array): void {
    this.eachResponse((value, knot, response) => {
      x[value] += response * knots[knot];
    });
  }

  project(x: Float64Array, knots: Float64Array): void {
    knots.fill(0);
    this.eachResponse((value, knot, response) => {
      knots[knot] += response * x[value];
    });
  }

  private scale(j: number, row: number): number {
    return this.batch.scales[j * this.n + this.variables[row]];
  }

  private eachResponse(use: (value: number, knot: number, response: number) => void): void {
    const { n, rows, width, blocks, places } = this;
    const { columns } = this.batch;
    for (let j = 0, at = rows; j < this.count; j++) {
      for (let row = 0; row < rows; row++, at += width) {
        const scale = this.scale(j, row);
        for (let c = 0; c < columns; c++) use(j * (rows + n) + places[row], j * columns + c, scale * blocks[at + c]);
      }
    }
  }

  private fill(j: number): void {
    const { n, rows, width, blocks, variables } = this;
    const { columns, order, jacobians, durations, tableau } = this.batch;
    const { degree, slopes } = tableau;
    blocks.fill(0, j * rows * width, (j + 1) * rows * width);
    for (let row = 0, at = j * rows * width; row < rows; row++, at += width) {
      const stage = row % degree;
      const from = ((j * degree + stage) * n + variables[row]) * columns;
      const slope = (stage + 1) * (degree + 1);
      for (let c = 0; c < n; c++) blocks[at + c * degree + stage] = -durations[j] * jacobians[from + order[c]];
      for (let l = 0; l < degree; l++) blocks[at + row - stage + l] += slopes[slope + l + 1];
      blocks[at + rows + variables[row]] = -slopes[slope];
      for (let c = n; c < columns; c++) blocks[at + rows + c] = durations[j] * jacobians[from + c];
    }
  }
}
