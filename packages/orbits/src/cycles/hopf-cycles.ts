// Where a branch of cycles meets a Hopf point: starting from one, and arriving at one.
import { criticalPair, Expansion, type Hopf, hopfAt, specialPointNear } from '@bautin/bifurcations';
import { correct, normalTo, type Point, type Spectrum, spectrumOf, unlessFailed } from '@bautin/continuation';
import {
  type Complex,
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
import type { Scheme } from '../collocation/scheme.ts';
import { type Cycle, CycleCurve, type Family } from './cycle-curve.ts';

/** The part of the normal form's reach within which the first cycle is taken, and the last. */
const FIRST_RADIUS = 0.05;
const LAST_RADIUS = 0.12;
/** Below this part of the reach, a fold of cycles is too near to the Hopf point to be told from it. */
const LEAST_RADIUS = 2e-3;
/** A cycle this near to shrinking away, along the branch, starts the search for its Hopf point. */
const NEAR_REST = 0.15;

/** The radius |w| up to which the normal form holds, and the parameter moves by a modest part of its scale. */
function reachOf({ reach, bend, scales }: Hopf): number {
  return Math.min(1, reach || 1, Math.sqrt(scales[scales.length - 1] / Math.abs(bend)) || 1);
}

/** The radius |w| of a cycle near a Hopf point, from |2·Re(w·q)|² having the mean 2|w|². */
function radiusOf(hopf: Hopf, { u, solution: { mesh } }: Point<Cycle>): number {
  const swings = mesh.oscillation(u);
  const squares = tabulate(mesh.size, (e) => (swings[e] / hopf.scales[e % mesh.n]) ** 2);
  return Math.sqrt(mesh.mean(squares).reduce((sum, square) => sum + square, 0) / 2);
}

/** If a cycle lies where the normal form puts it, there is no fold between it and the Hopf point. */
function fitsNormalForm(hopf: Hopf, point: Point<Cycle>): boolean {
  const radius = radiusOf(hopf, point);
  const predicted = hopf.bend * radius ** 2;
  const actual = point.u[point.u.length - 1] - hopf.z[hopf.z.length - 1];
  return (
    radius < LEAST_RADIUS * reachOf(hopf) ||
    hopf.criticality === 'degenerate' ||
    Math.abs(actual - predicted) < 0.3 * Math.abs(predicted)
  );
}

/** The multipliers exp(λ·T) of the equilibrium, less one of the critical pair. */
function restingSpectrum(family: Family, hopf: Hopf): Spectrum | undefined {
  const modes = spectrumOf(family.system, new Expansion(family.system, hopf.z, hopf.scales).A)?.modes;
  const critical = modes && criticalPair(modes, hopf.omega);
  if (!critical) return undefined;
  const period = (2 * Math.PI) / hopf.omega;
  const partner = modes.find(({ re, im }) => re === critical.re && im === -critical.im);
  const others = modes
    .filter((mode) => mode !== critical && mode !== partner)
    .map(({ re, im }): Complex => ({ re: re * period, im: Math.atan2(Math.sin(im * period), Math.cos(im * period)) }));
  const all = [{ re: 0, im: 0 }, ...others].sort((a, b) => b.re - a.re);
  return { modes: all, noise: all.map(() => 1e-9) };
}

function restingUnknowns(mesh: Mesh, { z, omega }: Hopf): Float64Array {
  const values = tabulate(mesh.size, (e) => z[e % mesh.n]);
  return mesh.unknowns(values, [Math.log((2 * Math.PI) / omega), z[mesh.n]]);
}

/** The Hopf point as a cycle of no amplitude. The equations are singular there, so no test has a sign. */
function restingCycle(curve: CycleCurve, mesh: Mesh, hopf: Hopf, direction: Float64Array): Point<Cycle> {
  const solution = {
    curve,
    mesh,
    atRest: true,
    spectrum: restingSpectrum(curve.family, hopf),
    borderedDeterminant: Number.NaN,
    errors: zeros(mesh.intervals),
  };
  const tangent = normalised(curve.weights, direction);
  return { u: restingUnknowns(mesh, hopf), tangent, solution, correction: 0 };
}

/** The start of the branch of cycles that is born at a Hopf point. */
export function startAtHopf(
  hopf: Hopf,
  scheme: Scheme,
  family: Omit<Family, 'firstStep' | 'firstPeriod' | 'sizes'>,
): Point<Cycle> {
  const { q, scales } = hopf;
  const n = family.system.dimension;
  // A sine is resolved by this many intervals, with some to spare for its first harmonics.
  const intervals = 2 * Math.ceil(Math.max(3, 3 / (scheme.degree * family.tolerance ** (1 / (scheme.degree + 1))) / 2));
  const mesh = new Mesh(scheme, n, zeros(intervals).fill(1));
  // 2·Re(q·exp(2πi·t)): the cycle of radius 1.
  const wave = tabulate(mesh.periodAt + 2, (e) => {
    if (e >= mesh.size) return 0;
    const angle = 2 * Math.PI * mesh.timeOf(Math.floor(e / n));
    const i = e % n;
    return 2 * scales[i] * (q.re[i] * Math.cos(angle) - q.im[i] * Math.sin(angle));
  });
  const moduli = q.re.map((re, i) => Math.hypot(re, q.im[i]));
  const floors = moduli.map((modulus, i) => 2 * reachOf(hopf) * scales[i] * Math.max(modulus, 0.3 * maxAbs(moduli)));
  const discretisation = {
    mesh,
    floors,
    reference: restingUnknowns(mesh, hopf),
    shape: rescale(copyOf(wave), LEAST_RADIUS * reachOf(hopf)),
    allowedError: 100 * family.tolerance,
  };
  const startWith = (firstStep: number): Point<Cycle> =>
    restingCycle(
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
  for (let attempt = 0; attempt < 4; attempt++, step /= 3) {
    const first = unlessFailed(correct(curve, combine(u, step, tangent), normalTo(curve, tangent), step));
    if (first && fitsNormalForm(hopf, first)) break;
  }
  return startWith(step);
}

/** The Hopf point into which a shrinking cycle is about to vanish, as the last point of its branch. */
export function arrivalAtHopf(point: Point<Cycle>): Point<Cycle> | undefined {
  const { curve, mesh } = point.solution;
  const { family } = curve;
  if (curve.distanceToRest(point) > NEAR_REST) return undefined;
  const omega = (2 * Math.PI) / Math.exp(point.u[mesh.periodAt]);
  const centre = Float64Array.of(...mesh.mean(point.u), point.u[mesh.periodAt + 1]);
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
  if (!pair || Math.abs(pair.im - omega) > 0.05 * omega) return undefined;
  const hopf = hopfAt(family.system, found.point, pair.im, found.uncertainty);
  if (radiusOf(hopf, point) > LAST_RADIUS * reachOf(hopf) || !fitsNormalForm(hopf, point)) return undefined;
  return restingCycle(curve, mesh, hopf, rescale(mesh.oscillation(point.u), -1));
}
