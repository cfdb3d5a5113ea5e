// The outputs at each state of a result, and the quantities of cycles that were saved without them.
import { byName, type Outputs, outputsOf } from '@bautin/equations';
import type { Attractor } from '../attractor.ts';
import type { CyclePoint, SpecialPoint } from '../points.ts';
import type { Result } from '../result.ts';
import type { OrbitQuantities } from './fields.ts';
import { quantitiesOfSamples } from './sampled-orbit.ts';

type AnyPoint = Pick<SpecialPoint, 'parameters' | 'state' | 'aux'> & Partial<CyclePoint>;

interface Names {
  readonly variables: readonly string[];
  readonly free: readonly string[];
  readonly outputs: Outputs;
}

/** Whether a result is of a boundary-value problem. */
export function isBoundaryValued({ options }: Pick<Result, 'options'>): boolean {
  return options?.bvp === true;
}

/** Whether a result is of `connect`. */
export function isConnection({ options }: Pick<Result, 'options'>): boolean {
  return options?.free !== undefined;
}

/** The parameters in the order of the axes. The free one of a connection depends on the other, and so goes up. */
export function axesOf({ param, options }: Pick<Result, 'param' | 'options'>): string[] {
  const names = Object.keys(param);
  return options?.free === names[0] ? names.reverse() : names;
}

export function outputsIn({
  model,
  variables,
  param,
  options,
}: Pick<Result, 'model' | 'variables' | 'param' | 'options'>): Outputs {
  return outputsOf(model, variables, Object.keys(param), isBoundaryValued({ options }));
}

/** A copy with `aux`, if the point has a state and the model has outputs. */
export function withOutputs<P extends AnyPoint>(point: P, { variables, free, outputs }: Names): P {
  const { state, parameters } = point;
  if (!state || point.aux || outputs.names.length === 0) return point;
  const z = Float64Array.from([...variables.map((name) => state[name]), ...free.map((name) => parameters[name])]);
  const out = new Float64Array(outputs.names.length);
  outputs.read(z, out);
  return { ...point, aux: byName(outputs.names, (k) => (Number.isFinite(out[k]) ? out[k] + 0 : null)) };
}

/** A special point of cycles is the cycle of its branch at that place. */
export function withQuantitiesOf<P extends AnyPoint>(special: P, cycle: OrbitQuantities): P {
  const { mean, norm, auxMax, auxMin, auxMean } = cycle;
  if (!special.max || special.mean || !mean) return special;
  return { ...special, mean, norm, ...(auxMax && { auxMax, auxMin, auxMean }) };
}

function withAverages(point: AnyPoint, { variables, free, outputs }: Names): AnyPoint {
  const { orbit, parameters } = point;
  if (point.mean || !orbit || !(orbit.t[orbit.t.length - 1] > orbit.t[0])) return point;
  const values = free.map((name) => parameters[name]);
  return { ...point, ...quantitiesOfSamples(orbit, variables, values, outputs, point.period === undefined) };
}

function atRest(attractor: Attractor, { variables }: Names): Attractor {
  const { kind, state, aux } = attractor;
  if (kind !== 'equilibrium' || attractor.mean) return attractor;
  const ofOutputs = aux && { auxMax: aux, auxMin: aux, auxMean: aux };
  return { ...attractor, mean: state, norm: lengthOf(state, variables), ...ofOutputs };
}

export function lengthOf(state: Readonly<Record<string, number>>, variables: readonly string[]): number {
  return variables.reduce((length, name) => Math.hypot(length, state[name]), 0);
}

/** A copy in which every point has all the quantities that its state or its orbit can give. */
export function withQuantities<R extends Result>(result: R, outputs: Outputs = outputsIn(result)): R {
  const names = { variables: result.variables, free: Object.keys(result.param), outputs };
  const branches = result.branches.map((branch) => ({
    ...branch,
    points: branch.points.map((point: AnyPoint) => withOutputs(withAverages(point, names), names)),
  }));
  const byId = new Map(branches.map(({ id, points }) => [id, points]));
  const special = result.special.map((point) =>
    withOutputs(withQuantitiesOf(point, byId.get(point.branch)?.[point.index] ?? {}), names),
  );
  const attractors = result.attractors?.map((attractor) => atRest(withOutputs(attractor, names), names));
  return { ...result, branches, special, ...(attractors && { attractors }) };
}
