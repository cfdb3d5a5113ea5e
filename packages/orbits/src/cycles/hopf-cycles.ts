// Where a branch of cycles meets a Hopf point: starting from one, and arriving at one.
import { criticalPair, type Hopf, hopfAt, specialPointNear } from '@bautin/bifurcations';
import {
  correct,
  normalTo,
  type Point,
  type Spectrum,
  spectrumOfEquilibrium,
  unlessFailed,
} from '@bautin/continuation';
import {
  type Complex,
  type ComplexVector,
  combine,
  copyOf,
  maxAbs,
  normalised,
  rescale,
  tabulate,
  weightedNorm,
  zeros,
} from '@bautin/linalg';
import { Mesh } from '../collocation/mesh.ts';
import { evenCount, FEWEST_INTERVALS } from '../collocation/mesh-control.ts';
import type { Scheme } from '../collocation/scheme.ts';
import { parameterValues, periodOf } from './coordinates.ts';
import type { Family, UnstartedFamily } from './cycle-curve.ts';
import { type Cycle, CycleCurve } from './cycle-curve.ts';
import { projectOnMesh, repeatingCount } from './symmetric.ts';

/** The part of the normal form's reach within which the first cycle is taken, and the last. */
const FIRST_RADIUS = 0.05;
const LAST_RADIUS = 0.12;
/** Below this part of the reach, a fold of cycles is too near to the Hopf point to be told from it. */
const LEAST_RADIUS = 2e-3;
/** A cycle this near to shrinking away, along the branch, starts the search for its Hopf point. */
const NEAR_HOPF = 0.15;
/** A cycle fits the normal form if p − p₀ is within this part of bend·|w|². At a fold of the next order it is off by a half. */
const NORMAL_FORM_MISFIT = 0.3;
/** The Hopf point's frequency must be within this part of the cycle's, or it belongs to another pair. */
const FREQUENCY_MISFIT = 0.05;
/** Eigenvalues within this part of the frequency of each other are copies of one. */
const SAME_PAIR = 1e-6;
/** A first step whose cycle does not fit is divided by this, up to FIRST_STEP_TRIES times, which takes it below LEAST_RADIUS. */
const FIRST_STEP_DIVISOR = 3;
const FIRST_STEP_TRIES = 4;
/** A sine needs about SINE_INTERVALS / (m · tolerance^(1/(m+1))) intervals of degree m, with some to spare for its first harmonics. */
const SINE_INTERVALS = 3;
/** The first mesh is a guess, so the first step may end with this many times the tolerance. */
const FIRST_ERROR = 100;
/** A variable's least scale counts at least this part of the eigenvector's largest entry, since harmonics move all variables. */
const LEAST_PARTICIPATION = 0.3;
/** The noise of log μ = λ·T at a Hopf point, which is that of the point's own place. */
const EXPONENT_NOISE = 1e-9;

/** The radius |w| up to which the normal form holds, and the parameter moves by a modest part of its scale. */
function reachOf({ reach, bend, scales, q }: Hopf): number {
  const parameterScale = scales[q.re.length];
  return Math.min(1, reach || 1, Math.sqrt(parameterScale / Math.abs(bend)) || 1);
}

/** The radius |w| of a cycle near a Hopf point, from |2·Re(w·q)|² having the mean 2|w|². */
function radiusOf(hopf: Hopf, { u, solution: { mesh } }: Point<Cycle>): number {
  const deviations = mesh.oscillation(u);
  const squares = tabulate(mesh.size, (e) => (deviations[e] / hopf.scales[e % mesh.n]) ** 2);
  return Math.sqrt(mesh.mean(squares).reduce((sum, square) => sum + square, 0) / 2);
}

/** If a cycle lies where the normal form puts it, there is no fold between it and the Hopf point. */
function fitsNormalForm(hopf: Hopf, point: Point<Cycle>): boolean {
  const radius = radiusOf(hopf, point);
  const predicted = hopf.bend * radius ** 2;
  const actual = parameterValues(point)[0] - hopf.z[point.solution.mesh.n];
  return (
    radius < LEAST_RADIUS * reachOf(hopf) ||
    hopf.criticality === 'degenerate' ||
    Math.abs(actual - predicted) < NORMAL_FORM_MISFIT * Math.abs(predicted)
  );
}

/** The multipliers exp(λ·T) of the equilibrium, less one of the critical pair. */
function spectrumAtHopf(family: Family, hopf: Hopf): Spectrum | undefined {
  const { modes, rest } = spectrumOfEquilibrium(family.system, hopf.z, hopf.scales) ?? {};
  const critical = modes && criticalPair(modes, hopf.omega);
  if (!modes || !critical) return undefined;
  const period = (2 * Math.PI) / hopf.omega;
  const partner = modes.find(({ re, im }) => re === critical.re && im === -critical.im);
  const others = modes
    .filter((mode) => mode !== critical && mode !== partner)
    .map(({ re, im }): Complex => ({ re: re * period, im: Math.atan2(Math.sin(im * period), Math.cos(im * period)) }));
  const all = [{ re: 0, im: 0 }, ...others].sort((a, b) => b.re - a.re);
  return { modes: all, noise: all.map(() => EXPONENT_NOISE), ...(rest !== undefined && { rest: rest * period }) };
}

function unknownsAtHopf(mesh: Mesh, { z, omega }: Hopf): Float64Array {
  const values = tabulate(mesh.size, (e) => z[e % mesh.n]);
  return mesh.unknowns(values, [Math.log((2 * Math.PI) / omega), z[mesh.n]]);
}

