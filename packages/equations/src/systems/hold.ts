import { bandOf } from '@bautin/linalg';
import type { FunctionModel, Model, SavedModel } from '../model.ts';
import type { BandedJacobian, Boundary, Forcing, Functions, Landmarks, System } from '../system.ts';
import { lazy } from './kernels.ts';

/** The model with these values for parameters. A variable among them loses its equation. */
export function withHeld<M extends Model | SavedModel>(model: M, held: Readonly<Record<string, number>>): M {
  const others = <T>(record: Readonly<Record<string, T>>): Record<string, T> =>
    Object.fromEntries(Object.entries(record).filter(([name]) => !Object.hasOwn(held, name)));
  const rhs: FunctionModel['rhs'] = (state, parameters, t) =>
    others((model as FunctionModel).rhs({ ...parameters, ...state }, parameters, t));
  return {
    ...model,
    variables: others(model.variables),
    parameters: { ...model.parameters, ...held },
    ...(model.boundary?.guess && { boundary: { ...model.boundary, guess: others(model.boundary.guess) } }),
    ...(model.equations && { equations: others(model.equations) }),
    ...('history' in model && model.history && { history: others(model.history) }),
    ...('initial' in model && model.initial && { initial: others(model.initial) }),
    ...('volumes' in model && model.volumes && { volumes: others(model.volumes) }),
    ...('rhs' in model && model.rhs && { rhs }),
  };
}

/** Without the last column, with which every row ends. */
function withoutLastColumn(
  { band, linearise }: BandedJacobian,
  widen: (z: Float64Array) => Float64Array,
): BandedJacobian {
  const { n, width, starts, columns } = band;
  const kept = Int32Array.from(columns.keys()).filter((e) => columns[e] < width - 1);
  const wide = new Float64Array(columns.length);
  return {
    band: bandOf({ n, width: width - 1, starts: starts.map((at, i) => at - i), columns: kept.map((e) => columns[e]) }),
    linearise: (z, f, entries) => {
      linearise(widen(z), f, wide);
      for (let e = 0; e < kept.length; e++) entries[e] = wide[kept[e]];
    },
  };
}

/** A function that puts `value` into a vector at `index`, in an array of `size` that it uses again. */
function widener(size: number, index: number, value: number): (short: Float64Array) => Float64Array {
  const wide = new Float64Array(size);
  wide[index] = value;
  return (short) => {
    for (let i = 0; i < size - 1; i++) wide[i < index ? i : i + 1] = short[i];
    return wide;
  };
}

function heldLandmarks(landmarks: Landmarks, timed: System, index: number, value: number): Landmarks {
  const widen = widener(timed.start.length, index, value);
  return { ...landmarks, read: (z, out) => landmarks.read(widen(z), out) };
}

function heldForcing({ timed, period, landmarks }: Forcing, index: number, value: number): Forcing {
  const widen = widener(timed.start.length - 1, index, value);
  return {
    timed: withHeldAt(timed, index, value),
    period: (z) => period(widen(z)),
    landmarks: heldLandmarks(landmarks, timed, index, value),
  };
}

function heldFunctions(functions: Functions, index: number, value: number): Functions {
  const n = functions.dimension;
  const size = functions.start.length - 1;
  const [widen, first, second] = [value, 0, 0].map((entry) => widener(size + 1, index, entry));
  const full = lazy(() => new Float64Array(n * (size + 1)));
  return {
    dimension: n,
    start: functions.start.filter((_, i) => i !== index),
    rhs: (z, f) => functions.rhs(widen(z), f),
    linearise: (z, f, jacobian) => {
      const wide = full();
      functions.linearise(widen(z), f, wide);
      for (let i = 0; i < n; i++)
        for (let j = 0; j < size; j++) jacobian[i * size + j] = wide[i * (size + 1) + (j < index ? j : j + 1)];
    },
    second: (z, u, v, out) => functions.second(widen(z), first(u), second(v), out),
  };
}

function heldBoundary(boundary: Boundary, index: number, value: number): Boundary {
  const { timed, conditions, integrands } = boundary;
  return {
    ...boundary,
    timed: withHeldAt(timed, index, value),
    landmarks: heldLandmarks(boundary.landmarks, timed, index, value),
    conditions: heldFunctions(conditions, timed.dimension + index, value),
    integrands: heldFunctions(integrands, index, value),
  };
}

function withHeldAt(system: System, index: number, value: number): System {
  const size = system.start.length - 1;
  const { isSingularNear } = system;
  const [widen, first, second, third] = [value, 0, 0, 0].map((entry) => widener(size + 1, index, entry));
  return {
    ...heldFunctions(system, index, value),
    names: system.names.toSpliced(index, 1),
    derivativeError: system.derivativeError,
    operations: system.operations,
    variables: system.variables,
    discrete: system.discrete,
    forcing: system.forcing && heldForcing(system.forcing, index, value),
    boundary: system.boundary && heldBoundary(system.boundary, index, value),
    delays: system.delays && {
      lags: heldFunctions(system.delays.lags, index, value),
      delayed: withHeldAt(system.delays.delayed, index, value),
    },
    angles: system.angles,
    lastFault: system.lastFault,
    holdsAmounts: system.holdsAmounts,
    isSingularNear: isSingularNear && ((z, part) => isSingularNear(widen(z), part)),
    banded:
      system.banded &&
      lazy(() => {
        const banded = index === size ? system.banded?.() : undefined;
        return banded && withoutLastColumn(banded, widen);
      }),
    third: (z, u, v, w, out) => system.third(widen(z), first(u), second(v), third(w), out),
    setScales: (scales) => system.setScales(first(scales)),
    fullState: (z, out) => system.fullState(widen(z), out),
  };
}

/** The same system with its last free parameter held at a value. Its state has the same entries, in the same order. */
export function withLastHeld(system: System, value: number): System {
  return withHeldAt(system, system.start.length - 1, value);
}

/** One of two free parameters, the first (0) or the second (1), and the value at which it is held. */
export interface Held {
  readonly index: 0 | 1;
  readonly value: number;
}

/** The same system with one of its two free parameters held. */
export function withOneHeld(system: System, { index, value }: Held): System {
  return withHeldAt(system, system.dimension + index, value);
}

/** A vector that ends with the parameter that is free, with `entry` in the place of the one that is held. */
export function withHeldEntry(v: ArrayLike<number>, held: Held, entry: number = held.value): Float64Array {
  const wide = new Float64Array(v.length + 1);
  wide.set(v);
  wide[v.length] = v[v.length - 1];
  wide[v.length - 1 + held.index] = entry;
  return wide;
}
