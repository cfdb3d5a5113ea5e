import { type Drawing, type Point, placesOfAttractors } from '@bautin/plot';
import type { Attractor, Result } from '@bautin/results';
import { useMemo } from 'preact/hooks';
import { headlineOfAttractor, valuesOfAttractor } from '../../describe.ts';
import { chosenAttractor, pickAttractor, selectionOfAttractor } from '../../solutions/attractors.ts';
import type { Axes } from '../../work.ts';
import type { Editing } from '../editing.ts';
import type { Hint } from './chart.tsx';

export interface Attractors {
  /** The places of the chosen one. */
  marked: Point[] | undefined;
  hintAt(pixel: Point, drawing: Drawing): Hint | undefined;
  /** Gives whether there was one to choose. */
  chooseAt(pixel: Point, drawing: Drawing): boolean;
}

/** Pointing at what integration found. `result` is absent unless it is drawn. */
export function useAttractors({ work, update }: Editing, result: Result | undefined, axes: Axes): Attractors {
  const placesOf = useMemo(() => result?.attractors && placesOfAttractors(result, axes), [result, axes]);
  const pickAt = (pixel: Point, drawing: Drawing): { attractor: Attractor; at: Point } | undefined =>
    result && placesOf && pickAttractor(drawing, result, placesOf, pixel);
  const chosen = result && chosenAttractor(result, work.selection);
  return {
    marked: chosen && placesOf?.(chosen),
    hintAt: (pixel, drawing) => {
      const found = pickAt(pixel, drawing);
      if (!found || !result) return undefined;
      const { at, attractor } = found;
      return { at, lines: [headlineOfAttractor(result, attractor), ...valuesOfAttractor(attractor)] };
    },
    chooseAt: (pixel, drawing) => {
      const found = pickAt(pixel, drawing);
      if (found && result) update((now) => ({ ...now, selection: selectionOfAttractor(result, found.attractor) }));
      return found !== undefined;
    },
  };
}
