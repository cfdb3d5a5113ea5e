import {
  assertFiniteAtStart,
  InputError,
  type Model,
  modelWarnings,
  named,
  type System,
  saveModel,
  withValues,
} from '@bautin/equations';
import { asRecorded, checkOptions, checkRange } from '@bautin/options';
import type { PhasePlane } from '@bautin/results';
import { FORMAT, VERSION } from '@bautin/results';
import { zeroCurves } from './nullclines.ts';
import { MOST_SADDLES, type Orbit, orbitFrom, separatricesOf } from './orbits.ts';
import { type Box, isInside, type Place, pathOf, planeOf, velocityAt, widthsOf } from './plane.ts';
import { gridOver, holdsCurveOfRests, nearCrossings, placeOf, type Rest, restsFrom } from './rests.ts';
import { PHASE_OPTIONS } from './table.ts';
import type { PhaseOptions } from './types.ts';
import { defaultView } from './view.ts';

/** Arrows across and up, about evenly spaced in a picture. */
const FIELD: Place = [24, 15];

const TROUBLES: Readonly<Partial<Record<Orbit['end'], string>>> = {
  unbounded: 'blows up',
  failed: 'could not be followed to its end',
  'step-limit': 'was cut short by the limit on steps',
};

function startsOf(model: Model, [x, y]: readonly string[], from: PhaseOptions['from'] = [{}]): Place[] {
  return Array.from(from, (init, k) => {
    const { variables } = withValues(model, { init });
    const stray = Object.keys(variables).find(
      (name) => name !== x && name !== y && variables[name] !== model.variables[name],
    );
    if (stray)
      throw new InputError(`Start ${k + 1} of "from" changes ${stray}, which is not on an axis. Use "init" for it.`);
    return [variables[x], variables[y]];
  });
}

function stillPlaces(system: System, box: Box, warnings: string[]): { nullclines: Place[][][]; equilibria: Rest[] } {
  const widths = widthsOf(box);
  const rates = [0, 1].map(
    (i) =>
      (place: Place): number =>
        velocityAt(system, place)[i],
  );
  const nullclines = rates.map((rate) => zeroCurves(rate, box));
  // The grid finds equilibria where a rate touches zero without changing sign, so that it has no nullcline.
  const crossings = nullclines.flatMap((curves, i) => curves.flatMap((curve) => nearCrossings(curve, rates[1 - i])));
  const rests = restsFrom(system, [...crossings, ...gridOver(box, 9, 9)], widths).filter((rest) =>
    isInside(box, placeOf(rest), 1e-9),
  );
  if (!nullclines.some((curves, i) => curves.some((curve) => holdsCurveOfRests(system, curve, i ? 0 : 1, widths)))) {
    return { nullclines, equilibria: rests };
  }
  warnings.push('Equilibria fill a curve, where the nullclines coincide. Degenerate ones are not listed.');
  return { nullclines, equilibria: rests.filter(({ type }) => type !== 'degenerate') };
}

/**
 * The flow of a model in the plane of two variables: nullclines, directions, equilibria, separatrices and trajectories.
 * Throws an `InputError` for bad options, or a model with no such plane.
 */
export function phase<V extends string, P extends string>(
  definition: Model<V, P>,
  options: PhaseOptions<NoInfer<V>, NoInfer<P>> = {},
): PhasePlane<V> {
  const checked = checkOptions(PHASE_OPTIONS, options);
  const { time } = checked;
  const model = withValues(definition as Model, checked);
  if (model.discrete) throw new InputError('A map has no phase plane.');
  const { system, frozen } = planeOf(model, checked.x, checked.y);
  const [x, y] = system.names;
  const [xlim, ylim] = [checked.xlim, checked.ylim].map((range, i) =>
    range === undefined ? undefined : checkRange(system.names[i], range),
  );
  const starts = startsOf(model, system.names, checked.from);
  const from = starts.map((start) => named([x, y], start));
  assertFiniteAtStart(model);
  const warnings = modelWarnings(model);
  if (frozen.length) {
    const held = frozen.slice(0, 6).map((name) => `${name} = ${model.variables[name]}`);
    warnings.push(
      `The other variables are frozen (${held.join(', ')}${frozen.length > held.length ? ', ...' : ''}), so these equilibria and trajectories are not those of the whole model.`,
    );
  }

  const fitted =
    xlim && ylim ? [xlim, ylim] : defaultView(system, starts.length ? starts : startsOf(model, system.names), time);
  const box: Box = [xlim ?? fitted[0], ylim ?? fitted[1]];
  system.setScales(Float64Array.of(...widthsOf(box)));
  const { nullclines, equilibria } = stillPlaces(system, box, warnings);
  const saddles = equilibria.filter(({ type }) => type === 'saddle').length;
  if (saddles > MOST_SADDLES) warnings.push(`The separatrices of ${saddles} saddles are left out. Narrow the limits.`);
  const separatrices = saddles > MOST_SADDLES ? [] : separatricesOf(system, equilibria, box);
  const trajectories = starts.map((start) => {
    const { places, end } = orbitFrom(system, start, box, { time });
    const matters = time !== undefined || isInside(box, places[places.length - 1], 0);
    if (TROUBLES[end] && matters)
      warnings.push(`The trajectory from ${x} = ${start[0]}, ${y} = ${start[1]} ${TROUBLES[end]}.`);
    return pathOf(places);
  });
  return {
    format: FORMAT,
    version: VERSION,
    kind: 'phase',
    model: saveModel(model),
    options: asRecorded(PHASE_OPTIONS, { ...checked, x, y, xlim, ylim, from }),
    x,
    y,
    xlim: box[0],
    ylim: box[1],
    nullclines: nullclines.flatMap((curves, i) => curves.map((curve) => ({ of: system.names[i], ...pathOf(curve) }))),
    field: gridOver(box, ...FIELD).flatMap((place) => {
      const [dx, dy] = velocityAt(system, place);
      return Number.isFinite(dx + dy) ? { x: place[0], y: place[1], dx: dx + 0, dy: dy + 0 } : [];
    }),
    equilibria,
    separatrices: separatrices.map(({ places, stable }) => ({ stable, ...pathOf(places) })),
    trajectories,
    warnings,
  } as PhasePlane<V>;
}