/** The Hopf point as a cycle of no amplitude. The equations are singular there, so no test has a sign. */
function cycleAtHopf(curve: CycleCurve, mesh: Mesh, hopf: Hopf, direction: Float64Array): Point<Cycle> {
  const solution = {
    curve,
    mesh,
    atRest: true,
    spectrum: spectrumAtHopf(curve.family, hopf),
    borderedDeterminant: Number.NaN,
    errors: zeros(mesh.intervals),
  };
  const tangent = normalised(curve.weights, direction);
  return { u: unknownsAtHopf(mesh, hopf), tangent, solution, correction: 0 };
}

/** The start of the branch of cycles that is born at a Hopf point. */
export function startAtHopf(hopf: Hopf, scheme: Scheme, family: UnstartedFamily): Point<Cycle> {
  const { q, scales } = hopf;
  const n = family.system.dimension;
  const intervals = evenCount(
    Math.max(FEWEST_INTERVALS, SINE_INTERVALS / (scheme.degree * family.tolerance ** (1 / (scheme.degree + 1)))),
  );
  const mesh = new Mesh(scheme, n, zeros(repeatingCount(family.subspace, intervals)).fill(1));
  // 2·Re(q·exp(2πi·t)): the cycle of radius 1.
  const wave = tabulate(mesh.parametersAt + family.ranges.length, (e) => {
    if (e >= mesh.size) return 0;
    const angle = 2 * Math.PI * mesh.timeOf(Math.floor(e / n));
    const i = e % n;
    return 2 * scales[i] * (q.re[i] * Math.cos(angle) - q.im[i] * Math.sin(angle));
  });
  if (family.subspace) projectOnMesh(family.subspace, mesh, wave);
  const moduli = q.re.map((re, i) => Math.hypot(re, q.im[i]));
  const floors = moduli.map(
    (modulus, i) => 2 * reachOf(hopf) * scales[i] * Math.max(modulus, LEAST_PARTICIPATION * maxAbs(moduli)),
  );
  const discretisation = {
    mesh,
    floors,
    reference: unknownsAtHopf(mesh, hopf),
    shape: rescale(copyOf(wave), LEAST_RADIUS * reachOf(hopf)),
    allowedError: FIRST_ERROR * family.tolerance,
  };
  const startWith = (firstStep: number): Point<Cycle> =>
    cycleAtHopf(
      new CycleCurve(
        { ...family, firstStep, firstPeriod: (2 * Math.PI) / hopf.omega, sizes: scales.slice(0, n) },
        discretisation,
      ),
      mesh,
      hopf,
      wave,
    );
  const {
    u,
    tangent,
    solution: { curve },
  } = startWith(0);
  let step = FIRST_RADIUS * reachOf(hopf) * weightedNorm(curve.weights, wave);
  for (let attempt = 0; attempt < FIRST_STEP_TRIES; attempt++, step /= FIRST_STEP_DIVISOR) {
    const first = unlessFailed(correct(curve, combine(u, step, tangent), normalTo(curve, tangent), step));
    if (first && fitsNormalForm(hopf, first)) break;
  }
  return startWith(step);
}

/** Up to a factor, in scaled variables. At a multiple Hopf point it tells to which eigenvector the cycle shrinks. */
function firstHarmonic({ u, solution: { mesh } }: Point<Cycle>, scales: Float64Array): ComplexVector {
  const deviations = mesh.oscillation(u);
  const [re, im] = [0, Math.PI / 2].map((lag) => {
    const wave = (e: number): number => Math.cos(2 * Math.PI * mesh.timeOf(Math.floor(e / mesh.n)) + lag);
    return mesh.mean(tabulate(mesh.size, (e) => (deviations[e] * wave(e)) / scales[e % mesh.n]));
  });
  return { re, im };
}

/** The Hopf point into which a shrinking cycle is about to vanish, as the last point of its branch. */
export function arrivalAtHopf(point: Point<Cycle>): Point<Cycle> | undefined {
  const { curve, mesh } = point.solution;
  const { family } = curve;
  if (curve.distanceToHopf(point) > NEAR_HOPF) return undefined;
  const omega = (2 * Math.PI) / periodOf(point);
  const centre = mesh.withParameters(point.u, mesh.mean(point.u));
  const sizes = curve.scales.slice(0, mesh.n).map((scale, i) => Math.max(scale, Math.abs(centre[i])));
  const found = specialPointNear(
    family.system,
    centre,
    sizes,
    family.ranges[0],
    family.work,
    ({ solution }) => criticalPair(solution.spectrum.modes, omega)?.re ?? Number.NaN,
  );
  const pair = found && criticalPair(found.point.solution.spectrum.modes, omega);
  if (!pair || Math.abs(pair.im - omega) > FREQUENCY_MISFIT * omega) return undefined;
  const { spectrum, scales } = found.point.solution;
  const copies = spectrum.modes.filter(({ re, im }) => Math.hypot(re - pair.re, im - pair.im) < SAME_PAIR * omega);
  const axis = copies.length > 1 ? firstHarmonic(point, scales) : undefined;
  const hopf = hopfAt(family.system, found.point, pair.im, found.uncertainty, axis);
  if (radiusOf(hopf, point) > LAST_RADIUS * reachOf(hopf) || !fitsNormalForm(hopf, point)) return undefined;
  return cycleAtHopf(curve, mesh, hopf, rescale(mesh.oscillation(point.u), -1));
}
