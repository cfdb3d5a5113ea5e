// The derivatives of a point of equilibria, or of the iterate of a map.
import {
  bautinCondition,
  bogdanovTakensConditions,
  type Condition,
  closestPair,
  cuspCondition,
  Expansion,
  eigenvalueCondition,
  FLIP,
  foldCondition,
  generalisedFlipCondition,
  hopfCondition,
  type Motion,
  motionOf,
  motionOfBranchPoint,
  nodeFocusCondition,
} from '@bautin/bifurcations';
import { parameterScale, spectrumOf, spectrumOfEquilibrium } from '@bautin/continuation';
import { entryOf, fullState, iterateOf, type System } from '@bautin/equations';
import { type Complex, combine, genericVector, maxAbs, product, resized } from '@bautin/linalg';
import { type SolvedPoint, sizesAt } from '../saved/solve-again.ts';
import { STATES, type Target } from './target.ts';
import type { Derivative, Derivatives } from './variations.ts';

/** The error is the change when the point is moved by its own error, which is taken to be at least this part of the scales. */
const LEAST_SHIFT = 1e-13;
/** One shift in a direction of no special kind can understate the change by about this factor. */
const SAFETY = 10;

interface Known {
  /** The eigenvalues, or the rightmost of them. */
  modes(): readonly Complex[];
  readonly omega: number | undefined;
  /** For a central difference, in the scales. */
  readonly step: number;
}

/** The frequencies of the pairs, those first that are nearest to the imaginary axis for their size. */
function frequenciesOf({ modes }: Known): number[] {
  const damping = ({ re, im }: Complex): number => Math.abs(re / im);
  const pairs = modes().filter(({ im }) => im > 0);
  return pairs.sort((a, b) => damping(a) - damping(b)).map(({ im }) => im);
}

const omegaOf = (known: Known): number => known.omega ?? frequenciesOf(known)[0];

const CONDITIONS: Readonly<Record<string, (at: Expansion, known: Known) => Condition[]>> = {
  equilibrium: () => [],
  LP: (at) => [foldCondition(at)],
  HB: (at, known) => [hopfCondition(at, omegaOf(known))],
  NF: (at) => {
    const spectrum = spectrumOf(at.system, at.A);
    return [nodeFocusCondition(at, (spectrum && closestPair(spectrum)?.mean) ?? Number.NaN)];
  },
  CP: (at, { step }) => [foldCondition(at), cuspCondition(at, step)],
  BT: (at) => bogdanovTakensConditions(at),
  GH: (at, known) => [hopfCondition(at, omegaOf(known)), bautinCondition(omegaOf(known), known.step)],
  ZH: (at, known) => [foldCondition(at), hopfCondition(at, omegaOf(known))],
  HH: (at, known) => [0, 1].map((k) => hopfCondition(at, frequenciesOf(known)[k])),
};

/** The modulus and the angle of the pair of multipliers that is nearest to the unit circle. The modes are those less 1. */
function torusConditions(at: Expansion, { modes }: Known): Condition[] {
  const miss = ({ re, im }: Complex): number => Math.abs(Math.hypot(re + 1, im) - 1);
  const [mode = { re: Number.NaN, im: Number.NaN }] = modes()
    .filter(({ im }) => im > 0)
    .sort((a, b) => miss(a) - miss(b));
  const [re, im] = [mode.re + 1, mode.im];
  return [eigenvalueCondition(at, mode, { re, im }), eigenvalueCondition(at, mode, { re: -im, im: re })];
}

const flipCondition = (at: Expansion): Condition => eigenvalueCondition(at, { re: FLIP, im: 0 }, { re: 1, im: 0 });

/** For the iterate of a map. */
const MAP_CONDITIONS: typeof CONDITIONS = {
  'fixed-point': CONDITIONS.equilibrium,
  LP: CONDITIONS.LP,
  CP: CONDITIONS.CP,
  NF: CONDITIONS.NF,
  PD: (at) => [flipCondition(at)],
  NS: (at, known) => torusConditions(at, known).slice(0, 1),
  GPD: (at, { step }) => [flipCondition(at), generalisedFlipCondition(step)],
  R1: CONDITIONS.BT,
  R2: (at) => bogdanovTakensConditions(at, FLIP),
  R3: torusConditions,
  R4: torusConditions,
};

/** The step, in the scales, of central differences where the variables are not affine in z. */
const CURVED_STEP = 1e-5;

