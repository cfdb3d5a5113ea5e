// A chosen solution in time.
import { type Eigenvalue, type SimulateOptions, type Simulation, simulate } from '@bautin/diagrams';
import { byName, entryOf, InputError, type Model, NO_OUTPUTS, type SavedModel } from '@bautin/equations';
import { lacksOrbit, type Orbit, outputsIn, type ShapedPoint } from '@bautin/results';
import { totalsOf } from '../conserved.ts';
import { modelOf } from '../model-cache.ts';
import { CLASSES, type ProblemClass } from '../problems/classes.ts';
import type { SolutionJob } from './types.ts';

export interface Series extends Pick<Simulation, 't' | 'values'> {
  /** If it is a simulation: the options that gave it. */
  asked?: SimulateOptions;
}

type Run = Simulation & Series;

export const NO_EQUATIONS = 'This needs the equations, and the result is of a plain function.';
export const NO_ORBIT = 'This orbit was not kept. The result has those of its special points only.';

/** The size of the nudge that starts the time series of an equilibrium, relative to each variable. */
const NUDGE = 0.01;
const MOST_STEPS = 20_000;
const SAMPLES = 3000;
/** Of a map: as many as a small picture tells apart, but some turns of a long orbit. */
const ITERATES = { fewest: 40, turns: 4, ofAttractor: 150 } as const;
/** The fixed steps of a run with noise between two samples, unless the model has a shorter step of its own. */
const NOISY_STEPS = 4;
const MOST_NOISY_STEPS = 500_000;

/** Long enough to see the slowest mode grow or die, and no more turns than a small picture can show. */
function settlingTime([{ re, im } = { re: 0, im: 0 }, ...others]: readonly Eigenvalue[]): number {
  const rate = [Math.hypot(re, im), ...others.map((mode) => Math.hypot(mode.re, mode.im))].find((size) => size > 1e-7);
  const folding = (re > 0 ? 14 : 6) / Math.abs(re);
  return Math.min(folding, (im === 0 ? 200 : 100) / (rate ?? 1));
}

export function durationOf({ point, time }: SolutionJob): number {
  if (point.shape === 'profile') return time ?? (point.orbit.t.at(-1) as number) - point.orbit.t[0];
  return point.shape === 'orbit' ? 8 * point.period : settlingTime(point.eigenvalues);
}

/** The model as a diagram sees it, with its Wiener terms at 0. */
export function withoutNoise(model: SavedModel): SavedModel {
  const { wiener = [], calculus: _, ...noise } = model.noise ?? {};
  if (wiener.length === 0) return model;
  return { ...model, noise, parameters: { ...model.parameters, ...byName(wiener, () => 0) } };
}

/** Keeps the conserved totals, since with others it would settle on another solution. `time` counts the iterates of a map. */
export function run(model: Model, init: Record<string, number>, time: number, more: SimulateOptions = {}): Run {
  const sampling = model.discrete ? { dt: 1 } : { dt: time / SAMPLES, accuracy: 1e-7 };
  const set = totalsOf(model);
  const asked = { init, set, time, start: 0, ...sampling, transient: 0, maxSteps: MOST_STEPS, ...more };
  return { ...simulate(model, asked), asked };
}

export function nudged(state: Readonly<Record<string, number>>): Record<string, number> {
  const moved = Object.entries(state).map(([name, value], k) => [
    name,
    value + (NUDGE * (Math.abs(value) > 1e-12 ? Math.abs(value) : 0.1)) / (k + 1),
  ]);
  return Object.fromEntries(moved);
}

/** An angle goes on from where it has turned to. */
function twice({ orbit: { t, values }, period, winding }: ShapedPoint & { shape: 'orbit' }): Orbit {
  const columns = Object.entries(values).map(([name, once]) => {
    const gain = entryOf(winding, name) ? once[once.length - 1] - once[0] : 0;
    return [name, [...once, ...once.slice(1).map((value) => value + gain)]];
  });
  return { t: [...t, ...t.slice(1).map((time) => time + period)], values: Object.fromEntries(columns) };
}

function withOutputs({ t, values }: Orbit, { subject, point }: SolutionJob): Series {
  const { names, read } = subject?.model.equations ? outputsIn(subject) : NO_OUTPUTS;
  if (!subject || names.length === 0) return { t, values };
  const parameters = Object.keys(subject.param).map((name) => point.parameters[name]);
  const rows = t.map((time, k) => {
    const row = new Float64Array(names.length);
    read(Float64Array.from([...subject.variables.map((name) => values[name][k]), ...parameters, time]), row);
    return row;
  });
  const outputs = byName(names, (i) => rows.map((row) => (Number.isFinite(row[i]) ? row[i] : null)));
  return { t, values: { ...values, ...outputs } };
}

/** An output of a running total is left out, since the total is held here. */
function columnsOf({ t, values, asked }: Run, { subject }: SolutionJob): Series {
  if (t.length < 2) throw new InputError('The simulation could not begin.');
  const { lost } = subject ? outputsIn(subject) : NO_OUTPUTS;
  return { t, asked, values: Object.fromEntries(Object.entries(values).filter(([name]) => !lost.has(name))) };
}

/** Throws an `InputError` with the reason why there is none. */
export function seriesOf(job: SolutionJob, problem: ProblemClass): Series {
  const { model, point, time } = job;
  if (time === undefined && point.shape !== 'state' && !(model.discrete && model.equations)) {
    if (lacksOrbit(point)) throw new InputError(NO_ORBIT);
    return withOutputs(point.shape === 'profile' || problem.isProfile ? point.orbit : twice(point), job);
  }
  if (!model.equations) throw new InputError(NO_EQUATIONS);
  const own = modelOf(withoutNoise(model));
  if (time === undefined) {
    const iterates =
      model.discrete && point.shape === 'orbit' && Math.max(ITERATES.fewest, ITERATES.turns * point.period);
    return columnsOf(run(own, nudged(model.variables), iterates || durationOf(job)), job);
  }
  // With delays one state does not tell the past, so the motion must settle again.
  const settling = problem === CLASSES.delay && { time: 2 * time, transient: time };
  return columnsOf(run(own, model.variables, model.discrete ? ITERATES.ofAttractor : time, settling || {}), job);
}

/** A run with the model's Wiener terms, from the start of `calm` and for as long. Nothing if it has none. */
export function noisyRun(job: SolutionJob, { t, values }: Series): (Series & { warnings: string[] }) | undefined {
  const { model, seed } = job;
  if (!model.noise?.wiener?.length) return undefined;
  const time = t[t.length - 1] - t[0];
  const step = Math.min(model.simulation?.step ?? Infinity, time / (SAMPLES * NOISY_STEPS));
  const names = Object.keys(model.variables);
  const init = byName(names, (i) => Number(values[names[i]][0]));
  const noisy = run(modelOf(model), init, time, { seed, maxSteps: MOST_NOISY_STEPS, ...(!model.discrete && { step }) });
  const cut = noisy.end.reason === 'time' ? [] : [noisy.end.message];
  return { ...columnsOf(noisy, job), warnings: [...cut, ...noisy.warnings] };
}
