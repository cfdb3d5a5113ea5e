// Whether a permutation takes one solution to another. A cycle may also be shifted in time, by a part θ of its period,
// which turns its h-th harmonic by 2πhθ. So one harmonic of one variable leaves only a few shifts to try.
import { type Allowed, compose, type Group, type Isotropy, identity, type Permutation } from '@bautin/equations';
import { type ComplexVector, maxAbs, tabulate, zeros } from '@bautin/linalg';
import type { CyclePoint, EquilibriumPoint, Orbit } from '@bautin/results';

/** Enough for the fundamental of a cycle whose period has doubled four times. */
const HARMONICS = 16;
/** Harmonics agree to this part of a variable's largest, which tells apart the phases in a ring of 100; */
const SAME_HARMONIC = 0.02;
/** and to this part of its extent, within which the samples of a record follow the cycle. */
const SAMPLING = 1e-3;

interface Waves {
  readonly harmonics: readonly ComplexVector[];
  readonly slacks: Float64Array;
}

/** Every array has an entry for each variable. */
export interface Signature {
  /** What no shift in time changes. */
  readonly levels: readonly Float64Array[];
  readonly slacks: Float64Array;
  /** Absent for an equilibrium. It is costly, and is asked for only if the levels agree. */
  readonly waves?: () => Waves;
}

/** Of the polygon through the samples: Σ slope·Δexp(−iωt) / ω². */
function harmonicOf({ t, values }: Orbit, variables: readonly string[], h: number): ComplexVector {
  const omega = (2 * Math.PI * h) / t[t.length - 1];
  const [re, im] = [Math.cos, (angle: number): number => -Math.sin(angle)].map((part) => {
    const weights = tabulate(
      t.length - 1,
      (k) => (part(omega * t[k + 1]) - part(omega * t[k])) / (t[k + 1] - t[k]) || 0,
    );
    return tabulate(variables.length, (i) => {
      const x = values[variables[i]];
      let sum = 0;
      for (let k = 0; k < weights.length; k++) sum += (x[k + 1] - x[k]) * weights[k];
      return sum / (omega * 2 * Math.PI * h);
    });
  });
  return { re, im };
}

/** `slacks` are those of the state, or of the extrema and means. */
export function signatureOf(
  record: Pick<EquilibriumPoint, 'state'> | Pick<CyclePoint, 'max' | 'min' | 'mean' | 'orbit'>,
  variables: readonly string[],
  slacks: Float64Array,
): Signature {
  const column = (values: Record<string, number>): Float64Array => tabulate(slacks.length, (i) => values[variables[i]]);
  if ('state' in record) return { levels: [column(record.state)], slacks };
  const [max, min, mean] = [record.max, record.min, record.mean ?? record.max].map(column);
  let known: Waves | undefined;
  const analyse = (): Waves => {
    const harmonics = Array.from({ length: HARMONICS }, (_, k) => harmonicOf(record.orbit, variables, k + 1));
    const largest = (i: number): number => Math.max(...harmonics.map(({ re, im }) => Math.hypot(re[i], im[i])));
    return {
      harmonics,
      slacks: slacks.map((own, i) => own + SAME_HARMONIC * largest(i) + SAMPLING * (max[i] - min[i])),
    };
  };
  return { levels: [max, min, mean], slacks, waves: () => (known ??= analyse()) };
}

/** Entries of a critical vector agree to this part of the largest, which is far more than its error. */
const SAME_ENTRY = 1e-5;

/** That of the solutions which leave one with the signature `at`: along `re`, or as the wave Re((re + i·im)·exp(iωt)). */
export function signatureBeside(at: Signature, re: Float64Array, im?: Float64Array): Signature {
  const slack = SAME_ENTRY * Math.max(maxAbs(re), im ? maxAbs(im) : 0);
  const waves = { harmonics: [{ re, im: im ?? re }], slacks: zeros(re.length).fill(slack) };
  if (im) return { ...at, waves: () => waves };
  return { levels: [re], slacks: waves.slacks };
}

