import { bandOf } from '@bautin/linalg';
import { lazy } from './kernels.ts';
import type { FunctionModel, Model, SavedModel } from './model.ts';
import type { BandedJacobian, System } from './system.ts';

/** The model with these values for parameters. A variable among them loses its equation. */
export function withHeld<M extends Model | SavedModel>(model: M, held: Readonly<Record<string, number>>): M {
  const others = <T>(record: Readonly<Record<string, T>>): Record<string, T> =>
    Object.fromEntries(Object.entries(record).filter(([name]) => !Object.hasOwn(held, name)));
  const rhs: FunctionModel['rhs'] = (state, parameters) =>
    others((model as FunctionModel).rhs({ ...parameters, ...state }, parameters));
  return {
    ...model,
    variables: others(model.variables),
    parameters: { ...model.parameters, ...held },
    ...(model.equations && { equations: others(model.equations) }),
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

/** The same system with its last free parameter held at a value. Its state has the same entries, in the same order. */
export function withLastHeld(system: System, value: number): System {
  const n = system.dimension;
  const size = system.start.length - 1;
  const spaces = Array.from({ length: 4 }, () => new Float64Array(size + 1));
  const full = lazy(() => new Float64Array(n * (size + 1)));
  spaces[0][size] = value;
  /** Space 0 is for the point, and the others for directions. */
  const widen = (short: Float64Array, space: number = 0): Float64Array => {
    for (let i = 0; i < size; i++) spaces[space][i] = short[i];
    return spaces[space];
  };
  return {
    dimension: n,
    names: system.names.slice(0, size),
    start: system.start.slice(0, size),
    derivativeError: system.derivativeError,
    operations: system.operations,
    variables: system.variables,
    discrete: system.discrete,
    angles: system.angles,
    lastFault: system.lastFault,
    rhs: (z, f) => system.rhs(widen(z), f),
    linearise: (z, f, jacobian) => {
      const wide = full();
      system.linearise(widen(z), f, wide);
      for (let i = 0; i < n; i++) for (let j = 0; j < size; j++) jacobian[i * size + j] = wide[i * (size + 1) + j];
    },
    banded:
      system.banded &&
      lazy(() => {
        const banded = system.banded?.();
        return banded && withoutLastColumn(banded, widen);
      }),
    second: (z, u, v, out) => system.second(widen(z), widen(u, 1), widen(v, 2), out),
    third: (z, u, v, w, out) => system.third(widen(z), widen(u, 1), widen(v, 2), widen(w, 3), out),
    setScales: (scales) => system.setScales(widen(scales, 1)),
    fullState: (z, out) => system.fullState(widen(z), out),
  };
}
