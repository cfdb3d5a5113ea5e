// Chaos or a torus, from the growth of a small perturbation of irregular motion.
import type { Attractor } from '@bautin/results';
import type { Growth } from './growth.ts';

export type Character = Pick<Attractor, 'exponent' | 'verdict'>;

/** Motion is chaotic if its exponent is this many times its error, and a perturbation has grown by e to the second. */
const CLEAR = 2;
const GROWN = 12;
/** It is quasiperiodic if over so many turns the logarithm rises by less than the second. Linear growth, by shear, gives 0.6. */
const TORUS_TURNS = 128;
const BOUNDED = 0.75;
/** Nor may it fall by more than the scatter of a greatest value, as it does on the way to a long periodic orbit. */
const SCATTER = 0.15;
/** Weak chaos is followed for up to this many times as long. */
const PATIENCE = 8;
/** The record is looked at whenever it has grown by this factor. */
const LOOKS = 1.25;

function characterAfter({ exponent, duration, rise }: Growth, isLong: boolean): Character {
  if (!exponent) return {};
  const { value, error } = exponent;
  if (value > CLEAR * error && value * duration > GROWN) return { exponent, verdict: 'chaotic' };
  const isNeutral = Math.abs(value) <= error && -SCATTER < rise && rise < BOUNDED;
  return isLong && isNeutral ? { exponent, verdict: 'quasiperiodic' } : { exponent };
}

/** `turn` adds one turn of the motion to the record, or gives false. No verdict is sought before `fewest`. */
export function characterOf(growth: Growth, turn: () => boolean, fewest: number): Character {
  const long = Math.max(TORUS_TURNS, fewest);
  let turns = 0;
  for (let look = fewest; turns < PATIENCE * long && turn(); ) {
    if (++turns < look && turns !== long) continue;
    look = LOOKS * turns;
    const character = characterAfter(growth, turns >= long);
    if (character.verdict) return character;
  }
  return characterAfter(growth, turns >= long);
}
