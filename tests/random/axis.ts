import type { Chance } from './chance.ts';
import { literal, type Skeleton, type Window } from './skeleton.ts';

/** The parameter p that the engine sees, against the q of the skeleton. */
export interface Axis {
  range: [number, number];
  formula: string;
  toP: (q: number) => number;
  toQ: (p: number) => number;
  traits: string[];
}

/** The values of q in the range: 0 to 1, or up to a thousand times as many. */
export function drawWindow(chance: Chance, { range }: Skeleton): Window {
  if (range !== 'widened') return [0, 1];
  const extra = chance.decades(1, 3);
  const below = chance.pick([0, 0.5, chance.between(0, 1)]);
  return [-below * extra, 1 + (1 - below) * extra];
}

/** q is a Hill function of a dose, or a sigmoid of a signed one, that all but saturates within a small part of the range. */
function saturating(chance: Chance, unit: number): Axis {
  const half = unit * chance.decades(-4, -2);
  const traits = ['saturating'];
  if (chance.happens(0.3)) {
    const top = Math.atan(unit / half);
    const toP = (q: number): number => Math.max(-unit, Math.min(unit, half * Math.tan((2 * q - 1) * top)));
    const toQ = (p: number): number => 0.5 + Math.atan(p / half) / (2 * top);
    return { range: [-unit, unit], formula: `0.5+atan(p/${half})/${2 * top}`, toP, toQ, traits };
  }
  const power = chance.pick([1, 1, 2]);
  const top = 1 / (1 + (half / unit) ** power);
  const toP = (q: number): number => Math.min(unit, half * ((q * top) / (1 - q * top)) ** (1 / power));
  const toQ = (p: number): number => 1 / (1 + (half / p) ** power) / top;
  return { range: [0, unit], formula: `p^${power}/(${half ** power}+p^${power})/${top}`, toP, toQ, traits };
}

export function drawAxis(chance: Chance, { range }: Skeleton, [from, to]: Window): Axis {
  const unit = chance.happens(0.5) ? 1 : chance.decades(-6, 6);
  if (range === 'saturating') return saturating(chance, unit);
  if (!range && chance.happens(0.2)) {
    const span = Math.log(chance.decades(2, 8));
    const toP = (q: number): number => unit * Math.exp(q * span);
    const toQ = (p: number): number => Math.log(p / unit) / span;
    return { range: [toP(0), toP(1)], formula: `ln(p/${unit})/${span}`, toP, toQ, traits: ['range of decades'] };
  }
  const low = chance.happens(0.3) ? 0 : unit * chance.between(-3, 3);
  const toP = (q: number): number => low + unit * q;
  const toQ = (p: number): number => (p - low) / unit;
  return {
    range: [toP(from), toP(to)],
    formula: `(p-${literal(low)})/${unit}`,
    toP,
    toQ,
    traits: range ? [range] : [],
  };
}
