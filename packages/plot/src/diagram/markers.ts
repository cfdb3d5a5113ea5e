import { describeRange } from '@bautin/formats';
import type { Outline, PointValues, Result, SpecialPoint } from '@bautin/results';
import { hasInfinitePeriod, holds, placeOf, rangeOf, SPECIAL_TYPES } from '@bautin/results';
import type { Limits, Marker } from '../figure/figure.ts';
import type { PlotOptions } from '../options/options.ts';
import { isPlace, type Projection } from './projection.ts';
import { isChosen } from './selection.ts';
import { glyphOf } from './styles.ts';

/** Of the ends of a cascade, in its label. */
const DIGITS = 3;

/** The label of each cascade. It goes on the first branch, in the middle of the members that are in view and have none. */
function cascadeLabels(
  result: Result,
  { cascades }: Outline,
  unlabelled: ReadonlySet<SpecialPoint>,
  view: Limits,
): Map<SpecialPoint, string> {
  return new Map(
    cascades.flatMap(({ members, range }) => {
      const free = members.filter((point) => unlabelled.has(point) && holds(view, placeOf(result, point)));
      const hosts = free.filter(({ branch }) => branch === free[0].branch);
      return hosts.length ? [[hosts[hosts.length >> 1], `cascade, ${describeRange(range, DIGITS)}`] as const] : [];
    }),
  );
}

function orbitAt({ branches }: Result, { branch, index }: SpecialPoint): PointValues['orbit'] {
  const point: PointValues | undefined = branches.find(({ id }) => id === branch)?.points[index];
  return point?.orbit;
}

/** Of the points `shown`. Those that the outline groups are minor, unless the options name them. */
export function markersOf(
  result: Result,
  shown: readonly SpecialPoint[],
  outline: Outline,
  projection: Projection,
  { markers, labels, numbered, allPoints, xlim }: PlotOptions,
): Marker[] {
  const order = Object.keys(SPECIAL_TYPES);
  // Values asked for can be many. They go underneath.
  const layer = ({ type }: SpecialPoint): number => (SPECIAL_TYPES[type].requested ? -1 : order.indexOf(type));
  const isCrowded = outline.leading.length < result.special.length;
  const leading = new Set([...outline.leading, ...shown.filter(({ id }) => markers?.includes(id))]);
  const free = new Set(labels ? [] : shown.filter((point) => !leading.has(point)));
  const ofCascades = cascadeLabels(result, outline, free, xlim ?? rangeOf(result));
  const isLabelled = (point: SpecialPoint): boolean => {
    if (labels) return isChosen(point, labels);
    const { regular, requested } = SPECIAL_TYPES[point.type];
    return leading.has(point) && !requested && (!regular || allPoints === true);
  };
  return shown
    .toSorted((a, b) => layer(a) - layer(b))
    .map((point) => {
      const name = numbered ? `${point.type} ${point.id}` : point.type;
      return {
        places: projection
          .placesOf(
            { ...point, orbit: orbitAt(result, point) },
            SPECIAL_TYPES[point.type].doubleZero ?? hasInfinitePeriod(result, point),
          )
          .filter(isPlace),
        glyph: glyphOf(point.type),
        label: isLabelled(point) ? name : ofCascades.get(point),
        minor: !leading.has(point) && !isChosen(point, labels),
        sharesLabel: isCrowded,
      };
    });
}
