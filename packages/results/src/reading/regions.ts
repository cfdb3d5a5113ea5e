// The names and sizes of the regions of a plane, for the table and the picture.
import type { SavedModel } from '@bautin/equations';
import { counted } from '../counted.ts';
import type { OtherBehaviour, Patch, Region } from '../regions.ts';
import { signedArea } from './geometry.ts';

/** What the model does where this is its only stable state, and the word for one and for several. */
type Words = readonly [alone: string, one: string, several: string];

function wordsFor({ discrete, forcing }: SavedModel): readonly [equilibria: Words, cycles: Words] {
  if (discrete)
    return [
      ['rest', 'fixed point', 'fixed points'],
      ['oscillation', 'periodic orbit', 'periodic orbits'],
    ];
  if (forcing)
    return [
      ['harmonic', 'harmonic response', 'harmonic responses'],
      ['subharmonic', 'subharmonic response', 'subharmonic responses'],
    ];
  return [
    ['rest', 'equilibrium', 'equilibria'],
    ['oscillation', 'cycle', 'cycles'],
  ];
}

const OTHERS: Readonly<Record<OtherBehaviour, string>> = {
  irregular: 'irregular motion',
  chaotic: 'chaos',
  quasiperiodic: 'quasiperiodic motion',
  unbounded: 'unbounded growth',
  unsettled: 'unsettled motion',
};

/** A word or two for a region, such as "bistable", and what it holds, such as "1 equilibrium, 1 cycle". */
export function namesOfRegion(model: SavedModel, region: Region): { short: string; contents: string } {
  const { equilibria, cycles, others = [], cascade, doubtful } = region;
  const stable = wordsFor(model)
    .map((words, k) => ({ words, count: [equilibria, cycles][k] }))
    .filter(({ count }) => count > 0);
  const further = [...others.map((other) => OTHERS[other]), ...(cascade ? ['further doublings'] : [])];
  const alone = stable[0]?.words[0] ?? further[0] ?? 'nothing stable';
  const name = [alone, alone, 'bistable', 'tristable'][equilibria + cycles] ?? 'multistable';
  // Integration met these somewhere in the region, which does not show that they fill it.
  const seen = further.map((other) => `${other} in places`);
  const contents = [...stable.map(({ count, words }) => counted(count, words[1], words[2])), ...seen];
  return { short: doubtful ? `${name}?` : name, contents: contents.join(', ') };
}

export function areaOf({ outlines }: Patch): number {
  return outlines.reduce((sum, outline, k) => sum + (k === 0 ? 1 : -1) * Math.abs(signedArea(outline)), 0);
}
