// Two copies of a cycle, x′ = f(x) + ε·G(x, y) and y′ = f(y) + ε·G(y, x). To first order in ε, a copy whose partner
// leads by the part φ of a period runs faster by the factor 1 + ε·H(φ), and
//
//     H(φ) = (1/T) ∫ Z(t)·G(x(t), x(t + φT)) dt,       dφ/dt = ε·(H(−φ) − H(φ)) / T.
import { dot, findRoot, zeros } from '@bautin/linalg';
import { joinedBreaks, quadratureOn } from './piecewise.ts';
import type { Response } from './response.ts';
import type { Track } from './track.ts';

/** G, for the independent variables of a copy and of its partner. The answer is used at once. */
export type Coupling = (own: Float64Array, other: Float64Array) => Float64Array;

export interface AveragedCoupling {
  /** Rising from 0 to 1, and symmetric about 1/2. */
  readonly phase: number[];
  readonly H: number[];
  /** dφ/dt for ε = 1. */
  readonly drift: number[];
  /** The absolute error of H. */
  readonly error: number;
  /** The zeros of the drift, with its slope, which is 0 if it has no sign. None if the drift is 0 everywhere. */
  readonly locked: { phase: number; H: number; rate: number }[];
}

/** Lobatto's rule on [−1, 1] with 4 nodes, within Kronrod's with 7. Both have the ends, so they see any jump in G. */
const NODES = [-1, -Math.sqrt(2 / 3), -Math.sqrt(1 / 5), 0, Math.sqrt(1 / 5), Math.sqrt(2 / 3), 1];
const LOBATTO = [1, 0, 5, 0, 5, 0, 1].map((weight) => weight / 6);
const KRONROD = [77, 432, 625, 672, 625, 432, 77].map((weight) => weight / 1470);
/** A piece is halved until the two agree to this part of the whole integral of |Z·G|, and at most so often. */
const QUADRATURE_TOLERANCE = 1e-10;
const MOST_DEPTH = 30;
/** The relative error that this leaves in H, with a few jumps in G. */
const QUADRATURE_ERROR = 1e-9;
/** The size of that integral is the largest at these phases. */
const PROBES = [0, 0.13, 0.5, 0.79];
/** Half a period is first cut into this many steps. Each is halved while a chord misses H by a part of its range. */
const FIRST_STEPS = 50;
const CHORD_ERROR = 1e-3;
const MOST_STEPS = 600;
const NARROWEST_STEP = 1e-7;
/** A slope is a central difference over this part of the step of the grid there. */
const DIFFERENCE_STEP = 0.01;
/** A slope has a sign once it is this many times the error of the drift: a little more than 2π. */
const CLEAR_SLOPE = 10;
const ZERO_TOLERANCE = 1e-11;

type Integrand = (time: number) => number;

function integral(integrand: Integrand, from: number, to: number, tolerance: number, depth: number = 0): number {
  const [middle, half] = [(from + to) / 2, (to - from) / 2];
  let [rough, fine] = [0, 0];
  for (let k = 0; k < NODES.length; k++) {
    const value = half * integrand(middle + half * NODES[k]);
    rough += LOBATTO[k] * value;
    fine += KRONROD[k] * value;
  }
  if (depth === MOST_DEPTH || !(Math.abs(fine - rough) > tolerance)) return fine;
  return (
    integral(integrand, from, middle, tolerance, depth + 1) + integral(integrand, middle, to, tolerance, depth + 1)
  );
}

const wrapped = (time: number): number => time - Math.floor(time);

