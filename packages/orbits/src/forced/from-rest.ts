import { correctFromAfar, type Failure, type Point } from '@bautin/continuation';
import { unitVector } from '@bautin/linalg';
import { type CycleSettings, RULES, schemeFor } from '../cycles/cycle-branch.ts';
import type { Cycle } from '../cycles/cycle-curve.ts';
import { startAtOrbit } from '../cycles/from-orbit.ts';

/** A constant says nothing of the response's size, so Newton's method may go this many scales from it. */
const REACH = 1e3;
const SAMPLES = 16;

/** The response of one period that Newton's method finds from the constant z. Unlike shooting, it may be however unstable. */
export function responseFromConstant(z: Float64Array, period: number, settings: CycleSettings): Point<Cycle> | Failure {
  const n = settings.system.dimension;
  const times = Array.from({ length: SAMPLES + 1 }, (_, k) => (period * k) / SAMPLES);
  const orbit = { times, states: times.map(() => z.slice(0, n)) };
  return startAtOrbit(orbit, z[n], schemeFor(settings.system, z, period), { ...settings, ...RULES }, (curve, guess) =>
    correctFromAfar(curve, guess, unitVector(guess.length, curve.mesh.parametersAt), REACH),
  );
}