/** The change in a variable or free parameter along a direction in the scales. */
function changeIn(name: string, { system, z, scales }: Expansion, direction: Float64Array): number {
  const move = product(direction, scales);
  if (system.names.includes(name)) return move[system.names.indexOf(name)];
  const length = (maxAbs(direction) || 1) / (system.isSingularNear || system.holdsAmounts ? CURVED_STEP : 1);
  const [ahead, behind] = [1, -1].map((side) => fullState(system, combine(z, side / length, move)));
  const i = system.variables.indexOf(name);
  return (length * (ahead[i] - behind[i])) / 2;
}

export function equilibriumDerivatives(saved: SolvedPoint, own: System, target: Target): Derivatives {
  const { special, point, result, solved } = saved;
  const isMap = solved.shape === 'iterates';
  const iterated = (system: System): System =>
    isMap ? iterateOf(system, solved.iterate.period, solved.iterate.advance) : system;
  const base = iterated(own);
  const conditions = (isMap ? MAP_CONDITIONS : CONDITIONS)[target.defines];
  const { start, dimension: n, names, derivativeError } = base;
  const ranges = Object.values(result.param);
  const sizes = sizesAt(base, start, ranges, saved);
  const scales = Float64Array.from([...sizes, ...ranges.map((range, k) => parameterScale(range, start[n + k]))]);
  base.setScales(scales);
  const errors = { ...special?.accuracy.state, ...special?.error };
  // The state of a SNIC is a fold's, whatever the cycles know of it.
  const known = names.map((name, i) =>
    special?.max && !isMap && i < n ? 0 : (entryOf(errors, name) ?? 0) / scales[i],
  );
  const shift = Math.max(LEAST_SHIFT, maxAbs(Float64Array.from(known)));
  const omega = special?.omega ?? (point.shape === 'state' ? point.omega : undefined);
  const listed = point.shape === 'state' ? point.eigenvalues : [];
  const held = target.held.map(
    (k): Condition =>
      (_, direction) =>
        direction[n + k],
  );
  const trials = [0, 1].map((trial): { at: Expansion; motion: Motion } => {
    const z = combine(start, trial * shift, product(genericVector(start.length), scales));
    const at = new Expansion(base, z, scales);
    if (target.defines === 'BP') return { at, motion: motionOfBranchPoint(at) };
    const modes = (): readonly Complex[] =>
      listed.length > 0
        ? listed
        : ((base.delays ? spectrumOfEquilibrium(base, z, scales) : spectrumOf(base, at.A))?.modes ?? []);
    const step = (1 + trial) * Math.cbrt(derivativeError[2]);
    return { at, motion: motionOf(at, [...held, ...conditions(at, { modes, omega, step })]) };
  });
  const unit = names.includes(target.of) ? scales[names.indexOf(target.of)] : maxAbs(sizes);
  const isDifferenced = ['CP', 'GH', 'GPD'].includes(target.defines);
  const roundingOf = ({ derivativeError: errors }: System): number =>
    errors[STATES.includes(target.defines) ? 0 : 1] + (isDifferenced ? derivativeError[2] ** (2 / 3) : 0);
  const estimate = ([value, other]: number[], direction: Float64Array, scale: number, system: System): Derivative => ({
    value: value / scale,
    error: (SAFETY * (Math.abs(other - value) + roundingOf(system) * unit * maxAbs(direction))) / scale,
  });
  return {
    ofFree: (k) => {
      const directions = trials.map(({ motion }) => motion.withCondition(target.held.indexOf(k)));
      const changes = trials.map(({ at }, trial) => changeIn(target.of, at, directions[trial]));
      return estimate(changes, directions[0], scales[n + k], base);
    },
    ofOther: ({ value, scale }, varied) => {
      const system = iterated(varied);
      const wide = resized(scales, scales.length + 1).with(-1, scale);
      system.setScales(wide);
      const widened = trials.map(({ at }) => new Expansion(system, resized(at.z, wide.length).with(-1, value), wide));
      const directions = trials.map(({ motion }, trial) => motion.withParameter(widened[trial]));
      if (!directions[0]) return 'breaks the symmetry or the invariant set that keeps this branch point';
      const changes = directions.map((each, trial) => (each ? changeIn(target.of, widened[trial], each) : Number.NaN));
      return estimate(changes, directions[0], scale, system);
    },
  };
}
