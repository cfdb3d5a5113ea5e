// Whether the equations repeat when variables make a turn. It is tried and not derived, so plain functions are covered.
import { genericVector, zeros } from '@bautin/linalg';
import { InputError } from '../input-error.ts';
import { type Angle, SMALL_MODEL, type System } from '../system.ts';
import { differenceOf } from './turns.ts';

/** A turn, in the two usual units. */
export const USUAL_PERIODS: readonly number[] = [1, 2 * Math.PI];
/** f changes under a shift by this part of a period, which is near no simple fraction... */
const PART = 0.382;
/** ...and under a whole period by at most this part of that change, or by rounding. */
const PERIODIC = 1e-6;
const ROUNDING = 1e-12;
/** A switch can hide a term at one place, or make it look periodic, but hardly at so many. */
const PLACES = 4;
/** Those lie within this part of each value, which keeps its sign. */
const SPREAD = 0.3;

type Equations = Pick<System, 'rhs' | 'dimension' | 'discrete' | 'angles'>;

/** `blind` if the shift changes nothing here, or f is not finite. */
export type Repetition = 'repeats' | 'differs' | 'blind';

/** What f does at `z` when the angles in `turning` make one turn together. A map may move angles on by whole turns. */
export function repetitionAt(system: Equations, z: Float64Array, turning: readonly Angle[]): Repetition {
  const { dimension, discrete, angles = [] } = system;
  const [here, part, whole] = [0, PART, 1].map((turns) => {
    const [moved, f] = [z.slice(), zeros(dimension)];
    for (const { index, period } of turning) moved[index] += turns * period;
    system.rhs(moved, f);
    return f;
  });
  if (![here, part].every((f) => f.every(Number.isFinite))) return 'blind';
  const images = discrete ? [...angles, ...turning] : undefined;
  const change = (f: Float64Array, i: number): number =>
    Math.abs(differenceOf(images, i, f[i], here[i])) - ROUNDING * Math.abs(here[i]);
  // Where the angles turn together, terms cancel and leave the rounding of the largest.
  const noise = turning.length > 1 ? ROUNDING * Math.max(...here.map(Math.abs)) : 0;
  if (!here.every((_, i) => change(whole, i) <= PERIODIC * Math.max(0, change(part, i)) + noise)) return 'differs';
  return here.some((_, i) => change(part, i) > 0) ? 'repeats' : 'blind';
}

/** Beside the initial state and the model's own parameters, with `turning` anywhere within two turns of 0. */
function placeFor({ start }: System, turning: readonly Angle[], k: number): Float64Array {
  const offsets = genericVector(start.length, 7 * k + 1);
  const z = start.map((value, i) => value + SPREAD * offsets[i] * (value || 1));
  for (const { index, period } of turning) z[index] = period * (k - PLACES / 2 + offsets[index]);
  return z;
}

/** A single pulse can seem to repeat beside itself, so `repeats` needs a change that comes back at every place. */
function repetitionOf(system: System, turning: readonly Angle[]): Repetition {
  let seen: Repetition = 'repeats';
  for (let k = 0; k < PLACES && seen !== 'differs'; k++) {
    const here = repetitionAt(system, placeFor(system, turning, k), turning);
    if (here !== 'repeats') seen = here;
  }
  return seen;
}

/** The declared angles. Those under whose own turn f does not repeat are tied to the first of them. */
export function withTies(system: System): Angle[] {
  const { angles = [] } = system;
  if (angles.length < 2) return [...angles];
  const [first, ...tied] = angles.filter((angle) => repetitionOf(system, [angle]) === 'differs');
  return angles.map((angle) => (tied.includes(angle) ? { ...angle, tiedTo: first } : angle));
}

/** The usual period under which the equations repeat in one variable, if there is one. */
function plainPeriod(system: System, index: number): number | undefined {
  // Under x ← 2x the image of a turn is whole turns too. It is the step f − x that repeats in an angle.
  const step: System['rhs'] = (z, f) => {
    system.rhs(z, f);
    f[index] -= z[index];
  };
  const repeating = system.discrete ? { ...system, rhs: step, discrete: false } : system;
  return USUAL_PERIODS.find((period) => repetitionOf(repeating, [{ index, period }]) === 'repeats');
}

function flagFor({ names }: System, { index, period }: Angle): string {
  return period === 2 * Math.PI ? names[index] : `${names[index]}=${period}`;
}

/** Throws an `InputError` unless the equations repeat in each declared angle, alone or with those that it is tied to. */
export function assertPeriodic(given: System): void {
  const system = given.forcing?.timed ?? given;
  const { angles = [], names } = system;
  for (const angle of angles.filter(({ tiedTo }) => !tiedTo)) {
    const turning = [angle, ...angles.filter(({ tiedTo }) => tiedTo?.index === angle.index)];
    if (repetitionOf(system, turning) !== 'differs') continue;
    const period = plainPeriod(system, angle.index);
    const advice = period
      ? `They do after ${period === 1 ? 1 : '2*pi'}: give --angle ${flagFor(system, { ...angle, period })}.`
      : 'Correct the period, or do not declare it.';
    throw new InputError(
      `"${names[angle.index]}" is declared an angle of period ${angle.period}, but the equations do not repeat when it grows by that. ${advice}`,
    );
  }
}

/** For the variables that are plainly angles and are not declared. Trying each would take too long in a large model. */
export function undeclaredAngleWarnings(given: System): string[] {
  const system = given.forcing?.timed ?? given;
  const { dimension, names, angles = [] } = system;
  const found = names.slice(0, dimension > SMALL_MODEL ? 0 : dimension).flatMap((_, index) => {
    const period = angles.some((angle) => angle.index === index) ? undefined : plainPeriod(system, index);
    return period ? { index, period } : [];
  });
  if (found.length === 0) return [];
  const list = found.map(({ index }) => `"${names[index]}"`).join(', ');
  return [
    `The equations are periodic in ${list}. To count states that differ by whole turns as one, and to follow rotations, give --angle ${found.map((angle) => flagFor(system, angle)).join(',')}.`,
  ];
}
