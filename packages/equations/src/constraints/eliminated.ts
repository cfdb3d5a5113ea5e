// The ODE on a sheet of the constraints: x' = f(x, Y(z), p), where g(x, Y(z), p) = 0.
//
// Let F = (f, g) and w = (z, Y(z)). By Faà di Bruno's formula a derivative of F(w(z)) is T + F_y·Y⁽ᵏ⁾, where T has only lower
// derivatives of Y. Its rows of g vanish, so Y⁽ᵏ⁾ = −g_y⁻¹ T_g, and the derivative of the rates is T_f + f_y·Y⁽ᵏ⁾.
import { InputError } from '../input-error.ts';
import type { System } from '../system.ts';
import { solveAtStart } from './residuals.ts';
import type { Sheet } from './sheet.ts';

/** The five-point formula for a slope, as offsets and weights. It is exact for a quartic. */
const SLOPE_OF_QUARTIC = [
  [1, 8 / 12],
  [-1, -8 / 12],
  [2, -1 / 12],
  [-2, 1 / 12],
];

class Elimination {
  /** The places in w of the entries of z. */
  readonly kept: readonly number[];
  readonly origin: Float64Array;
  readonly w: Float64Array;
  private readonly n: number;
  private readonly whole: System;
  private readonly sheet: Sheet;
  private readonly unknowns: readonly number[];
  private readonly response: Float64Array;
  private readonly rates: Float64Array;
  private readonly slopes: Float64Array;
  /** The sum T, and one term of it. */
  private readonly sum: Float64Array;
  private readonly term: Float64Array;
  private readonly directions: Float64Array[];
  /** What is known at w. */
  private stage: 'nothing' | 'no root' | 'root' | 'slopes' = 'nothing';

  constructor(whole: System, sheet: Sheet) {
    const { dimension, start } = whole;
    this.whole = whole;
    this.sheet = sheet;
    this.unknowns = sheet.corrector.residuals.unknowns;
    this.kept = [...start.keys()].filter((at) => !this.unknowns.includes(at));
    this.n = dimension - this.unknowns.length;
    this.origin = start.slice();
    solveAtStart(sheet, this.origin, whole.names);
    this.w = this.origin.slice();
    this.response = new Float64Array(this.unknowns.length);
    [this.rates, this.sum, this.term] = [0, 1, 2].map(() => new Float64Array(dimension));
    this.slopes = new Float64Array(dimension * start.length);
    this.directions = Array.from({ length: 5 }, () => new Float64Array(start.length));
  }

  /**
   * Y(z) is the root of the start, carried along the straight way to z; or, if the sheet has a gap on that way, the root to
   * which that of the start leads at z. So it depends on z alone, and never on what was evaluated before. Off the
   * sheet the rates are NaN, and y is left where the search ended: just beyond a fold, that is at the fold.
   */
  moveTo(z: Float64Array): boolean {
    const { w, kept, origin, sheet, unknowns } = this;
    let isSame = this.stage !== 'nothing';
    for (let j = 0; j < kept.length; j++) {
      isSame &&= w[kept[j]] === z[j];
      w[kept[j]] = z[j];
    }
    if (isSame) return this.stage !== 'no root';
    let isSolved = sheet.carry(origin, w);
    if (!isSolved) {
      for (const at of unknowns) w[at] = origin[at];
      isSolved = sheet.solve(w);
    }
    this.stage = isSolved ? 'root' : 'no root';
    return isSolved;
  }

  isSingularNear(z: Float64Array, part: number): boolean {
    const isNear = !this.moveTo(z) || this.sheet.endsWithin(this.w, this.origin, part);
    this.stage = 'nothing';
    return isNear;
  }

  rhs(z: Float64Array, f: Float64Array): void {
    const isSolved = this.moveTo(z);
    if (isSolved) this.whole.rhs(this.w, this.rates);
    for (let i = 0; i < this.n; i++) f[i] = isSolved ? this.rates[this.kept[i]] : Number.NaN;
  }

  linearise(z: Float64Array, f: Float64Array, jacobian: Float64Array): void {
    const { n, kept, sum, slopes, term, w } = this;
    if (!this.prepare(z, f)) return void jacobian.fill(Number.NaN, 0, n * kept.length);
    for (let i = 0; i < n; i++) f[i] = this.rates[kept[i]];
    for (let j = 0; j < kept.length; j++) {
      for (let i = 0; i < sum.length; i++) sum[i] = slopes[i * w.length + kept[j]];
      this.finish(term);
      for (let i = 0; i < n; i++) jacobian[i * kept.length + j] = term[i];
    }
  }

  second(z: Float64Array, u: Float64Array, v: Float64Array, out: Float64Array): void {
    if (!this.prepare(z, out)) return;
    this.whole.second(this.w, this.lift(u, 0), this.lift(v, 1), this.sum);
    this.finish(out);
  }

  third(z: Float64Array, u: Float64Array, v: Float64Array, x: Float64Array, out: Float64Array): void {
    if (!this.prepare(z, out)) return;
    const lifted = [this.lift(u, 0), this.lift(v, 1), this.lift(x, 2)];
    this.whole.third(this.w, lifted[0], lifted[1], lifted[2], this.sum);
    for (let k = 0; k < 3; k++) {
      this.whole.second(this.w, lifted[(k + 1) % 3], lifted[(k + 2) % 3], this.term);
      this.add(1, lifted[k], this.bend(this.term, 3));
    }
    this.finish(out);
  }

