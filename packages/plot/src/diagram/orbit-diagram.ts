// The orbit diagram of a map: a dot for each of the iterates that its attractors have kept.
import { byName } from '@bautin/equations';
import { type Attractor, outputsIn, type PointValues, type Result, withOutputs } from '@bautin/results';
import { GREEN } from '../colours.ts';
import type { Stroke } from '../figure/figure.ts';
import type { OpenCurve } from '../layers/default-limits.ts';
import { ENVELOPE } from '../options/values.ts';
import { type Axes, isPlace, type Projection } from './projection.ts';

/** Fine, so that the density of the dots shows that of the attractor. */
export const ITERATES: Stroke = {
  colour: GREEN,
  names: [ENVELOPE],
  width: 0.7,
  pattern: 'dotted',
  meaning: 'iterates',
};

/** The few points of a periodic orbit need more ink to be seen. */
const PERIODIC: Stroke = { ...ITERATES, width: 1.2, keys: [ITERATES] };

export function orbitDiagramOf(result: Result, { x, y }: Axes, { placesOf }: Projection): OpenCurve[] {
  const { variables, param, attractors = [] } = result;
  const shows = (...kinds: string[]): boolean => kinds.includes(x.kind) || kinds.includes(y.kind);
  const names = shows('output') && { variables, free: Object.keys(param), outputs: outputsIn(result) };
  // A mean or a period belongs to the whole orbit.
  const isOfState = [x, y].every(({ kind }) => ['parameter', 'variable', 'output'].includes(kind));
  const pointsOf = (sample: Attractor): PointValues[] => {
    const { parameters, iterates } = sample;
    if (!iterates || !isOfState) return iterates ? [sample] : [];
    return iterates[variables[0]].map((_, k) => {
      const point = { parameters, state: byName(variables, (i) => iterates[variables[i]][k]) };
      return names ? withOutputs(point, names) : point;
    });
  };
  return [ITERATES, PERIODIC].flatMap((dots) => {
    const points = attractors
      .filter(({ kind }) => (kind === 'cycle') === (dots === PERIODIC))
      .flatMap((sample) => pointsOf(sample).flatMap((point) => placesOf(point)))
      .filter(isPlace);
    return points.length ? { points, strokes: [], dots, runsOff: [] } : [];
  });
}
