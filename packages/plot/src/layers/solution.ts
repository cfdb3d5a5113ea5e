import type { PhasePlane } from '@bautin/results';
import { VERMILION } from '../colours.ts';
import type { Figure, Glyph, Point, Stroke } from '../figure/figure.ts';
import { INK } from '../figure/svg.ts';
import { type DataCurve, polyline } from './data.ts';
import { turnOf, wrappedCurve } from './wrap.ts';

const CYCLE: Omit<Stroke, 'meaning'> = { colour: INK, width: 2.6, pattern: 'solid' };
const EQUILIBRIUM: Glyph = { shape: 'circle', colour: VERMILION, filled: true, meaning: 'this equilibrium' };
const ORBIT: Glyph = { ...EQUILIBRIUM, meaning: 'this orbit' };

/** A phase plane with one solution picked out: an orbit that the legend calls `name`, or an equilibrium as a path of one point. */
export function withSolution(
  figure: Figure,
  path: DataCurve,
  { model, x, y }: PhasePlane,
  name: string = 'cycle',
): Figure {
  const stroke = { ...CYCLE, meaning: `this ${name}` };
  const glyph = model.discrete ? ORBIT : EQUILIBRIUM;
  const legend = [...figure.legend, stroke, glyph];
  const curve = wrappedCurve(polyline(path, stroke, true), [
    turnOf(model, x, figure.x.limits),
    turnOf(model, y, figure.y.limits),
  ]);
  if (curve.points.length > 1 && !model.discrete) return { ...figure, legend, curves: [...figure.curves, curve] };
  const places: readonly Point[] = curve.points;
  return { ...figure, legend, markers: [...figure.markers, { places, glyph }] };
}
