// The eigenvalues of a band matrix that lie right of a line in the left half plane. Arnoldi's method finds them, but
// cannot tell whether it has them all. That is told by the zeros of det(A − s), with those found divided out, in a box
// that by Bendixson's theorem holds every eigenvalue right of the line.
import type { Complex } from '../hessenberg-qr.ts';
import { sumOverRow } from '../layout.ts';
import { EPSILON } from '../vectors.ts';
import { balanced } from './balance.ts';
import { InvariantSubspace } from './invariant-subspace.ts';
import type { Band } from './ordering.ts';
import { ShiftedBand } from './shifted.ts';
import { type Box, logDifference, minus, zerosIn } from './winding.ts';

export interface Rightmost {
  /** By falling real part; of a conjugate pair, the one above the axis first. */
  readonly values: Complex[];
  /** For each value, the distance within which the determinant confirms an eigenvalue. */
  readonly errors: number[];
  /** Every other eigenvalue has a real part below this. It is negative, or infinite if the search gave up. */
  readonly rest: number;
}

/** The search gives up on more eigenvalues than this right of the axis. */
const MOST_UNSTABLE = 60;
/** So many decaying modes are enough to see the next crossing come. */
const STABLE_WANTED = 6;
/** With more than this still to find, the line has been put into a cluster. */
const CROWD = 8;
/** Runs of Arnoldi's method for one matrix. */
const MOST_RUNS = 120;

/** A shift, and how many eigenvalues are expected near it. */
interface Lead {
  readonly shift: Complex;
  readonly count: number;
}

/** Gershgorin's bounds on the symmetric and the skew part, which bound the real and the imaginary parts. */
function boundsOf(band: Band, entries: Float64Array): { right: number; top: number; norm: number } {
  const { n, starts, columns, mirrors } = band;
  const [symmetric, skew] = [new Float64Array(n), new Float64Array(n)];
  let norm = 0;
  for (let i = 0; i < n; i++) {
    for (let e = starts[i]; e < starts[i + 1] && columns[e] < n; e++) {
      const j = columns[e];
      const across = mirrors[e] < 0 ? 0 : entries[mirrors[e]];
      symmetric[i] += j === i ? entries[e] : Math.abs(entries[e] + across) / 2;
      skew[i] += Math.abs(entries[e] - across) / 2;
      if (mirrors[e] >= 0) continue;
      symmetric[j] += Math.abs(entries[e]) / 2;
      skew[j] += Math.abs(entries[e]) / 2;
    }
    norm = Math.max(
      norm,
      sumOverRow(band, i, (e, j) => (j < n ? Math.abs(entries[e]) : 0)),
    );
  }
  const [right, top] = [symmetric, skew].map((sums) => sums.reduce((most, sum) => Math.max(most, sum), 0));
  return { right, top, norm };
}

/** The longer side is cut, off its middle since most eigenvalues lie toward the origin, and at no round number. */
function halves(box: Box): [Box, Box] {
  const { left, right, bottom, top } = box;
  const [re, im] = [left + 0.382 * (right - left), bottom + 0.382 * (top - bottom)];
  return right - left > top - bottom
    ? [
        { ...box, left: re },
        { ...box, right: re },
      ]
    : [
        { ...box, bottom: im },
        { ...box, top: im },
      ];
}

/** The search in one matrix. */
class Hunt {
  readonly subspace: InvariantSubspace;
  readonly bounds: ReturnType<typeof boundsOf>;
  readonly rounding: number;
  /** What each run has found. */
  readonly catches: Complex[][] = [];
  private readonly system: ShiftedBand;

  constructor(band: Band, entries: Float64Array, scales: Float64Array) {
    const matrix = balanced(band, entries, scales);
    this.bounds = boundsOf(band, matrix);
    this.rounding = 2 * EPSILON * this.bounds.norm;
    this.system = new ShiftedBand(band, matrix);
    this.subspace = new InvariantSubspace(band, matrix, this.system, this.bounds.norm);
  }

  run({ shift, count }: Lead, left: number): Complex[] {
    const found = this.subspace.extend(shift, left, count);
    this.catches.push(found);
    return found;
  }

  /** Whether all eigenvalues right of −depth could be found. It is not tried if more than `most` are missing. */
  exhaust(depth: number, most: number): boolean {
    const { right, top } = this.bounds;
    const margin = depth + 0.1 * Math.max(right, top);
    return this.clear({ left: -depth, right: right + margin, bottom: 0, top: top + margin }, depth, most);
  }

