import { parameterScale } from '@bautin/continuation';
import type { System } from '@bautin/equations';
import { CORNER_GAP, haveLikeJumps } from '@bautin/orbits';
import type { Range } from '@bautin/results';

/** Of the values asked for that the branches of a forced system pass over. `range` is that of the last parameter. */
export function cornerWarnings(system: System, at: readonly number[], range: Range): string[] {
  const isCorner = (value: number): boolean => {
    const gap = CORNER_GAP * parameterScale(range, value);
    return !haveLikeJumps(system, system.start.with(-1, value - gap), system.start.with(-1, value + gap));
  };
  return at
    .filter(isCorner)
    .map(
      (value) =>
        `At ${system.names.at(-1)} = ${value} jumps of the forcing meet or pass t = 0, so its solutions may be missing. Ask for a value beside it.`,
    );
}
