import { describeRange } from '@bautin/formats';
import type { Outline, Result, SpecialPoint } from '@bautin/results';
import { hasInfinitePeriod, holds, placeOf, SPECIAL_TYPES } from '@bautin/results';
import type { Limits, Marker, Point } from '../figure/figure.ts';
import type { Quantity } from './quantity.ts';
import { glyphOf } from './styles.ts';

/** Of the ends of a cascade, in its label. */
const DIGITS = 3;

/** The label of each cascade. It goes on the first branch, in the middle of the members that are in view and have none. */
function cascadeLabels(result: Result, { cascades, leading }: Outline, view: Limits): Map<SpecialPoint, string> {
  return new Map(
    cascades.flatMap(({ members, range }) => {
      const free = members.filter((point) => !leading.includes(point) && holds(view, placeOf(result, point)));
      const hosts = free.filter(({ branch }) => branch === free[0].branch);
      return hosts.length ? [[hosts[hosts.length >> 1], `cascade, ${describeRange(range, DIGITS)}`] as const] : [];
    }),
  );
}

/** The special points. Those that the outline groups are minor. */
export function markersOf(result: Result, outline: Outline, quantity: Quantity, view: Limits): Marker[] {
  const order = Object.keys(SPECIAL_TYPES);
  // Values asked for can be many. They go underneath, and without labels.
  const layer = ({ type }: SpecialPoint): number => (SPECIAL_TYPES[type].requested ? -1 : order.indexOf(type));
  const isCrowded = outline.leading.length < result.special.length;
  const named = new Set(outline.leading);
  const ofCascades = cascadeLabels(result, outline, view);
  return result.special
    .toSorted((a, b) => layer(a) - layer(b))
    .map((point) => {
      const { requested, doubleZero } = SPECIAL_TYPES[point.type];
      const label = named.has(point) && !requested ? point.type : ofCascades.get(point);
      return {
        places: quantity
          .ofPoint(point, doubleZero ?? hasInfinitePeriod(result, point))
          .map((height): Point => [placeOf(result, point), height]),
        glyph: glyphOf(point.type),
        label,
        minor: !named.has(point),
        sharesLabel: isCrowded,
      };
    });
}
