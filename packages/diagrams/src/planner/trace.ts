// One direction of one branch: the follower's steps, within the problem's limits, as points of a result.
import {
  type Detection,
  follow,
  type Level,
  OutOfWork,
  POLE,
  type Point,
  type Step,
  stepAtEnd,
} from '@bautin/continuation';
import { messageOf } from '@bautin/equations';
import { describeParameters, type EndReason, type FoundPoint } from '@bautin/results';
import type { Problem } from '../options/problem.ts';
import type { BranchKind, End, Opening, RecordedPoint, Site } from './branch-kind.ts';
import type { Fingerprint } from './fingerprint.ts';
import { boundsOn, boxMargins, levelAt, periodLevels } from './limits.ts';
import { NeutralFamily } from './neutral.ts';
import { OVERLAP, touchesSingularSet, UNEXPLAINED } from './singular-end.ts';

/** A point of a branch, and what was found there. */
export interface Visit {
  readonly record: RecordedPoint;
  readonly sites: readonly Site[];
  readonly scales?: Float64Array | undefined;
  /** Given if the point lies on a checkpoint. */
  readonly checkpoint?: Fingerprint;
  /** The point's fingerprint, if the branch runs so that others can be solved for at its value of the last parameter. */
  asCheckpoint(): Fingerprint | undefined;
  /** The point's fingerprint. It is right only until the next step. */
  identify(): Fingerprint;
}

/** A value, of the parameter in place `index`, at which every branch is solved for and noted. */
export interface Checkpoint {
  readonly index: number;
  readonly value: number;
}

/** In a model that rounding blurs, there would be a warning for each step. */
const MOST_UNEXPLAINED = 5;
const NO_SITES: readonly Site[] = [];

/** Turns the steps of one opened branch into visits. */
export class Tracer {
  readonly kind: BranchKind;
  private readonly problem: Problem;
  private readonly opening: Opening<unknown>;
  /** The values asked for, and other values at which each solution is noted. The list may grow. */
  private readonly checkpoints: readonly Checkpoint[];
  private readonly levels: Level[];
  /** How many of the checkpoints are among the levels. */
  private levelled: number = 0;
  private readonly family: NeutralFamily;

  constructor(problem: Problem, kind: BranchKind, opening: Opening<unknown>, checkpoints: readonly Checkpoint[]) {
    this.problem = problem;
    this.kind = kind;
    this.opening = opening;
    this.checkpoints = checkpoints;
    this.levels = periodLevels(problem, opening.curve);
    this.family = new NeutralFamily(problem);
  }

  first(): Visit {
    const { curve, point, singular } = this.opening;
    this.updateLevels();
    return this.visit(stepAtEnd(curve, singular ? [] : this.levels, point));
  }

  /** The points after the first. If anything throws on the way, the branch ends and keeps what it has. */
  *toward(direction: 1 | -1): Generator<Visit, End, void> {
    const { problem, kind, opening, levels } = this;
    try {
      const { curve, point } = opening.toward(direction);
      const steps = follow(curve, point, {
        bounds: boundsOn(problem, curve),
        levels,
        margins: boxMargins(problem, kind),
        maxSteps: problem.maxSteps,
        mayClose: !opening.singular,
      });
      const monitor = kind.monitor?.(problem);
      let [last, previous] = [point, point];
      let latest: { step: Step<unknown>; record: RecordedPoint } | undefined;
      // A point that stands for an end is known to be special only after it has been recorded.
      const ending = (end: End): End => {
        if (!end.site || !latest) return end;
        const { step, record } = latest;
        Object.assign(record, kind.record(step, problem, true), record.neutral && { stable: record.stable });
        return end;
      };
      for (let unexplained = 0; ; ) {
        this.updateLevels();
        const next = steps.next();
        if (next.done) {
          const { reason, failure } = next.value;
          const end = kind.conclude?.(next.value, last, previous, problem) ?? {
            reason: reason as EndReason,
            cause: failure?.cause,
          };
          const mayBeSingular = problem.system.isSingularNear && UNEXPLAINED.includes(end.reason);
          if (
            mayBeSingular &&
            touchesSingularSet(problem.system, kind.record(latest?.step ?? stepAtEnd(curve, [], point), problem, true))
          )
            return { reason: 'singular' };
          if (end.reason !== 'failed') return ending(end);
          return { cause: failure?.cause, detail: mayBeSingular ? OVERLAP : problem.system.lastFault?.(), ...end };
        }
        previous = last;
        last = next.value.point;
        const visit = this.visit(next.value);
        const end = monitor?.see(next.value, visit.sites);
        if (end?.before) return ending(end);
        latest = { step: next.value, record: visit.record };
        if (next.value.unexplained && unexplained < MOST_UNEXPLAINED)
          this.warnUnexplained(visit, next.value, ++unexplained);
        yield end?.absorbs ? { ...visit, sites: NO_SITES, checkpoint: undefined } : visit;
        if (end) return ending(end);
      }
    } catch (error) {
      return error instanceof OutOfWork ? { reason: 'allowance' } : { reason: 'failed', detail: messageOf(error) };
    }
  }