  /** a, b, c and d are the first four derivatives of w along u. */
  along(z: Float64Array, u: Float64Array, order: 4 | 5, out: Float64Array): void {
    if (!this.prepare(z, out)) return;
    const { whole, w, sum } = this;
    const a = this.lift(u, 0);
    whole.second(w, a, a, sum);
    const b = this.bend(sum, 1);
    whole.third(w, a, a, a, sum);
    this.add(3, a, b);
    const c = this.bend(sum, 2);
    whole.along?.(w, a, 4, sum);
    this.add(6, a, a, b);
    this.add(3, b, b);
    this.add(4, a, c);
    if (order === 5) {
      const d = this.bend(sum, 3);
      whole.along?.(w, a, 5, sum);
      this.addMixedFourth(10, a, b);
      this.add(15, a, b, b);
      this.add(10, a, a, c);
      this.add(10, b, c);
      this.add(5, a, d);
    }
    this.finish(out);
  }

  /** Has dF/dw at the root. If there is none, `out` is NaN. */
  private prepare(z: Float64Array, out: Float64Array): boolean {
    if (!this.moveTo(z)) {
      out.fill(Number.NaN, 0, this.n);
      return false;
    }
    if (this.stage === 'root') this.whole.linearise(this.w, this.rates, this.slopes);
    this.stage = 'slopes';
    return true;
  }

  /** The change of w for a change of z. */
  private lift(u: Float64Array, slot: number): Float64Array {
    const { kept, unknowns, response } = this;
    const lifted = this.directions[slot].fill(0);
    for (let j = 0; j < kept.length; j++) lifted[kept[j]] = u[j];
    this.sheet.corrector.response(lifted, response);
    for (let i = 0; i < unknowns.length; i++) lifted[unknowns[i]] = response[i];
    return lifted;
  }

  /** −g_y⁻¹ T_g. */
  private solveFor(terms: Float64Array): Float64Array {
    const { unknowns, response } = this;
    for (let i = 0; i < unknowns.length; i++) response[i] = -terms[unknowns[i]];
    return this.sheet.corrector.factors.solve(response);
  }

  /** The same as a change of w. */
  private bend(terms: Float64Array, slot: number): Float64Array {
    const [change, response] = [this.directions[slot].fill(0), this.solveFor(terms)];
    for (let i = 0; i < response.length; i++) change[this.unknowns[i]] = response[i];
    return change;
  }

  private add(weight: number, a: Float64Array, b: Float64Array, c?: Float64Array): void {
    const { whole, w, sum, term } = this;
    if (c) whole.third(w, a, b, c, term);
    else whole.second(w, a, b, term);
    for (let i = 0; i < sum.length; i++) sum[i] += weight * term[i];
  }

  /** D⁴F[a, a, a, b] is a quarter of the slope at 0 of the quartic D⁴F[(a + s·b)⁴]. The unit of s makes s·b as long as a. */
  private addMixedFourth(weight: number, a: Float64Array, b: Float64Array): void {
    const { whole, w, origin, sum, term } = this;
    const [long, short] = [a, b].map((change) =>
      change.reduce(
        (most, value, j) => Math.max(most, Math.abs(value) / (Math.abs(w[j]) + Math.abs(origin[j]) || 1)),
        0,
      ),
    );
    if (short === 0) return;
    const [unit, mixed] = [long / short, this.directions[4]];
    for (const [offset, share] of SLOPE_OF_QUARTIC) {
      for (let j = 0; j < w.length; j++) mixed[j] = a[j] + offset * unit * b[j];
      whole.along?.(w, mixed, 4, term);
      for (let i = 0; i < sum.length; i++) sum[i] += (weight * share * term[i]) / (4 * unit);
    }
  }

  /** Writes T_f − f_y g_y⁻¹ T_g. */
  private finish(out: Float64Array): void {
    const { kept, unknowns, slopes, sum, w } = this;
    const response = this.solveFor(sum);
    for (let i = 0; i < this.n; i++) {
      out[i] = sum[kept[i]];
      for (let k = 0; k < unknowns.length; k++) out[i] += slopes[kept[i] * w.length + unknowns[k]] * response[k];
    }
  }
}

/** `whole` has the unknowns among its state, and the constraints in the place of their rates. */
export function eliminated(whole: System, sheet: Sheet): System {
  const dimension = whole.dimension - sheet.corrector.residuals.unknowns.length;
  if (dimension === 0)
    throw new InputError(
      'No differential equation is left beside the constraints, so the model can only be simulated.',
    );
  const elimination = new Elimination(whole, sheet);
  const { kept, w } = elimination;
  return {
    dimension,
    names: kept.map((at) => whole.names[at]),
    start: Float64Array.from(kept, (at) => whole.start[at]),
    derivativeError: whole.derivativeError,
    operations: whole.operations,
    variables: whole.variables,
    isSingularNear: (z, part) => elimination.isSingularNear(z, part),
    rhs: (z, f) => elimination.rhs(z, f),
    linearise: (z, f, jacobian) => elimination.linearise(z, f, jacobian),
    second: (z, u, v, out) => elimination.second(z, u, v, out),
    third: (z, u, v, x, out) => elimination.third(z, u, v, x, out),
    along: (z, u, order, out) => elimination.along(z, u, order, out),
    setScales: () => {},
    fullState: (z, out) => {
      elimination.moveTo(z);
      whole.fullState(w, out);
    },
  };
}
