// A Poincaré section: where a formula passes through a value, located on the dense output.
import { InputError, type Model, readerOf } from '@bautin/equations';
import type { Stretch } from '@bautin/integration';
import { EPSILON, findRoot, type Sample } from '@bautin/linalg';
import type { SectionDirection } from './types.ts';

/** The formula is read at this many points of a step, so that a passage there and back is seen. */
const SAMPLES = 4;
/** At a root the formula is below this part of its change over the bracket. If it is not, it has jumped. */
const CONTINUOUS = 1e-3;
const SIGNS: Readonly<Record<SectionDirection, number>> = { rising: 1, falling: -1, both: 0 };

/** The left side of `x=1` less the right, or a formula alone. For an angle alone on the left, the shorter way round. */
function offsetOf(model: Model, section: string): (z: Float64Array) => number {
  const sides = section.split(/(?<![<>=!])=(?!=)/).map((side) => side.trim());
  if (sides.length > 2 || sides.includes(''))
    throw new InputError(`The section must be a formula and its value, such as "x=1", not "${section}".`);
  const [left, right] = [sides[0], sides[1] ?? '0'].map((side) => readerOf(model, side, 'The section'));
  const period = Object.entries(model.angles ?? {}).find(([name]) => name === sides[0])?.[1];
  return (z) => {
    const offset = left(z) - right(z);
    return period ? offset - period * Math.round(offset / period) : offset;
  };
}

/** The times within a stretch at which it crosses. A jump across the section is no crossing. */
export function crossingsOf(model: Model, section: string, direction: SectionDirection): (s: Stretch) => number[] {
  const offset = offsetOf(model, section);
  return ({ from, to, at }) => {
    const times: number[] = [];
    const read = (time: number): number => offset(at(time));
    let before: Sample = { x: from, y: read(from) };
    for (let k = 1; k <= SAMPLES; k++) {
      const x = k === SAMPLES ? to : from + ((to - from) * k) / SAMPLES;
      const after = { x, y: read(x) };
      const rise = (after.y - before.y) * Math.sign(to - from);
      if (before.y !== 0 && after.y * Math.sign(before.y) <= 0 && rise * SIGNS[direction] >= 0) {
        const root = after.y === 0 ? after : findRoot(read, before, after, EPSILON * Math.abs(x));
        if (Math.abs(root.y) <= CONTINUOUS * Math.abs(rise)) times.push(root.x);
      }
      before = after;
    }
    return times;
  };
}
