// One sheet of the constraints: a connected part of g = 0 on which dg/dy is regular.
import { genericVector } from '@bautin/linalg';
import { Corrector, type Residuals } from './corrector.ts';

/** Over a step along the sheet, the tangent may change by this part of itself or of the unknown. */
const BEND = 0.5;
/** Where a step of this part of the way fails, g jumps or the sheet ends, and the damped corrector tells which. */
const SHORTEST = 2 ** -10;
const MOST_STEPS = 80;
/** Further guesses lie at these multiples of each unknown's size from the first, on both sides. */
const DISTANCES = [1e-3, 0.1, 0.5, 1, 2, 4, 10, 100, 1e4];
const DIRECTIONS = 4;

/** A determinant that grows by this factor over a short way is beside a zero. */
const STEEP = 100;

export type Search = 'found' | 'singular' | 'none';

export class Sheet {
  readonly corrector: Corrector;
  /** That of det dg/dy on the sheet. */
  private sign: number = 0;
  private readonly unknowns: readonly number[];
  private readonly way: Float64Array;
  private readonly goal: Float64Array;
  private readonly here: Float64Array;
  private readonly tangents: [Float64Array, Float64Array];

  constructor(residuals: Residuals) {
    const { unknowns, width } = residuals;
    this.corrector = new Corrector(residuals);
    this.unknowns = unknowns;
    this.way = new Float64Array(width);
    this.goal = new Float64Array(width);
    this.here = new Float64Array(width);
    this.tangents = [new Float64Array(unknowns.length), new Float64Array(unknowns.length)];
  }

  /**
   * Chooses the sheet by a root near the guess in w, and leaves the root there. If the guess leads to none, others are tried
   * at growing distances, on the positive side first. `singular` means that dg/dy was singular at all of them.
   */
  choose(w: Float64Array): Search {
    const { corrector, unknowns } = this;
    const guess = unknowns.map((at) => w[at]);
    const sizes = guess.map((value) => Math.abs(value) || 1);
    corrector.typical.set(sizes);
    const signs = new Set<number>();
    for (const offset of offsets(unknowns.length)) {
      for (const [i, at] of unknowns.entries()) w[at] = guess[i] + sizes[i] * offset[i];
      this.sign = corrector.signAt(w);
      signs.add(this.sign);
      if (this.sign && this.solve(w)) return 'found';
    }
    for (const [i, at] of unknowns.entries()) w[at] = guess[i];
    return signs.has(0) && !signs.has(1) && !signs.has(-1) ? 'singular' : 'none';
  }

  /** Moves y in w to the root that it leads to, if that can be on this sheet. */
  solve(w: Float64Array): boolean {
    return this.corrector.correct(w, this.sign, true);
  }

  /** Carries the root in `origin` along the straight way to w, and writes it there. False if the sheet ends on the way. */
  carry(origin: Float64Array, w: Float64Array): boolean {
    const { corrector, unknowns, way, here, goal } = this;
    let [before, after] = this.tangents;
    if (corrector.residuals.isLinear) {
      for (const at of unknowns) w[at] = origin[at];
      return this.solve(w);
    }
    for (let j = 0; j < w.length; j++) way[j] = w[j] - origin[j];
    for (const at of unknowns) way[at] = 0;
    let side = corrector.residuals.sideOfPoles(origin);
    corrector.signAt(origin);
    corrector.response(way, before);
    // The first entries of `here` are y at the part of the way that is done.
    for (let i = 0; i < unknowns.length; i++) here[i] = origin[unknowns[i]];
    for (let j = 0; j < w.length; j++) goal[j] = w[j];
    for (let done = 0, length = 1, steps = 0; steps < MOST_STEPS; steps++) {
      const next = Math.min(1, done + length);
      const isShortest = length <= SHORTEST;
      length = next - done;
      for (let j = 0; j < w.length; j++) w[j] = next === 1 ? goal[j] : origin[j] + next * way[j];
      for (let i = 0; i < unknowns.length; i++) w[unknowns[i]] = here[i] + (isShortest ? 0 : length * before[i]);
      const isSolved = corrector.correct(w, this.sign, isShortest);
      if (isSolved) corrector.response(way, after);
      const reached = corrector.residuals.sideOfPoles(w);
      if (isSolved && (isShortest || (reached === side && this.isStraight(before, after, length)))) {
        if (next === 1) return true;
        side = reached;
        for (let i = 0; i < unknowns.length; i++) here[i] = w[unknowns[i]];
        [before, after] = [after, before];
        done = next;
        length *= 2;
      } else if (isShortest) break;
      else length /= 2;
    }
    w.set(goal);
    return false;
  }

  /** Whether det dg/dy changes sign when w moves by `change`, one way or the other; or its logarithm passes `most`. */
  turnsWithin(w: Float64Array, change: (at: number) => number, most: number = Infinity): boolean {
    const { here } = this;
    for (let side = -1; side <= 1; side += 2) {
      for (let j = 0; j < w.length; j++) here[j] = w[j] + side * change(j);
      const sign = this.corrector.signAt(here);
      if (sign * this.sign <= 0 || (sign && this.corrector.factors.determinant().log > most)) return true;
    }
    return false;
  }

  /** Whether it vanishes, with or without a change of sign, when one entry moves by `part` of its size, which is at least that in `start`. */
  endsWithin(w: Float64Array, start: Float64Array, part: number): boolean {
    const most = this.corrector.signAt(w) ? this.corrector.factors.determinant().log + Math.log(STEEP) : -Infinity;
    return w.some((value, k) => {
      const size = Math.max(Math.abs(value), Math.abs(start[k]) || 1);
      return this.turnsWithin(w, (j) => (j === k ? part * size : 0), most);
    });
  }

  private isStraight(before: Float64Array, after: Float64Array, length: number): boolean {
    for (let i = 0; i < before.length; i++) {
      const size = Math.max(Math.abs(this.here[i]), this.corrector.typical[i]) / length;
      if (Math.abs(after[i] - before[i]) > BEND * Math.max(Math.abs(before[i]), Math.abs(after[i]), size)) return false;
    }
    return true;
  }
}

/** From the guess itself outward. The first direction is positive in every unknown, as concentrations are. */
function* offsets(m: number): Generator<Float64Array> {
  yield new Float64Array(m);
  for (const distance of DISTANCES) {
    for (let k = 0; k < (m === 1 ? 1 : DIRECTIONS); k++) {
      const direction = genericVector(m, k * m).map((value) => (k === 0 ? 0.7 + 0.3 * Math.abs(value) : 2 * value));
      for (const side of [1, -1]) yield direction.map((value) => side * distance * value);
    }
  }
}
