// The periodic normal forms of a doubling and a torus point: Kuznetsov, Govaerts, Doedel and Dhooge, SIAM J. Numer.
// Anal. 43 (2005). With the multiplier μ = exp(iθ), and B and C the second and third derivatives of f along the cycle,
//
//     v′ = J v,                        v(T) = μ v(0)
//     h′ = J h + B(v, v̄) − b f,        h(T) = h(0)
//     k′ = J k + B(v, v),              k(T) = μ² k(0)
//
// where b is the change of pace that makes h periodic, and 0 in a forced system. The amplitude obeys ξ′ = c ξ |ξ|², with
//
//     doubling    x = x₀ + ξ v + …           6c = ⟨w, C(v, v, v) + 3B(v, h) − 3b v′⟩
//     torus       x = x₀ + 2 Re ξ v + …      2c = ⟨w, C(v, v, v̄) + 2B(v, h) − 2b v′ + B(v̄, k)⟩
//
// for the adjoint solution w with ⟨w, v⟩ = 1. Each is a boundary-value problem, so no error grows round the cycle.
// The terms in b are those of a constant pace in `transversal-terms.ts`, and are computed as part of B.
import { addScaled, type Complex, copyOf, dot, zeros } from '@bautin/linalg';
import { ClosedLinks } from '../floquet/closed-links.ts';
import type { Field, PeriodicExpansion } from './periodic-expansion.ts';
import { acrossFlow, addProduct, conjugate, secondOf } from './transversal-terms.ts';

export interface Cubic {
  /** Re c, for a v whose mean square over the period is 1 in the model's units. */
  readonly value: number;
  /** The sum of the sizes of its terms. */
  readonly size: number;
  /** The relative amount by which the mesh misses what is known exactly. */
  readonly defect: number;
  /** As `defect`, for the continuity of the second derivatives. It costs half as much again. */
  roughness(): number;
}

/** Terms that all vanish, as for a mode that is linear, are taken to have this size in scaled variables, per period. */
const LEAST_SIZE = 1e-6;

function lengthOf(v: Float64Array): number {
  return Math.sqrt(dot(v, v));
}

/** The values at the knots, `width` to each, from those at the ends of the intervals before them. */
function knotsAfter(ends: Float64Array, width: number): Float64Array {
  const knots = zeros(ends.length);
  knots.set(ends.subarray(-width));
  knots.set(ends.subarray(0, -width), width);
  return knots;
}

/** The critical mode v, and projection on it. */
class CriticalMode {
  readonly v: Field;
  /** The distance of the mesh's own multiplier from μ. */
  readonly miss: number;
  private readonly expansion: PeriodicExpansion;
  private readonly angle: number;
  private readonly closed: ClosedLinks;
  /** w·v, which is the same at each knot. */
  private readonly overlap: Complex;

  constructor(expansion: PeriodicExpansion, angle: number) {
    const { n, intervals, size } = expansion.mesh;
    const copies = angle === Math.PI ? 1 : 2;
    this.expansion = expansion;
    this.angle = angle;
    this.closed = new ClosedLinks(n, intervals, copies);
    this.closed.findBorders(expansion, angle);
    const solved = this.closed.solve(expansion, angle);
    const [knots, width] = [solved.subarray(0, -copies), copies * n];
    // Row j of w goes with knot j + 1.
    const [re, im = 0] = this.closed.left.map(
      (w) => (dot(knots.subarray(width), w) + dot(knots.subarray(0, width), w.subarray(-width))) / intervals,
    );
    this.overlap = { re, im };
    this.miss = lengthOf(solved.subarray(-copies)) / Math.hypot(re, im);
    this.v = expansion.expand(knots, copies === 1 ? [zeros(size)] : [zeros(size), zeros(size)]);
  }

  /** ⟨w, g⟩ from the gains of g, and the sum of the sizes of its terms. */
  project(gains: Float64Array): Complex & { size: number } {
    const { left, chain } = this.closed;
    const { overlap, expansion } = this;
    const rows = this.closed.rowsOf(gains, this.angle);
    const [re, im = 0] = left.map((w) => dot(w, rows));
    let size = 0;
    const [[w], { n }] = [left, expansion.mesh];
    for (let at = 0; at < gains.length; at += chain.n) {
      for (let e = at; e < at + n; e++) {
        size +=
          chain.n === n
            ? Math.abs(w[e] * rows[e])
            : Math.sqrt((w[e] ** 2 + w[e + n] ** 2) * (rows[e] ** 2 + rows[e + n] ** 2));
      }
    }
    const modulus = Math.hypot(overlap.re, overlap.im);
    const divisor = modulus ** 2 * expansion.period;
    return {
      re: (re * overlap.re + im * overlap.im) / divisor,
      im: (im * overlap.re - re * overlap.im) / divisor,
      size: (size * modulus) / divisor,
    };
  }

  /**
   * y = v′ solves y′ = J y + B(f, v). How far it misses that, interval by interval, tests the mesh on a term like those
   * of c. It misses too where f has a corner on the cycle, of which B and C know nothing.
   */
  imbalance(): number {
    const { expansion, v, closed } = this;
    const ends = expansion.endsOf(expansion.rate(v));
    const { stages, gains } = expansion.drive(expansion.form([expansion.flow], v));
    const beyond = copyOf(ends);
    if (expansion.hasBreaks) expansion.addJumps(v, beyond);
    const knots = knotsAfter(closed.rowsOf(beyond, this.angle).subarray(0, ends.length), closed.chain.n);
    const misses = addScaled(expansion.endsOf(expansion.expand(knots, stages)), -1, ends);
    return this.project(misses).size / (this.project(gains).size + expansion.period ** -2);
  }

