// Where a connecting orbit is cut off. An end at the distance d from its equilibrium misses the true manifold by about
// d², across the subspace. Toward the middle of the orbit that error decays at the rate μ of the nearest eigenvalue
// outside the subspace. So after a time τ beside the equilibrium it has moved the parameters by about d²·exp(−μτ).
import { dot, maxAbs, tabulate, zeros } from '@bautin/linalg';
import type { OnMesh } from '../boundary/problem.ts';
import { type Connecting, isToSaddleNode } from './problem.ts';
import { modeAt, offsetOf, type Rest } from './rest.ts';

/** d² may be this part of the tolerance. It costs little, since d falls exponentially and the intervals there are long. */
const TRUNCATION = 1e-5;
/**
 * d may be greater by exp(DECAY_CREDIT · μτ). Half of μτ would leave the estimate as it is, and half of that is taken.
 * It matters at and beside a saddle-node, where d falls only as 1/τ.
 */
const DECAY_CREDIT = 1 / 4;
/** As parts of the greatest distance: τ begins at the first, and an end is never further than the second. */
const BESIDE = 0.2;
const FURTHEST = 1e-2;
/** As parts of the distance allowed: a tail is fitted to the first, and is left alone down to the second. */
const AIM = 0.3;
const WASTEFUL = 1e-2;
/** In one change a tail falls by at most this many e-folds, over which an exponential is still a fair guess. */
const MOST_FOLDS = 4;
/** Those of a refined tail. Its error falls by exp(−4) or more, so that the change measures the error. */
const REFINED_FOLDS = 2;
/** One change adds up to this many intervals, and more only so that none has more radians of a spiral. The control of the mesh does the rest. */
const MOST_ADDED = 8;
const MOST_RADIANS = 2;

/** What is done at one end: so many intervals are dropped, or these durations added, over which d falls at `rate`. */
export interface TailChange {
  readonly dropped: number;
  readonly added: readonly number[];
  readonly rate: number;
}

/** At each knot, from the end inward: d, and the time from that end. */
function knotsFrom({ mesh, u }: OnMesh, rest: Rest, end: number): { distances: number[]; times: number[] } {
  const { intervals, stride, knots } = mesh;
  const order = Array.from(knots, (_, k) => (end ? intervals - k : k));
  const all = order.map((j) => maxAbs(offsetOf(rest, j < intervals ? u.subarray(j * stride) : mesh.endOf(u))));
  const greatest = Math.max(...all);
  return {
    distances: all.map((distance) => distance / greatest),
    times: order.map((j) => mesh.period(u) * Math.abs(knots[j] - end)),
  };
}

/** `end` is 0 for the tail that leaves, and 1 for that which arrives. A `refined` tail is always lengthened. */
export function tailChange(family: Connecting, orbit: OnMesh, rest: Rest, end: number, refined: boolean): TailChange {
  const subspace = family.subspaces[end];
  const { distances, times } = knotsFrom(orbit, rest, end);
  const stay = times[Math.max(1, distances.findIndex((distance) => distance > BESIDE) - 1)];
  const rateAt = (place: number): number => Math.abs(modeAt(rest, subspace, place)?.re ?? Infinity);
  // Whether the orbit to a saddle-node is central shows only once the strong directions have decayed too.
  const across = Math.min(rateAt(-1), isToSaddleNode(family) ? rateAt(1) : Infinity);
  // On a circle there is no other direction, and so no error.
  const deep = across === Infinity && isToSaddleNode(family) ? FURTHEST : Math.sqrt(TRUNCATION * family.tolerance);
  const credit = across < Infinity ? DECAY_CREDIT * across : 0;
  const excess = (k: number): number => distances[k] / Math.min(FURTHEST, deep * Math.exp(credit * (stay - times[k])));
  const rate = Math.max(rateAt(0), 1 / stay);
  if (!refined && excess(0) <= 1) {
    const dropped = excess(0) < WASTEFUL ? distances.findIndex((_, k) => excess(k) > AIM) - 1 : 0;
    return { dropped, added: [], rate };
  }
  const toFurthest = Math.log(distances[0] / (AIM * FURTHEST)) / rate;
  const toDeep = (Math.log(distances[0] / (AIM * deep)) - credit * stay) / (rate + credit);
  const needed = Math.min(MOST_FOLDS / rate, Math.max(0, toFurthest, toDeep));
  const time = needed + (refined ? REFINED_FOLDS / (rate + credit) : 0);
  const radians = time * Math.abs(modeAt(rest, subspace, 0)?.im ?? 0);
  const count = Math.ceil(Math.max(Math.min(MOST_ADDED, time / times[1]), radians / MOST_RADIANS));
  return { dropped: 0, added: new Array(count).fill(time / count), rate };
}

/** The orbit with other tails, and the way there for a change of its unknowns. Nothing if they stay as they are. */
export function withTails(
  family: Connecting,
  orbit: OnMesh,
  rests: readonly Rest[],
  refined: boolean = false,
): (OnMesh & { isLonger: boolean; direction(v: Float64Array): Float64Array }) | undefined {
  const { mesh: source } = orbit;
  const { n, stride } = source;
  const [left, right] = rests.map((rest, end) => tailChange(family, orbit, rest, end, refined));
  if ([left, right].every(({ dropped, added }) => dropped + added.length === 0)) return undefined;
  const [first, last] = [left.dropped, source.intervals - right.dropped];
  const kept = tabulate(last - first, (j) => source.duration(orbit.u, first + j));
  const durations = Float64Array.of(...left.added, ...kept, ...right.added);
  const length = durations.reduce((sum, duration) => sum + duration);
  const mesh = source.withWidths(durations);
  const [begins, ends] = [left.added.length, left.added.length + kept.length];
  /** `limits` are what the two tails decay to. */
  const extended = (values: Float64Array, limits: readonly Float64Array[]): Float64Array => {
    const out = zeros(mesh.parametersAt + values.length - source.parametersAt);
    out.set(values.subarray(first * stride, last * stride), begins * stride);
    out.set(source.parameters(values), mesh.parametersAt);
    out.set(values.subarray(source.size + first, source.size + last), mesh.size + begins);
    out[mesh.periodAt] = dot(mesh.widths, out.subarray(mesh.size));
    const tips = [values, source.endOf(values)];
    for (let at = 0; at < mesh.size; at += n) {
      const end = at < begins * stride ? 0 : 1;
      if (end && at < ends * stride) continue;
      const time = length * Math.abs(mesh.timeOf(at / n) - mesh.knots[end ? ends : begins]);
      const decay = Math.exp(-(end ? right : left).rate * time);
      for (let i = 0; i < n; i++) out[at + i] = limits[end][i] + decay * (tips[end][i] - limits[end][i]);
    }
    return out;
  };
  const values = extended(
    orbit.u,
    rests.map(({ z }) => z),
  );
  return {
    mesh,
    isLonger: durations.length > kept.length,
    u: mesh.unknowns(values, [Math.log(length), ...source.parameters(orbit.u)]),
    direction: (v) => extended(v, [source.parameters(v), source.parameters(v).subarray(family.turns ? 0 : n)]),
  };
}
