import { parameterScale } from '@bautin/continuation';
import type { System } from '@bautin/equations';
import { CORNER_GAP, haveLikeJumps } from '@bautin/orbits';
import type { Range } from '@bautin/results';

/** Whether the branches of a forced system pass over a value of the last parameter, whose range is given. */
export function isCorner(system: System, value: number, range: Range): boolean {
  const gap = CORNER_GAP * parameterScale(range, value);
  return !haveLikeJumps(system, system.start.with(-1, value - gap), system.start.with(-1, value + gap));
}

/** Of the values asked for that are such. */
export function cornerWarnings(system: System, at: readonly number[], range: Range): string[] {
  return at
    .filter((value) => isCorner(system, value, range))
    .map(
      (value) =>
        `At ${system.names.at(-1)} = ${value} jumps of the forcing meet or pass t = 0, so its solutions may be missing. Ask for a value beside it.`,
    );
}