  private updateLevels(): void {
    const { checkpoints, levels, problem } = this;
    while (this.levelled < checkpoints.length) {
      const { index, value } = checkpoints[this.levelled++];
      const isAsked = index === problem.names.length - 1 && problem.at.includes(value);
      levels.push({ ...levelAt(problem, this.opening.curve, value, index), rough: !isAsked });
    }
  }

  private visit(step: Step<unknown>): Visit {
    const { kind, problem } = this;
    const { point, detections } = step;
    const record = kind.record(
      step,
      problem,
      detections.some(({ level }) => !level?.rough),
    );
    const isNeutral = this.family.mark(step, record);
    const identify = (): Fingerprint => kind.identify(point, problem);
    const asCheckpoint = (): Fingerprint | undefined => (step.steep ? identify() : undefined);
    const scales = kind.scales?.(point);
    if (detections.length === 0) return { record, scales, sites: NO_SITES, asCheckpoint, identify };
    const sites = detections
      .filter(({ level, fold }) => !level?.rough && !(fold && isNeutral))
      .map((detection) => ({ detection, verdict: kind.confirm?.(point, detection, problem) ?? true }))
      .filter(({ verdict }) => verdict)
      .map(({ detection, verdict }) => ({
        doubtful: verdict === 'doubtful',
        special: this.describe(point, detection, record),
        point,
        detection,
        fingerprint: detection.level ? undefined : kind.identify(point, problem, detection),
      }));
    const checkpoint = detections.some(({ level }) => level) ? identify() : undefined;
    return { record, scales, sites, checkpoint, asCheckpoint, identify };
  }

  private describe(point: Point<unknown>, detection: Detection<unknown>, record: RecordedPoint): FoundPoint {
    const { names } = this.problem;
    const { level, multiplicity, turning } = detection;
    const special = this.kind.describe(point, detection, this.problem, record);
    if (multiplicity) special.multiplicity = multiplicity;
    if (turning) special.of = turning;
    if (!level || level.index === this.opening.curve.logPeriod) return special;
    const name = names[names.length - 1];
    return {
      ...special,
      parameters: { ...special.parameters, [name]: level.value + 0 },
      error: { ...special.error, [name]: 0 },
      ...(record.stable !== undefined && { stable: record.stable }),
    };
  }

  private warnUnexplained({ record }: Visit, { failure }: Step<unknown>, count: number): void {
    const rest = count === MOST_UNEXPLAINED ? ' Further such places on this branch are not listed.' : '';
    const what =
      failure === POLE
        ? 'the equations have a pole. Stability can change there with no bifurcation'
        : 'the solutions change in a way that could not be classified, so a special point may be missing there';
    this.problem.warnings.add(`Near ${describeParameters(record.parameters)} ${what}.${rest}`);
  }
}
