import { constrainedDynamics, type RunConstraints } from '../constraints/constrained-dynamics.ts';
import { sheetOf, unknownsAmong } from '../constraints/residuals.ts';
import { defineModel, expressionsOf } from '../define-model.ts';
import { type History, Memory } from '../delays/memory.ts';
import { memoryOf } from '../delays/of-formulas.ts';
import { type Conditions, conditionsOf } from '../events/conditions.ts';
import { type Jump, jumpsOf } from '../events/jumps.ts';
import { assignedInputs, rememberedInputs } from '../formula/views.ts';
import { bind, generate } from '../graph/generate.ts';
import type { Node } from '../graph/graph.ts';
import { landmarksOf } from '../graph/landmarks.ts';
import { dependence, evaluator, substitution } from '../graph/traverse.ts';
import type { FormulaModel, Model } from '../model.ts';
import { TIME } from '../names.ts';
import { drivenNames } from '../noise/fields.ts';
import type { Delays, System } from '../system.ts';
import { buildSystem } from './build-system.ts';
import { boundBand, kernelsOf, lazy } from './kernels.ts';
import { inputValues, stabiliser } from './stabilise.ts';

/** Some values as a function of z. */
export interface Readings {
  readonly count: number;
  read(z: Float64Array, out: Float64Array): void;
}

/** A model as time stepping sees it. z holds the n variables, then what only events change, and last the time. */
export interface Dynamics {
  readonly dimension: number;
  readonly start: Float64Array;
  rhs(z: Float64Array, f: Float64Array): void;
  /** Writes df/dx, n × n. */
  jacobian(z: Float64Array, out: Float64Array): void;
  /** The same as a band, if it is one. */
  readonly banded?: System['banded'];
  readonly lastFault?: System['lastFault'];
  /** That of a system whose constraints are eliminated. */
  readonly isSingularNear?: System['isSingularNear'];
  readonly outputs: Readings;
  /** Step functions of time alone, which change wherever a stimulus can jump, peak or begin. */
  readonly landmarks: Readings;
  /** For each jump, the formula whose passage through 0 sets it off. */
  readonly triggers: Readings;
  readonly jumps: readonly Jump[];
  /** If some of the jumps are queued. */
  readonly conditions?: Conditions | undefined;
  /** If some of the variables are algebraic unknowns. */
  readonly constraints?: RunConstraints | undefined;
  /** If it has delays. All the functions above then read the past of the run that last used it. */
  readonly memory?: Memory | undefined;
}

const NOTHING: Readings = { count: 0, read: () => {} };

function stateJacobian(n: number, width: number, linearise: System['linearise']): Dynamics['jacobian'] {
  const spaces = lazy(() => ({
    place: new Float64Array(width),
    f: new Float64Array(n),
    wide: new Float64Array(n * width),
  }));
  return (z, out) => {
    const { place, f, wide } = spaces();
    for (let i = 0; i < width; i++) place[i] = z[i];
    linearise(place, f, wide);
    for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) out[i * n + j] = wide[i * width + j];
  };
}

/** What delays change in the dynamics of a system. */
function delayedRates({ lags, delayed }: Delays, history: History | undefined): Partial<Dynamics> {
  const n = delayed.dimension;
  const lag = { sources: Int32Array.from({ length: n }, (_, i) => i), level: 0 };
  const memory = new Memory({
    head: lags.start.length,
    lags: Array.from({ length: lags.dimension }, () => lag),
    measure: lags.rhs,
    areConstant: true,
    history,
  });
  const rhs: Dynamics['rhs'] = (z, f) => delayed.rhs(memory.widen(z), f);
  return { memory, rhs, jacobian: memory.jacobianOf(n, delayed.linearise), banded: undefined };
}

/**
 * A system at the point `z`, with its free parameters held. If it is forced, time runs. If it has delays, `history` is
 * what they find before the start; by default, the state from which the run starts.
 */
export function dynamicsOf(system: System, z: Float64Array, history?: History): Dynamics {
  const { forcing } = system;
  const moving = forcing?.timed ?? system;
  return {
    dimension: system.dimension,
    start: Float64Array.of(...z, 0),
    rhs: moving.rhs,
    jacobian: stateJacobian(system.dimension, forcing ? z.length + 1 : z.length, moving.linearise),
    banded: moving.banded,
    lastFault: system.lastFault,
    isSingularNear: moving.isSingularNear,
    outputs: NOTHING,
    landmarks: forcing?.landmarks ?? NOTHING,
    triggers: NOTHING,
    jumps: [],
    ...(moving.delays && delayedRates(moving.delays, history)),
  };
}

