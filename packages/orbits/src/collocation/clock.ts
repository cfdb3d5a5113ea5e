// A mesh that is held in time, for equations in which time runs. The parameters decide some times, the anchors: the two
// ends, and the jumps of a stimulus between them. Each anchor has a knot, and every other knot keeps its part of the way
// between two anchors. So the durations are functions of the parameters, and no interval has a jump inside it.
import { tabulate, zeros } from '@bautin/linalg';
import type { Mesh } from './mesh.ts';

/** Rising times from 0, at z = (x, p). They depend on p alone. */
export type Anchors = (z: Float64Array) => readonly number[];

/** A knot is at an anchor if they differ by this part of the shorter interval beside it. */
const AT_ANCHOR = 1e-3;
/** Times are exact to rounding, so central differences over this part of a parameter's scale have ten digits. */
const DIFFERENCE_STEP = 1e-6;

/** A knot of its own at each of these parts of the whole time; -1 where there is none. */
function knotsAt({ knots, widths }: Mesh, parts: readonly number[]): number[] {
  let last = -1;
  return parts.map((part) => {
    const isAt = (knot: number, j: number): boolean =>
      j > last && Math.abs(knot - part) <= AT_ANCHOR * Math.min(widths[j - 1] ?? 1, widths[j] ?? 1);
    last = knots.findIndex(isAt);
    return last;
  });
}

function partsOf(anchors: readonly number[]): number[] {
  return anchors.map((time) => time / anchors[anchors.length - 1]);
}

/** The mesh itself if it has a knot at each anchor, and else one that has, with intervals no longer than its own. */
export function anchored(mesh: Mesh, anchors: readonly number[]): Mesh {
  const parts = partsOf(anchors);
  if (!knotsAt(mesh, parts).includes(-1)) return mesh;
  const { knots, widths, intervals } = mesh;
  // The number of intervals up to a time, as a continuous function, and its inverse.
  const counts = parts.map((part) => {
    const j = Math.min(
      intervals - 1,
      knots.findLastIndex((knot) => knot <= part),
    );
    return j + (part - knots[j]) / widths[j];
  });
  const partAt = (count: number): number => {
    const j = Math.min(intervals - 1, Math.floor(count));
    return knots[j] + (count - j) * widths[j];
  };
  const finer = counts.slice(1).flatMap((end, a) => {
    const pieces = Math.max(1, Math.ceil(end - counts[a] - AT_ANCHOR));
    const step = (end - counts[a]) / pieces;
    return Array.from({ length: pieces }, (_, k) => partAt(counts[a] + (k + 1) * step) - partAt(counts[a] + k * step));
  });
  return mesh.withWidths(Float64Array.from(finer));
}

/**
 * The mesh to go on with: the `better` one if there is one, with a knot at each anchor. A mesh that `isGood` is kept if
 * those knots use up what the better one saves.
 */
export function nextAnchored(mesh: Mesh, anchors: readonly number[], better: Mesh | undefined, isGood: boolean): Mesh {
  const [own, other] = [anchored(mesh, anchors), better && anchored(better, anchors)];
  return other && !(isGood && other.intervals >= own.intervals) ? other : own;
}

export class Clock {
  private readonly anchors: Anchors;
  private readonly mesh: Mesh;
  private readonly scales: Float64Array;
  /** The knot of each anchor, or -1. */
  private readonly held: number[];
  private last: { z: Float64Array; times: Float64Array; slopes?: Float64Array[] } | undefined;

  /** `mesh` is as it lies at the parameters of `reference`. `scales` are those of z. */
  constructor(anchors: Anchors, mesh: Mesh, reference: Float64Array, scales: Float64Array) {
    this.anchors = anchors;
    this.mesh = mesh;
    this.scales = scales;
    this.held = knotsAt(mesh, partsOf(anchors(mesh.withParameters(reference, reference))));
  }

  /** The time of each knot and of the end, at the parameters of `u`. */
  times(u: Float64Array): Float64Array {
    return this.at(u).times;
  }

  /** For each parameter, the derivative of `times`. */
  slopes(u: Float64Array): readonly Float64Array[] {
    const last = this.at(u);
    const { n } = this.mesh;
    last.slopes ??= Array.from(last.z.subarray(n), (value, k) => {
      const step = DIFFERENCE_STEP * this.scales[n + k];
      const sides = [step, -step].map((change) => this.anchors(last.z.with(n + k, value + change)));
      const isAlike = sides[0].length === sides[1].length;
      const [ahead, behind] = sides.map((anchors) => this.timesFor(anchors, isAlike));
      return tabulate(ahead.length, (j) => (ahead[j] - behind[j]) / (2 * step));
    });
    return last.slopes;
  }

  private at(u: Float64Array): NonNullable<Clock['last']> {
    const { n, parametersAt } = this.mesh;
    if (this.last?.z.every((value, i) => i < n || value === u[parametersAt + i - n])) return this.last;
    const z = this.mesh.withParameters(u, u);
    this.last = { z, times: this.timesFor(this.anchors(z), true) };
    return this.last;
  }

  /** Where jumps have appeared or merged, only the ends are held, until the next mesh is made. */
  private timesFor(anchors: readonly number[], mayHold: boolean): Float64Array {
    const { knots, intervals } = this.mesh;
    const holds = mayHold && anchors.length === this.held.length && !this.held.includes(-1);
    const held = holds ? this.held : [0, intervals];
    const at = holds ? anchors : [0, anchors[anchors.length - 1]];
    const times = zeros(intervals + 1);
    for (let a = 1; a < held.length; a++) {
      const [from, to] = [held[a - 1], held[a]];
      const pace = (at[a] - at[a - 1]) / (knots[to] - knots[from]);
      for (let j = from + 1; j < to; j++) times[j] = at[a - 1] + pace * (knots[j] - knots[from]);
      times[to] = at[a];
    }
    return times;
  }
}