function levelsAgree(a: Signature, b: Signature): Allowed {
  return (i, j) => a.levels.every((level, k) => Math.abs(level[i] - b.levels[k][j]) <= a.slacks[i] + b.slacks[j]);
}

/** Whether variable i of `a`, a part `shift` of the period later, is variable j of `b`. */
export function agreement(a: Signature, b: Signature, shift: number = 0): Allowed {
  const agree = levelsAgree(a, b);
  const [own, other] = [a.waves?.(), b.waves?.()];
  if (!own || !other) return agree;
  const turns = own.harmonics.map((_, k) => [Math.cos, Math.sin].map((part) => part(2 * Math.PI * (k + 1) * shift)));
  return (i, j) =>
    agree(i, j) &&
    own.harmonics.every(({ re, im }, k) => {
      const [[cos, sin], to] = [turns[k], other.harmonics[k]];
      const gap = Math.hypot(re[i] * cos - im[i] * sin - to.re[j], re[i] * sin + im[i] * cos - to.im[j]);
      return gap <= own.slacks[i] + other.slacks[j];
    });
}

/** The shifts, rising from 0 to 1, that take the clearest harmonic of `a` to that of a variable of `b` which it may be. */
function shiftsBetween(a: Signature, b: Signature, mayBe: (i: number) => readonly number[]): number[] {
  const [own, other] = [a.waves?.(), b.waves?.()];
  if (!own || !other) return [0];
  let best = { clarity: 1, k: -1, i: 0 };
  for (const [k, { re, im }] of own.harmonics.entries()) {
    for (let i = 0; i < re.length; i++) {
      const clarity = Math.hypot(re[i], im[i]) / own.slacks[i];
      if (clarity > best.clarity) best = { clarity, k, i };
    }
  }
  const { k, i } = best;
  if (k < 0) return [0];
  const phase = ({ re, im }: ComplexVector, j: number): number => Math.atan2(im[j], re[j]) / (2 * Math.PI);
  const agree = levelsAgree(a, b);
  return mayBe(i)
    .filter((j) => agree(i, j))
    .map((j) => (phase(other.harmonics[k], j) - phase(own.harmonics[k], i) + 1) % 1)
    .flatMap((lag) => Array.from({ length: k + 1 }, (_, turn) => (lag + turn) / (k + 1)))
    .sort((p, q) => p - q);
}

function shiftsIn({ orbits }: Group, a: Signature, b: Signature): number[] {
  return shiftsBetween(a, b, (i) => orbits.find((orbit) => orbit.includes(i)) ?? []);
}

/** An element that takes `b` to `a`, up to a shift in time. */
export function mapBetween(group: Group, a: Signature, b: Signature): Permutation | undefined {
  const plain = group.find(levelsAgree(a, b));
  if (!plain || !a.waves) return plain;
  for (const shift of shiftsIn(group, a, b)) {
    const found = group.find(agreement(a, b, shift));
    if (found) return found;
  }
  return undefined;
}

/** Whether `g` takes `b` to `a`, up to a shift in time. */
export function takes(g: Permutation, a: Signature, b: Signature): boolean {
  const fits = (allowed: Allowed): boolean => g.every((j, i) => allowed(i, j));
  return fits(levelsAgree(a, b)) && shiftsBetween(a, b, (i) => [g[i]]).some((shift) => fits(agreement(a, b, shift)));
}

export function isotropyOf(group: Group, signature: Signature): Isotropy {
  const spatial = group.keeping(agreement(signature, signature));
  for (const shift of spatial.order < group.order && signature.waves ? shiftsIn(group, signature, signature) : []) {
    const twist = group.find(agreement(signature, signature, shift));
    if (!twist || spatial.has(twist)) continue;
    let parts = 1;
    for (let power = twist; !spatial.has(power); parts++) power = compose(power, twist);
    return { spatial, twist, parts };
  }
  return { spatial, twist: identity(group.size), parts: 1 };
}

/** How many permutations leave the solution as it is, up to a shift in time. */
export function orderOf({ spatial, parts }: Isotropy): number {
  return spatial.order * parts;
}
