// One run of a model in which something is random.
import {
  type Driven,
  type Dynamics,
  drivenModel,
  isLinearInWiener,
  listed,
  type Model,
  markovOutput,
  type NoiseSurvey,
  outputNames,
  Random,
} from '@bautin/equations';
import {
  FastestRate,
  integrateInFixedSteps,
  type Run,
  type RunSettings,
  type Stepping,
  type Stretch,
} from '@bautin/integration';
import type { NoiseRecord } from '@bautin/results';
import type { Checked } from '../trajectories/table.ts';

/**
 * Step × rate at which the stationary variance of dx = −λx dt + dW is off by a tenth. With q = λh it is 1 / (1 − q/2) of
 * the true one by Euler's method, and about tanh(q/2) / (q/2) with the noise held through an accurate step.
 */
const LONGEST_STEP: Readonly<Record<Stepping['method'], number>> = { euler: 0.2, 'runge-kutta': 1.1 };
/** The rate is sampled once in this many steps. It costs 25 evaluations. */
const RATE_INTERVAL = 100;
/** After this many jumps their pace is judged, and the run ends if that would pass the limit on steps so many times over. */
const JUMP_INTERVAL = 10_000;
const HOPELESS = 10;

const short = (value: number, digits: number): number => Number(value.toPrecision(digits));

export class RandomRun {
  /** What is stepped in place of the original. */
  readonly model: Model;
  private readonly original: Model;
  private readonly survey: NoiseSurvey;
  private readonly options: Checked;
  private readonly driven: Driven;
  private readonly method: Stepping['method'];
  private readonly ownEvents: number;
  private fastest: FastestRate | undefined;
  private stretches: number = 0;
  private jumps: number = 0;
  private judgedAt: number;
  private reached: number = Number.NaN;
  private isHopeless: boolean = false;

  constructor(original: Model, survey: NoiseSurvey, options: Checked) {
    this.original = original;
    this.survey = survey;
    this.options = options;
    this.driven = drivenModel(original, options.seed as number);
    this.model = this.driven.model;
    this.method = !original.rhs && original.noise?.calculus === 'stratonovich' ? 'runge-kutta' : 'euler';
    this.ownEvents = original.rhs ? 0 : (original.events?.length ?? 0);
    this.judgedAt = options.start;
  }

  /** For each variable and output of the original, its column among those of the model that is stepped. */
  get columns(): number[] {
    const variables = Object.keys(this.model.variables);
    const places = new Map([...variables, ...outputNames(this.model)].map((name, i) => [name, i]));
    return [
      ...Object.keys(this.original.variables).map(
        (name) => (places.get(markovOutput(name)) ?? places.get(name)) as number,
      ),
      ...outputNames(this.original).map((_, k) => variables.length + k),
    ];
  }

  /** `usual` makes the run of a model whose steps are not fixed. */
  start(dynamics: Dynamics, settings: RunSettings, usual: (dynamics: Dynamics, settings: RunSettings) => Run): Run {
    const { seed, step } = this.options;
    const { length } = dynamics.start;
    const entries = this.driven.wiener.map((entry) => length + entry);
    const random = new Random(seed as number, 'wiener');
    const draw = (z: Float64Array, span: number): void => {
      const spread = 1 / Math.sqrt(span);
      for (const entry of entries) z[entry] = spread * random.normal();
    };
    if (step !== undefined) {
      this.fastest = new FastestRate(dynamics, entries);
      const stage = length + this.driven.stage;
      return integrateInFixedSteps(dynamics, settings, { step, method: this.method, draw, stage });
    }
    if (entries.length === 0) return usual(dynamics, settings);
    // Only a map is left, which is evaluated once in an iteration.
    const rhs: Dynamics['rhs'] = (z, image) => {
      draw(z, 1);
      dynamics.rhs(z, image);
    };
    return usual({ ...dynamics, rhs }, settings);
  }

  /** Whether an event is one of the original's, and not the jump of a Markov variable. */
  isOwn(event: number): boolean {
    return event < this.ownEvents;
  }

  /** False if the run should end, since the jumps are too many. */
  add({ events, to, after }: Stretch): boolean {
    this.reached = to;
    // Often at first, since too long a step can end a run within a few.
    const count = this.stretches++;
    if (count % RATE_INTERVAL === 0 || count === 1 || count === 10) this.fastest?.sample(after);
    for (const event of events) {
      if (this.isOwn(event) || ++this.jumps % JUMP_INTERVAL !== 0) continue;
      const { start, time, maxSteps } = this.options;
      this.isHopeless = (JUMP_INTERVAL * (start + time - to)) / (to - this.judgedAt) > HOPELESS * maxSteps;
      this.judgedAt = to;
    }
    return !this.isHopeless;
  }

  /** For a run that ended early. */
  advice(reason: string): string | undefined {
    const { step, maxSteps } = this.options;
    const { markov } = this.survey;
    if (this.isHopeless)
      return `At their pace there, the jumps of ${listed(markov)} would far pass the limit of ${maxSteps} steps. Give a shorter time, or a higher limit (--max-steps).`;
    if (reason !== 'failed' && reason !== 'unbounded') return undefined;
    if (step !== undefined)
      return `The fixed step, ${step}, may be too long, or the noise may have taken the state where the model is not finite. Try a shorter step (--step).`;
    return this.original.discrete && markov.length > 0 && reason === 'failed'
      ? `Check that the model is finite there, and that the probabilities in each row of ${listed(markov)} add up to at most 1.`
      : undefined;
  }

  get warnings(): string[] {
    const { step } = this.options;
    if (step === undefined) return [];
    const { wiener, markov, drivingDraws } = this.survey;
    const gap = (this.reached - this.options.start) / this.jumps;
    const { rate, time } = this.fastest as FastestRate;
    const longest = LONGEST_STEP[this.method] / rate;
    return [
      step > longest &&
        `The step, ${step}, is too long for this model, which changes at a rate of ${short(rate, 2)} at t = ${short(time, 4)}. Give a step below ${short(longest, 2)} (--step).`,
      wiener.length > 0 &&
        gap < step &&
        `The jumps of ${listed(markov)} come ${short(gap, 2)} apart, and the noise is held through steps of ${step}. If they change its strength, give a step well below that gap (--step).`,
      wiener.length > 0 &&
        !isLinearInWiener(this.driven) &&
        'The equations are not linear in the Wiener terms, so the result depends on the step, however short that is.',
      drivingDraws.length > 0 &&
        `The draws in ${listed(drivingDraws)} are made at every evaluation and are not scaled, so their effect shrinks with the step. White noise is a Wiener term.`,
    ].filter((warning) => warning !== false);
  }

  get record(): NoiseRecord {
    const { seed, step } = this.options;
    const { calculus, markov } = this.survey;
    return {
      seed: seed as number,
      ...(calculus && { calculus }),
      ...(step !== undefined && { method: this.method, step }),
      ...(markov.length > 0 && !this.original.discrete && { jumps: this.jumps }),
    };
  }
}