  /** The part of the change in B(v, v̄) along the cycle that C does not account for. It is large where B jumps. */
  roughness(): number {
    const { expansion, v } = this;
    const { n, stride, size } = expansion.mesh;
    const mirror = conjugate(v);
    const [square] = expansion.form(v, mirror);
    const [rate] = expansion.form([expansion.flow], v, mirror);
    addScaled(rate, 2, expansion.form(expansion.rate(v), mirror)[0]);
    const misses = expansion.integralsOf(rate);
    for (let end = stride - n; end < size; end += stride)
      for (let e = end; e < end + n; e++) misses[e] -= square[e] - square[(e + size - stride) % size];
    const whole = expansion.integralsOf(
      rate.map((entry, e) => Math.abs(entry) + Math.abs(square[e]) / expansion.period),
    );
    const sizeOf = (part: Float64Array): number =>
      this.project(expansion.endsOf(v.length === 1 ? [part] : [part, zeros(size)])).size;
    return sizeOf(misses) / (sizeOf(whole) + LEAST_SIZE / expansion.period ** 2);
  }

  meanSquare(): number {
    const { mesh } = this.expansion;
    let sum = 0;
    for (const part of this.v) for (const mean of mesh.mean(part.map((entry) => entry * entry))) sum += mean;
    return sum;
  }
}

/** The solution of y′ = J y + g with y(T) = exp(i·angle) y(0), where that factor is no multiplier. */
function closedResponse(expansion: PeriodicExpansion, g: Field, angle: number): Field {
  const { n, intervals } = expansion.mesh;
  const { stages, gains } = expansion.drive(g);
  const closed = new ClosedLinks(n, intervals, g.length === 1 ? 1 : 2);
  closed.useNoBorders();
  closed.solve(expansion, angle);
  return expansion.expand(closed.respond(gains, angle), stages);
}

/** h and b, and the logarithm of the mesh's trivial multiplier. The borders fix the phase of h, and solve for b. */
function meanResponse(expansion: PeriodicExpansion, g: Field): { h: Field; pace: number; miss: number } {
  if (expansion.isForced) return { h: closedResponse(expansion, g, 0), pace: 0, miss: 0 };
  const { n, intervals } = expansion.mesh;
  const [own, along] = [expansion.drive(g), expansion.drive([expansion.flow])];
  const flow = knotsAfter(expansion.endsOf([expansion.flow]), n);
  const length = lengthOf(along.gains);
  const closed = new ClosedLinks(n, intervals, 1);
  closed.useBorders(copyOf(flow), along.gains);
  const miss = Math.abs((closed.solve(expansion, 0)[intervals * n] * lengthOf(flow) * expansion.period) / length);
  const solved = closed.respond(own.gains, 0);
  const pace = -solved[intervals * n] / length;
  addScaled(own.stages[0], -pace, along.stages[0]);
  return { h: expansion.expand(solved, own.stages), pace, miss };
}

/** At a cycle with the multiplier exp(i·angle); for a doubling the angle is exactly `Math.PI`. Not finite at a pole. */
export function cubicOf(expansion: PeriodicExpansion, angle: number): Cubic {
  const mode = new CriticalMode(expansion, angle);
  const v = acrossFlow(expansion, mode.v, angle);
  const isFlip = angle === Math.PI;
  const mirror = isFlip ? v : { x: conjugate(v.x), pace: conjugate(v.pace) };
  const mixed = expansion.form(v.x, mirror.x);
  const square = isFlip ? mixed : expansion.form(v.x, v.x);
  const { h, pace, miss } = meanResponse(expansion, secondOf(expansion, v, mirror, mixed).slice(0, 1));
  const third = addProduct(addProduct(expansion.form(v.x, v.x, mirror.x), 2, v.pace, mixed), 1, mirror.pace, square);
  const terms: [weight: number, g: Field][] = [
    [isFlip ? 1 / 6 : 1 / 2, third],
    [isFlip ? 1 / 2 : 1, secondOf(expansion, v, acrossFlow(expansion, h, 0, -pace))],
  ];
  if (!isFlip) {
    const k = closedResponse(expansion, secondOf(expansion, v, v, square), 2 * angle);
    terms.push([1 / 2, secondOf(expansion, mirror, acrossFlow(expansion, k, 2 * angle))]);
  }
  // The squares of v's scaled values at the knots add up to 1.
  let [value, size] = [0, LEAST_SIZE / (expansion.mesh.intervals * expansion.period)];
  for (const [weight, g] of terms) {
    const term = mode.project(expansion.drive(g).gains);
    value += weight * term.re;
    size += Math.abs(weight) * term.size;
  }
  const norm = mode.meanSquare();
  return {
    value: value / norm,
    size: size / norm,
    defect: mode.miss + miss + mode.imbalance(),
    roughness: () => (expansion.hasBreaks ? 0 : mode.roughness()),
  };
}
