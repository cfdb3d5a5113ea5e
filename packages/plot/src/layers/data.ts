import { InputError } from '@bautin/equations';
import type { Point, Stroke } from '../figure/figure.ts';
import { INK } from '../figure/svg.ts';
import type { OpenCurve } from './default-limits.ts';
import type { Layer } from './layer.ts';

const DATA = 'data';

/** Points of your own, joined by straight lines. A value that is not finite breaks the line. */
export interface DataCurve {
  x: ArrayLike<number | null>;
  y: ArrayLike<number | null>;
  /** Its name in the legend. Default: "data", in an overlay. An empty one leaves it out. */
  label?: string;
  dashed?: boolean;
}

export function polyline({ x, y }: DataCurve, stroke: Stroke, directed: boolean = false): OpenCurve {
  const points = Array.from(x, (value, k): Point => [value ?? Number.NaN, y[k] ?? Number.NaN]);
  return { points, strokes: points.slice(1).map(() => stroke), straight: true, directed, runsOff: [] };
}

/** The points as dots. */
export function scatter({ x, y }: DataCurve, dots: Stroke): OpenCurve {
  const points = Array.from(x, (value, k): Point => [value ?? Number.NaN, y[k] ?? Number.NaN]);
  return { points, strokes: [], dots, runsOff: [] };
}

function isNumbers(given: unknown): boolean {
  if (given instanceof Float64Array || given instanceof Float32Array) return true;
  return Array.isArray(given) && given.every((value) => typeof value === 'number' || value === null);
}

/** `place` names the item in messages. */
export function layerOfData(data: DataCurve, place: string, isAlone: boolean): Layer {
  const { x, y, dashed = false, label } = data;
  if (!isNumbers(x) || !isNumbers(y)) throw new InputError(`x and y of ${place} must be lists of numbers.`);
  if (x.length !== y.length)
    throw new InputError(`There are ${x.length} values of x and ${y.length} of y in ${place}.`);
  if (typeof dashed !== 'boolean') throw new InputError(`"dashed" of ${place} must be true or false.`);
  const stroke: Stroke = {
    colour: INK,
    names: [DATA],
    width: label ? 1.7 : 1.1,
    pattern: dashed ? 'dashed' : 'solid',
    meaning: label === undefined && !isAlone ? DATA : '',
  };
  return { description: label || 'A curve', curves: [polyline(data, stroke)], markers: [], legend: [stroke] };
}
