import {
  assertDeterministic,
  assertFiniteAtStart,
  entryOf,
  InputError,
  type Model,
  modelWarnings,
  named,
  resolveName,
  type System,
  saveModel,
  withValues,
} from '@bautin/equations';
import { asRecorded, checkOptions, checkRange } from '@bautin/options';
import type { PhasePlane, Provenance, Range } from '@bautin/results';
import { FORMAT, VERSION } from '@bautin/results';
import { cobwebOf } from './cobweb.ts';
import { planeOfMap, withinHalfTurn } from './map-plane.ts';
import { zeroCurves } from './nullclines.ts';
import { MOST_SADDLES, type Orbit, orbitFrom, separatricesOf } from './orbits.ts';
import {
  type Box,
  changeOf,
  isInside,
  type Place,
  type Plane,
  pathOf,
  planeOf,
  velocityAt,
  widthsOf,
} from './plane.ts';
import { gridOver, holdsCurveOfRests, nearCrossings, placeOf, type Rest, restsFrom } from './rests.ts';
import { PHASE_OPTIONS } from './table.ts';
import type { PhaseOptions } from './types.ts';
import { defaultView } from './view.ts';

/** Arrows across and up, about evenly spaced in a picture. */
const FIELD: Place = [24, 15];

/** Of each orbit of a map. More would not be told apart in a picture. */
const MOST_ITERATIONS = 1e5;

interface View {
  readonly limits: readonly (Range | undefined)[];
  readonly starts: readonly Place[];
  readonly time: number | undefined;
}

type Drawing = Omit<PhasePlane, keyof Provenance | 'kind' | 'model' | 'x' | 'y'>;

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

function planeOfFlow(model: Model, system: System, { limits: [xlim, ylim], starts, time }: View): Drawing {
  const [x, y] = system.names;
  const warnings: string[] = [];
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
  };
}

function drawingOfMap(model: Model, change: System, view: View): Drawing {
  const { time = 1 } = view;
  if (!(Number.isInteger(time) && time > 0 && time <= MOST_ITERATIONS))
    throw new InputError(
      `The time of a map counts its iterations, from 1 to ${MOST_ITERATIONS}, and cannot be ${time}.`,
    );
  const periods = change.names.map((name) => entryOf(model.angles, name));
  const starts = view.starts.map((start) => start.slice(0, periods.length));
  const draw = periods.length === 1 ? cobwebOf : planeOfMap;
  const none = starts.length === 0;
  const drawn = draw(withinHalfTurn(change, periods), {
    ...view,
    periods,
    starts: none ? [[...change.start]] : starts,
  });
  return { nullclines: [], field: [], separatrices: [], ...drawn, ...(none && { trajectories: [] }) };
}

/** A map of one variable has that on both axes. */
function axesOf(model: Model, { x, y }: Pick<PhaseOptions, 'x' | 'y'>): Plane {
  const variables = Object.keys(model.variables);
  if (!model.discrete || variables.length > 1) return planeOf(model, x, y);
  for (const name of [x, y]) if (name !== undefined) resolveName(name, variables, 'variable', model);
  const system = changeOf(model, []);
  if (system.dimension === 0) throw new InputError(`The map leaves ${variables[0]} as it is, so it has no cobweb.`);
  return { system, frozen: [] };
}

/**
 * The flow of a model in the plane of two variables: nullclines, directions, equilibria, separatrices and trajectories.
 * A map of two variables has its fixed points and iterates, and a map of one its cobweb.
 * Throws an `InputError` for bad options, or a model with no such plane.
 */
export function phase<V extends string, P extends string>(
  definition: Model<V, P>,
  options: PhaseOptions<NoInfer<V>, NoInfer<P>> = {},
): PhasePlane<V> {
  const checked = checkOptions(PHASE_OPTIONS, options);
  const { time } = checked;
  const model = withValues(definition as Model, checked);
  assertDeterministic(model);
  const { system, frozen } = axesOf(model, checked);
  const [x, y = x] = system.names;
  const [xlim, ylim] = [checked.xlim, checked.ylim].map((range, i) =>
    range === undefined ? undefined : checkRange([x, y][i], range),
  );
  const starts = startsOf(model, [x, y], checked.from);
  const from = starts.map((start) => named([x, y], start));
  assertFiniteAtStart(model);
  const warnings = modelWarnings(model);
  if (frozen.length) {
    const held = frozen.slice(0, 6).map((name) => `${name} = ${model.variables[name]}`);
    warnings.push(
      `The other variables are frozen (${held.join(', ')}${frozen.length > held.length ? ', ...' : ''}), so these equilibria and trajectories are not those of the whole model.`,
    );
  }

  if (model.forcing !== undefined) {
    warnings.push(
      `The model is forced, and this plane is frozen at t = ${model.heldTime ?? 0}: its trajectories are not the model's. For those, use simulate, with --x and --y or with --strobe.`,
    );
  }
  const view = { limits: [xlim, ylim], starts, time };
  const drawing = model.discrete ? drawingOfMap(model, system, view) : planeOfFlow(model, system, view);
  return {
    format: FORMAT,
    version: VERSION,
    kind: 'phase',
    model: saveModel(model),
    options: asRecorded(PHASE_OPTIONS, { ...checked, x, y, xlim, ylim, from }),
    x,
    y,
    ...drawing,
    warnings: [...warnings, ...drawing.warnings],
  } as PhasePlane<V>;
}
