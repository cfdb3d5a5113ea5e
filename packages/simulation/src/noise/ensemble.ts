// Several runs of a random model, and their statistics at each time. Who makes the runs, and in what order, changes nothing.
import { defineModel, InputError, listed, type Model, uniform } from '@bautin/equations';
import { asRecorded } from '@bautin/options';
import type { NoiseRecord, PackedSimulation, Simulation, WithColumns } from '@bautin/results';
import { Columns } from '../trajectories/columns.ts';
import { mostPointsOf, optionsOf } from '../trajectories/schedule.ts';
import { type Checked, SIMULATE_OPTIONS } from '../trajectories/table.ts';
import type { SimulateOptions } from '../trajectories/types.ts';

const LEVELS: readonly number[] = [0.05, 0.25, 0.5, 0.75, 0.95];

/** What is kept of a run. */
export type Member = Pick<PackedSimulation, 't' | 'values' | 'end' | 'warnings' | 'statistics' | 'noise'>;

/** The options of the run k, counted from 0. The first has the seed itself, and the seeds of others are unrelated to it. */
export function optionsOfRun(shared: SimulateOptions, k: number): SimulateOptions {
  return k === 0 ? shared : { ...shared, seed: Math.floor(2 ** 52 * uniform(shared.seed as number, k)) };
}

/** The mean, the standard deviation, and the quantiles by linear interpolation (Hyndman and Fan's type 7). It sorts the sample. */
function statisticsOf(sample: Float64Array): number[] {
  const last = sample.sort().length - 1;
  // Measured from a member, so that equal ones give exactly their value.
  let [sum, squares] = [0, 0];
  for (let k = 0; k <= last; k++) sum += sample[k] - sample[0];
  const mean = sample[0] + sum / sample.length;
  for (let k = 0; k <= last; k++) squares += (sample[k] - mean) ** 2;
  const quantiles = LEVELS.map((level) => {
    const below = Math.floor(level * last);
    const value = sample[below] + (level * last - below) * (sample[Math.min(below + 1, last)] - sample[below]);
    return Number.isNaN(mean) ? mean : value;
  });
  return [mean, Math.sqrt(squares / Math.max(1, last)), ...quantiles];
}

export class Ensemble {
  readonly runs: number;
  /** The options of a single run, complete, and with no callback. */
  readonly shared: SimulateOptions;
  private readonly model: Model;
  private readonly checked: Checked;
  /** By their words without the numbers, so that each is given once. */
  private readonly warnings: Map<string, { k: number; text: string }> = new Map();
  private readonly statistics: Simulation['statistics'] = { steps: 0, rejectedSteps: 0, stiffSteps: 0 };
  private first: PackedSimulation | undefined;
  /** For each variable and output: the runs at the first time, then at the second, and so on. */
  private samples: Float64Array[] = [];
  private count: number = 0;
  private jumps: number = 0;
  private shortest: { k: number; length: number; end: Simulation['end'] } | undefined;

  constructor(definition: Model, options: SimulateOptions) {
    this.model = defineModel(definition);
    const { checked, warnings } = optionsOf(this.model, options);
    this.checked = checked;
    this.runs = checked.runs ?? 1;
    this.shared = { ...checked, runs: undefined, progress: undefined };
    this.warn(-1, warnings);
  }

  /** Takes the run 0, which gives the times. */
  begin(first: PackedSimulation): void {
    if (this.runs * first.t.length > 1.01 * mostPointsOf(this.model) + 2 * this.runs)
      throw new InputError(`${this.runs} runs of ${first.t.length} times are too many to hold. Give a shorter time.`);
    this.first = first;
    this.samples = Object.keys(first.values).map(() => new Float64Array(this.runs * first.t.length));
    this.add(0, first);
  }

  /** In the end, the runs that were added must be the first so many. */
  add(k: number, { t, values, end, warnings, statistics, noise }: Member): void {
    const { runs, shortest } = this;
    Object.values(values).forEach((column, i) => {
      const sample = this.samples[i];
      for (let row = Math.min(t.length, sample.length / runs) - 1; row >= 0; row--)
        sample[row * runs + k] = column[row];
    });
    this.count++;
    this.jumps += noise?.jumps ?? 0;
    for (const key of ['steps', 'rejectedSteps', 'stiffSteps'] as const) this.statistics[key] += statistics[key];
    this.warn(k, end.reason === 'time' ? warnings : warnings.slice(0, -1));
    if (end.reason !== 'time' && (!shortest || (t.length - shortest.length || k - shortest.k) < 0))
      this.shortest = { k, length: t.length, end };
  }

  /** Whether further runs are worth making: one that reaches the limit on steps takes long, and so would the others. */
  get goesOn(): boolean {
    const reason = this.first?.end.reason;
    return reason !== 'step-limit' && reason !== 'stopped';
  }

  /** The statistics end with the shortest run, since those of the survivors would be biased. */
  result<C>(read: (columns: Columns, column: number) => C): WithColumns<C> {
    const { count, runs, samples, statistics } = this;
    const first = this.first as PackedSimulation;
    const names = Object.keys(first.values);
    const length = this.shortest?.length ?? first.t.length;
    const row = new Float64Array(1 + names.length * (2 + LEVELS.length));
    const columns = new Columns(row.length, length);
    for (let at = 0; at < length; at++) {
      row[0] = first.t[at];
      samples.forEach((sample, i) => {
        statisticsOf(sample.subarray(at * runs, at * runs + count)).forEach((value, which) => {
          row[1 + which * names.length + i] = value + 0;
        });
      });
      columns.add(row);
    }
    const statistic = (which: number): Record<string, C> =>
      Object.fromEntries(names.map((name, i) => [name, read(columns, 1 + which * names.length + i)]));
    const end = this.end ?? first.end;
    const angles = Object.keys(this.model.angles ?? {});
    const noise = first.noise as NoiseRecord;
    return {
      ...first,
      options: asRecorded(SIMULATE_OPTIONS, this.checked),
      t: read(columns, 0),
      values: statistic(0),
      events: [],
      noise: { ...noise, ...(noise.jumps !== undefined && { jumps: this.jumps }) },
      ensemble: {
        runs: count,
        deviation: statistic(1),
        quantiles: LEVELS.map((level, k) => ({ level, values: statistic(2 + k) })),
      },
      end,
      warnings: [
        ...[...this.warnings].sort(([a, p], [b, q]) => p.k - q.k || (a < b ? -1 : 1)).map(([, { text }]) => text),
        ...(angles.length > 0 ? [`The statistics of ${listed(angles)} are those of its values within one turn.`] : []),
        ...(end.reason === 'time' ? [] : [end.message]),
      ],
      statistics,
    };
  }

  private get end(): Simulation['end'] | undefined {
    const { count, runs, shortest } = this;
    if (!shortest)
      return count < runs ? { reason: 'stopped', message: `Stopped after ${count} of ${runs} runs.` } : undefined;
    const { k, end } = shortest;
    const { seed } = optionsOfRun(this.shared, k);
    return { ...end, message: `The statistics end with run ${k + 1}, whose seed is ${seed}. ${end.message}` };
  }

  private warn(k: number, warnings: readonly string[]): void {
    for (const text of warnings) {
      const key = this.model.warnings?.includes(text) ? text : text.replace(/-?\d[\d.e+-]*/g, '');
      if (k < (this.warnings.get(key)?.k ?? Infinity)) this.warnings.set(key, { k, text });
    }
  }
}