/** H, and the mean of |Z·G|. The pieces are those of both copies, so that neither one's spike is stepped over. */
function averaged({ orbit }: Track, { adjoint }: Response, coupling: Coupling): [(phase: number) => number, number] {
  const [own, other, response] = [0, 1, 2].map(() => zeros(orbit.mesh.n));
  const integrandAt =
    (phase: number): Integrand =>
    (time) =>
      dot(adjoint.at(time, response), coupling(orbit.at(time, own), orbit.at(wrapped(time + phase), other)));
  const breaksAt = (phase: number): Float64Array =>
    joinedBreaks(
      adjoint.breaks,
      orbit.breaks.map((time) => wrapped(time - phase)),
    );
  const sizes = PROBES.map((phase) => {
    const integrand = integrandAt(phase);
    return quadratureOn(breaksAt(phase)).reduce((sum, { time, weight }) => sum + weight * Math.abs(integrand(time)), 0);
  });
  const size = Math.max(...sizes);
  const H = (phase: number): number => {
    const [integrand, breaks] = [integrandAt(phase), breaksAt(phase)];
    const tolerance = QUADRATURE_TOLERANCE * size || Infinity;
    return breaks.subarray(1).reduce((sum, end, j) => sum + integral(integrand, breaks[j], end, tolerance), 0);
  };
  return [H, size];
}

/** H at a phase up to 1/2, and at minus that phase. */
interface Sample {
  readonly phase: number;
  readonly ahead: number;
  readonly behind: number;
}

/** Densest where H bends, as it does beside 0 for a relaxation oscillator. */
function samplesOf(sampleAt: (phase: number) => Sample, noise: number): Sample[] {
  const samples = Array.from({ length: FIRST_STEPS + 1 }, (_, k) => sampleAt(k / (2 * FIRST_STEPS)));
  const values = samples.flatMap(({ ahead, behind }) => [ahead, behind]);
  const slack = CHORD_ERROR * (Math.max(...values) - Math.min(...values)) + noise;
  const open = samples.slice(1).map((right, k) => [samples[k], right]);
  for (const [left, right] of open) {
    if (samples.length > MOST_STEPS || right.phase - left.phase < NARROWEST_STEP) break;
    const middle = sampleAt((left.phase + right.phase) / 2);
    samples.push(middle);
    const misses = (side: 'ahead' | 'behind'): boolean =>
      Math.abs(middle[side] - (left[side] + right[side]) / 2) > slack;
    if (misses('ahead') || misses('behind')) open.push([left, middle], [middle, right]);
  }
  return samples.sort((a, b) => a.phase - b.phase);
}

export function interactionOf(track: Track, response: Response, coupling: Coupling): AveragedCoupling {
  const [H, size] = averaged(track, response, coupling);
  const error = (response.error + QUADRATURE_ERROR) * size;
  const noise = (2 * error) / track.period;
  const sampleAt = (phase: number): Sample => {
    const ahead = H(phase);
    return { phase, ahead, behind: phase === 0 || phase === 0.5 ? ahead : H(-phase) };
  };
  const driftOf = ({ ahead, behind }: Sample): number => (behind - ahead) / track.period;
  const driftAt = (phase: number): number => driftOf(sampleAt(phase));
  const half = samplesOf(sampleAt, error);
  const signed = half.map((sample) => ({ x: sample.phase, y: driftOf(sample) })).filter(({ y }) => Math.abs(y) > noise);
  const inner = signed
    .slice(1)
    .flatMap((right, k) => (right.y * signed[k].y < 0 ? findRoot(driftAt, signed[k], right, ZERO_TOLERANCE).x : []));
  const lockedAt = (phase: number): AveragedCoupling['locked'][number] => {
    const next = Math.max(
      1,
      half.findIndex((sample) => sample.phase >= phase),
    );
    const step = DIFFERENCE_STEP * (half[next].phase - half[next - 1].phase);
    const rate = (driftAt(phase + step) - driftAt(phase - step)) / (2 * step);
    return { phase, H: H(phase), rate: Math.abs(rate) > CLEAR_SLOPE * noise ? rate : 0 };
  };
  const locked = signed.length === 0 ? [] : [0, ...inner, 0.5].map(lockedAt);
  const mirrored = half.slice(0, -1).reverse();
  const all = [
    ...half,
    ...mirrored.map(({ phase, ahead, behind }) => ({ phase: 1 - phase, ahead: behind, behind: ahead })),
  ];
  const images = locked.slice(1, -1).map((each) => ({ ...each, phase: 1 - each.phase }));
  return {
    phase: all.map(({ phase }) => phase),
    H: all.map(({ ahead }) => ahead + 0),
    drift: all.map(driftOf),
    error,
    locked: [...locked, ...images.reverse()],
  };
}