  /** Round an eigenvalue that is right to within the radius, the deflated determinant hardly changes. */
  errorOf({ re, im }: Complex): number {
    for (let radius = this.rounding; radius < this.bounds.norm; radius *= 4) {
      const change = logDifference(this.logarithm({ re: re + radius, im }), this.logarithm({ re: re - radius, im }));
      if (Math.hypot(change.re, change.im) < 1) return radius;
    }
    return this.bounds.norm;
  }

  private clear(box: Box, depth: number, most: number): boolean {
    const { left, right, bottom, top } = box;
    const firstStep = 1e-5 * Math.min(right - left, top - bottom, Math.max(left, depth, bottom));
    for (;;) {
      const count = zerosIn(box, (s) => this.logarithm(s), firstStep);
      if (count === 0) return true;
      if (count === undefined || count < 0 || count > most || this.catches.length > MOST_RUNS) return false;
      const shift = { re: (left + right) / 2, im: bottom && (bottom + top) / 2 };
      if (this.run({ shift, count }, -depth).length === 0)
        return halves(box).every((half) => this.clear(half, depth, most));
    }
  }

  private logarithm(s: Complex): Complex {
    let log = this.system.factor(s);
    for (const { re, im } of this.subspace.values) {
      log = minus(log, { re: Math.log(Math.hypot(re - s.re, im - s.im)), im: Math.atan2(im - s.im, re - s.re) });
    }
    return log;
  }
}

/** A shift amid some eigenvalues and a little to their right, so that none of them drowns the others. */
function leadTo(values: readonly Complex[], depth: number): Lead {
  const mean = (part: (value: Complex) => number): number =>
    values.reduce((sum, value) => sum + part(value), 0) / values.length;
  const [re, im] = [mean((value) => value.re), mean((value) => Math.abs(value.im))];
  const right = Math.max(...values.map((value) => value.re));
  return { shift: { re: right + 0.1 * Math.max(right - re, depth), im }, count: values.length };
}

/** For a series of similar matrices. It starts where the last one had its eigenvalues, but takes nothing on trust. */
export class RightmostSearch {
  private readonly band: Band;
  private leads: Lead[] = [];
  /** How far left of the axis the line is tried first. */
  private depth: number = Infinity;

  constructor(band: Band) {
    this.band = band;
  }

  /** `scales` are the sizes of the unknowns. Nothing if the matrix is not finite. */
  find(entries: Float64Array, scales: Float64Array): Rightmost | undefined {
    const hunt = new Hunt(this.band, entries, scales);
    const { subspace, bounds } = hunt;
    if (!Number.isFinite(bounds.norm ** 2)) return undefined;
    if (bounds.norm === 0) return { values: [], errors: [], rest: Infinity };
    const least = 300 * hunt.rounding;
    let depth = Math.min(this.depth, 2 * bounds.norm);
    const origin = { shift: { re: 1e-7 * bounds.norm, im: 0 }, count: STABLE_WANTED };
    for (const lead of this.leads.length > 0 ? this.leads : [origin]) hunt.run(lead, -depth);
    const stable = subspace.values.filter(({ re }) => re < -least).sort((a, b) => b.re - a.re);
    depth = Math.max(least, Math.min(depth, -1.05 * (stable[STABLE_WANTED - 1]?.re ?? -Infinity)));
    let complete = hunt.exhaust(depth, CROWD);
    const crowded = !complete;
    if (crowded && hunt.exhaust(least, MOST_UNSTABLE - (subspace.values.length - stable.length))) {
      complete = true;
      do depth = Math.max(least, depth / 4);
      while (depth > least && !hunt.exhaust(depth, CROWD));
    }
    const isWanted = ({ re }: Complex): boolean => re > (complete ? -depth : 0);
    this.depth = complete ? depth * (crowded ? 1.2 : 1.5) : depth;
    this.leads = hunt.catches
      .map((values) => values.filter(isWanted))
      .flatMap((values) => (values.length > 0 ? leadTo(values, depth) : []));
    const found = subspace.values.filter(isWanted).sort((a, b) => b.re - a.re || b.im - a.im);
    const errors = found.map(({ re, im }) => hunt.errorOf({ re, im: Math.abs(im) }));
    // Rounding can split a double real eigenvalue into a pair.
    const values = found.map(({ re, im }, k) => ({ re, im: Math.abs(im) > errors[k] ? im : 0 }));
    return { values, errors, rest: complete ? -depth : Infinity };
  }
}