function formulaDynamics(model: FormulaModel): Dynamics {
  const expressions = expressionsOf(model);
  const { graph, inputs, delayed } = expressions;
  const { equations, aux, events: formulas } = delayed ?? expressions;
  const events = model.events ?? [];
  const names = [
    ...new Set([...equations.keys(), ...events.flatMap(({ set }) => Object.keys(set)), ...drivenNames(model), TIME]),
  ];
  const z = names.map((name) => inputs.get(name) as Node);
  const values = inputValues(model);
  const read = evaluator(values);
  const past = delayed && memoryOf(graph, delayed, z, names, values, read);
  const { memory, inputs: earlier = [] } = past ?? {};
  const wide = [...z, ...earlier];
  const assigned = events.length > 0 ? assignedInputs(graph, equations.size) : [];
  const remembered = events.flatMap(({ remember = {} }) =>
    rememberedInputs(graph, equations.size, Object.keys(remember).length),
  );
  const stabilise = stabiliser(graph, [...wide, ...assigned, ...new Set(remembered)], values);
  // What `fixedAtStart` names keeps the values that these parameters have now.
  const kept = model.fixedAtStart ? z.slice(equations.size, -1) : [];
  const fix = substitution(
    graph,
    new Map(kept.map((node) => [graph.apply('initial', node), graph.constant(read(node))])),
  );
  const prepare = (node: Node): Node => stabilise(kept.length > 0 ? fix(node) : node);
  const readings = (nodes: readonly Node[]): Readings => {
    const source = memory && nodes.some(dependence(earlier)) ? memory : undefined;
    const program = lazy(() => bind(generate([source ? wide : z], [new Map(nodes.entries())]), read));
    return nodes.length
      ? { count: nodes.length, read: (at, out) => program().kernel(program().bound, source?.widen(at) ?? at, out) }
      : NOTHING;
  };
  const formula = (key: string): Node => prepare(formulas.get(key) as Node);
  const f = [...equations.values()].map(prepare);
  const triggers = events.map((_, i) => formula(`${i}.when`));
  const kernels = kernelsOf(graph, wide, f);
  const rhs = bind(kernels.rhs(), read);
  const linearise = lazy(() => bind(kernels.linearise(), read));
  const slopes: System['linearise'] = (at, out, all) => linearise().kernel(linearise().bound, at, out, all);
  const noise = drivenNames(model).map((name) => inputs.get(name) as Node);
  const unforeseen = [...z.slice(0, f.length), ...noise, ...earlier];
  const landmarks = landmarksOf(graph, [...f, ...triggers], z[z.length - 1], unforeseen);
  const run = { graph, names, wide, memory, assigned, formula, read };
  const whole: Dynamics = {
    dimension: f.length,
    start: Float64Array.from(z, read),
    memory,
    rhs: memory
      ? (at, out) => rhs.kernel(rhs.bound, memory.widen(at), out)
      : (at, out) => rhs.kernel(rhs.bound, at, out),
    // Entries that are always 0 are never written, and the array is this function's own.
    jacobian: memory ? memory.jacobianOf(f.length, slopes) : stateJacobian(f.length, z.length, slopes),
    banded: memory ? undefined : boundBand(kernels, f.length, read),
    outputs: readings([...aux.values()].map(prepare)),
    landmarks: readings([...landmarks, ...(past?.landmarks(f) ?? [])]),
    triggers: readings(triggers),
    jumps: jumpsOf(events, run),
    conditions: conditionsOf(events, run, [...z.slice(0, f.length), ...wide.slice(z.length - 1)]),
  };
  if (!model.algebraic) return whole;
  const sheet = sheetOf(graph, z, f, unknownsAmong(names, model), read);
  return { ...whole, banded: undefined, ...constrainedDynamics(whole, sheet, names) };
}

export function buildDynamics(definition: Model): Dynamics {
  const model = defineModel(definition);
  if (!model.rhs) return formulaDynamics(model);
  const system = buildSystem(model, []);
  return dynamicsOf(system, system.start);
}
