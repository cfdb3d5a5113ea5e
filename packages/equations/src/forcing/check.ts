// Whether what was given as the period of the forcing is one.
import { genericVector } from '@bautin/linalg';
import { InputError } from '../input-error.ts';
import type { Model } from '../model.ts';
import type { Forcing, System } from '../system.ts';
import { plainPeriod } from './plain-period.ts';
import { changesOf } from './stimulus.ts';

/** The parts of each range at which the equations are compared: its ends, and no round number between. */
const PARTS: readonly number[] = [0, 0.381966, 1];
/** The period's sign is looked at in this many steps across each range. */
const SIGN_STEPS = 64;
/** Times in a period, besides one between each two landmarks. */
const TIMES = 24;
/** After m periods the rates may differ by m times this part of their swing, so a number needs seven digits. */
const MISMATCH = 2e-6;
/** A stimulus that starts or stops is seen after the second of these numbers of periods. */
const LATER: readonly number[] = [1, 1001];
/** A swing below this part of a rate is rounding. */
const ROUNDING = 1e-12;
/** The least period is sought among the given one divided by up to this. */
const MOST_MULTIPLE = 12;

type Range = readonly [number, number];

/** z at each combination of these parts of the ranges. */
function placesIn({ start, dimension }: System, ranges: readonly Range[], parts: readonly number[]): Float64Array[] {
  return ranges.reduce(
    (places, [low, high], k) =>
      places.flatMap((z) => parts.map((part) => z.with(dimension + k, low * (1 - part) + high * part))),
    [start],
  );
}

/** Whether the rates are the same a number of periods later, which may be a fraction. Nothing if they never change. */
function repetitionAt({ timed, period, landmarks }: Forcing, z: Float64Array): ((by: number) => boolean) | undefined {
  const T = period(z);
  const marks = [0, ...changesOf(landmarks, landmarks.count, z, 2 * T), 2 * T];
  const times = [
    ...Array.from({ length: TIMES }, (_, k) => (T * (k + PARTS[1])) / TIMES),
    ...marks.slice(1).map((mark, k) => mark + PARTS[1] * (marks[k] - mark)),
  ];
  const ratesAt = (time: number): Float64Array => {
    const f = new Float64Array(timed.dimension);
    timed.rhs(Float64Array.of(...z, time), f);
    return f;
  };
  const rates = times.map(ratesAt);
  const [swings, sizes] = [rates[0], rates[0].map(() => 0)].map((origin) =>
    origin.map((value, i) => Math.max(...rates.map((f) => Math.abs(f[i] - value) || 0))),
  );
  const repeats = (by: number): boolean =>
    times.every(
      (time, k) =>
        !ratesAt(time + by * T).some(
          (value, i) => Math.abs(value - rates[k][i]) > Math.max(1, by) * (MISMATCH * swings[i] + ROUNDING * sizes[i]),
        ),
    );
  return swings.some((swing, i) => swing > ROUNDING * sizes[i]) || !LATER.every(repeats) ? repeats : undefined;
}

/** Throws an `InputError` unless the period is positive, and a period of the equations, over the ranges. Gives warnings. */
export function checkForcing(model: Model, system: System, ranges: readonly Range[]): string[] {
  const { forcing, dimension: n, names } = system;
  if (!forcing) return [];
  const subject = `The period of the forcing, "${model.forcing}",`;
  const where = (z: Float64Array): string =>
    names
      .slice(n)
      .map((name, k) => `${k ? ',' : ' at'} ${name} = ${Number(z[n + k].toPrecision(6))}`)
      .join('');
  const steps = Array.from({ length: SIGN_STEPS + 1 }, (_, k) => k / SIGN_STEPS);
  const bad = placesIn(system, ranges, steps).find((z) => !(forcing.period(z) > 0 && forcing.period(z) < Infinity));
  if (bad) throw new InputError(`${subject} must be positive and finite, but is ${forcing.period(bad)}${where(bad)}.`);

  // At the initial state the forcing may be multiplied by 0.
  const shift = genericVector(n);
  const moved = (z: Float64Array): Float64Array =>
    z.map((value, i) => (i < n ? value + (value || 1) * (0.1 + 0.05 * shift[i]) : value));
  const tests = placesIn(system, ranges, PARTS)
    .flatMap((z) => [z, moved(z)])
    .flatMap((z) => {
      const repeats = repetitionAt(forcing, z);
      return repeats ? { z, repeats } : [];
    });
  const wrong = tests.find(({ repeats }) => !LATER.every(repeats));
  if (wrong) {
    const plain = plainPeriod(model);
    throw new InputError(
      `${subject} is not a period of the equations${where(wrong.z)}.${plain ? ` They have the period ${plain}.` : ''}`,
    );
  }
  if (tests.length === 0)
    return ['A period of forcing is given, but with these values the equations do not depend on t.'];
  for (let multiple = MOST_MULTIPLE; multiple > 1; multiple--) {
    if (tests.every(({ repeats }) => repeats(1 / multiple)))
      return [
        `${subject} is ${multiple} times a period of the equations. Orbits that differ only by that shift are listed apart, and doublings can appear as branch points.`,
      ];
  }
  return [];
}
