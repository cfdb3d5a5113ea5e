// What the model does: where its own initial state settles, and what attracts where no branch is stable.
import { named } from '@bautin/equations';
import { type Attractor, describeParameters } from '@bautin/results';
import type { Settled } from '@bautin/simulation';
import { isCorner } from '../options/corners.ts';
import type { Problem } from '../options/problem.ts';
import type { Entry } from '../planner/branch.ts';
import type { Computation } from '../planner/computation.ts';
import { marginIn } from '../planner/limits.ts';
import type { Planner } from '../planner/planner.ts';
import { allowanceOf, BOUNDING_TIER, integrationEffortOf } from './allowance.ts';
import { ORBIT_DIAGRAM_SPACING, SPACING } from './budgets.ts';
import { gapAt, nextSample } from './gaps.ts';
import type { Motion } from './motions.ts';
import {
  attractorOf,
  entriesAt,
  entriesOf,
  hasWantedPeriod,
  isRotation,
  isToBeFollowed,
  startAt,
  stateAt,
} from './recognise.ts';

/** Shared by the given values, to finish a cycle that is in sight when their own work runs out. */
const RESERVE = 1.2e9;
/** At a bifurcation the flow settles only as a power of time. So little work finds any other attractor that is near. */
const AT_BIFURCATION = 1e7;
/** What took less work than this to find is no better a start than the initial state, which keeps any conserved quantity. */
const COSTLY = 2e7;
/** A new branch gets this part of the allowance at once, which mostly spares the integrations beside it. */
const FIRST_SHARE = 1 / 10;
/** A cycle whose start takes more than this part of it is a long burst. Integration says more for the work, so it goes first. */
const CHEAP_START = 1 / 30;

/** The model's own value of the parameter, if it is in the range. */
export function ownValues({ system, ranges: [[low, high]] }: Problem): number[] {
  return [system.start[system.dimension]].filter((value) => low <= value && value <= high);
}

export class Behaviour {
  private readonly planner: Planner;
  private readonly motion: Motion;
  private readonly postponed: Settled[] = [];
  private readonly findings: Settled[] = [];
  /** The values at which it has integrated. */
  private readonly sampled: number[] = [];
  private spent: number = 0;
  private reserve: number;
  private startsBranches: boolean = true;

  constructor(planner: Planner, motion: Motion) {
    this.planner = planner;
    this.motion = motion;
    this.reserve = RESERVE * integrationEffortOf(planner.problem);
  }

  /** For following branches, after what integration has taken. */
  get allowance(): number {
    return allowanceOf(this.planner.problem, this.spent);
  }

  /** At the model's own value, for rotations at the ends of the range, and at the values asked for at which nothing is stable. */
  *atGivenValues(): Computation {
    const { planner } = this;
    const { system, at, ranges } = planner.problem;
    for (const value of ownValues(planner.problem)) yield* this.lookAt(value, [system.start], this.motion.budget.own);
    for (const value of this.motion.rotates ? ranges[0] : [])
      if (!this.sampled.includes(value)) yield* this.lookForRotation(value);
    for (const value of at) {
      const isKnown = this.sampled.includes(value) || entriesAt(planner, value).some(({ record }) => record.stable);
      if (!isKnown) yield* this.lookAt(value, this.startsFor(value), this.motion.budget.asked);
    }
  }

  *acrossGaps(spacing: number = SPACING): Computation {
    this.reserve = 0;
    const limit = this.spent + this.motion.budget.samples * integrationEffortOf(this.planner.problem);
    for (let value = nextSample(this.planner, this.sampled, spacing); value !== undefined && !this.planner.stopped; ) {
      if (this.spent >= limit) return;
      yield* this.lookAt(value, this.startsFor(value), this.motion.budget.sample);
      value = nextSample(this.planner, this.sampled, spacing);
    }
  }

  /** The many further samples of a map, once its branches are finished. */
  *forOrbitDiagram(): Computation {
    this.startsBranches = false;
    yield* this.acrossGaps(ORBIT_DIAGRAM_SPACING);
  }

  /** Follows the long cycles, in the order in which they were found, as far as the allowance goes. */
  *followPostponed(): Computation {
    for (const found of this.postponed) if (entriesOf(this.planner, found).length === 0) yield* this.follow(found);
  }

  /** What no branch shows as stable, by rising parameter. */
  attractors(): Attractor[] {
    const { planner } = this;
    const { problem } = planner;
    const n = problem.system.dimension;
    // Where a stable branch has since been found, such motion may only have been on its way there.
    const isSuperseded = (found: Settled): boolean =>
      isRestless(found) &&
      !ownValues(problem).includes(found.z[n]) &&
      entriesAt(planner, found.z[n]).some(({ record }) => record.stable);
    // A bifurcation has no stability of its own, and to rest on one adds nothing to the diagram.
    const isShown = (entry: Entry): boolean => entry.record.stable ?? this.isCritical(entry.value);
    return this.findings
      .filter((found) => !isSuperseded(found) && !entriesOf(planner, found).some(isShown))
      .sort((a, b) => a.z[n] - b.z[n])
      .map((found) => attractorOf(problem, found));
  }

  /**
   * The nearest state known to attract, on which slow variables have already settled, and then the initial state.
   * Irregular motion is no such state: it can go on for long where a cycle attracts the initial one. With no branch
   * at all, the answer may depend on the initial state, so that alone is used.
   */
  private startsFor(value: number): Float64Array[] {
    const { problem, branches } = this.planner;
    const { start, dimension: n } = problem.system;
    const known = [
      ...(gapAt(this.planner, value)?.sides ?? []).map((entry) => stateAt(problem, entry, entry.value)),
      ...this.findings
        .filter(({ kind, work }) => kind !== 'unbounded' && kind !== 'irregular' && work > COSTLY)
        .map(({ z }) => z),
    ].sort((a, b) => Math.abs(a[n] - value) - Math.abs(b[n] - value));
    return [...known.slice(0, branches.length ? 1 : 0), start];
  }

  private *lookAt(value: number, starts: readonly Float64Array[], work: number): Computation {
    this.sampled.push(value);
    const found = yield* this.settleAt(value, starts, work);
    if (found) yield* this.take(value, found);
  }

  /** No gap shows a rotation that coexists with a stable equilibrium. Whatever else is found is left to the gaps. */
  private *lookForRotation(value: number): Computation {
    const { problem } = this.planner;
    const found = yield* this.settleAt(value, [problem.system.start], this.motion.budget.asked);
    if (!found || !isRotation(problem, found)) return;
    this.sampled.push(value);
    yield* this.take(value, found);
  }

  /** Integrates from each start until one stays bounded. */
  private *settleAt(value: number, starts: readonly Float64Array[], work: number): Computation<Settled | undefined> {
    const { planner } = this;
    const { problem } = planner;
    const { system, names, outputs } = problem;
    const goesOn = (): boolean => planner.report('integration', named(names, [value]));
    const isCritical = this.isCritical(value);
    const maxWork = (isCritical ? Math.min(AT_BIFURCATION, work) : work) * integrationEffortOf(problem);
    const isOnStableBranch = (turn: Settled): boolean => entriesOf(planner, turn).some(({ record }) => record.stable);
    const isKnown = entriesAt(planner, value).some(({ record }) => record.stable) ? isOnStableBranch : undefined;
    const findsCharacter = !isCritical && this.motion.hasExponent;
    let found: Settled | undefined;
    for (const start of starts) {
      yield;
      if (!goesOn()) return undefined;
      const reserve = isCritical ? 0 : this.reserve;
      const settings = { maxWork, reserve, outputs, isKnown, findsCharacter, shouldStop: () => !goesOn() };
      const z = start.with(system.dimension, value);
      found = this.motion.settle(z, settings);
      this.spent += found.work;
      problem.work.integrated += found.work;
      this.reserve = Math.max(0, this.reserve - Math.max(0, found.work - maxWork));
      if (found.kind !== 'unbounded') break;
    }
    return found && isCritical && isRestless(found) ? undefined : found;
  }

  /** Keeps what was found, and follows it if it is new. */
  private *take(value: number, found: Settled): Computation {
    const { planner } = this;
    const { problem } = planner;
    const { system, ranges, names, box } = problem;
    if (box && marginIn(box, found.min, found.max) < 0) return;
    const known = entriesOf(planner, found);
    const isUnstable = known.length > 0 && known.every(({ record }) => record.stable === false);
    if (isUnstable && this.motion.landsOnUnstable) return;
    this.findings.push(found);
    if (isUnstable) {
      problem.warnings.add(
        `At ${describeParameters(named(names, [value]))} integration settles on a solution that the diagram calls unstable. One of the two is wrong.`,
      );
    }
    // No branch has a point at a corner, so what is found there would always seem new.
    if (known.length > 0 || !this.startsBranches || isCorner(system, value, ranges[0])) return;
    planner.addCheckpoint(value);
    if (this.motion.isStepped && !hasWantedPeriod(problem, found, gapAt(planner, value))) return;
    if (this.isCheap(found)) yield* this.follow(found);
    else this.postponed.push(found);
  }

  /** Whether the diagram has a bifurcation at this value. */
  private isCritical(value: number): boolean {
    return entriesAt(this.planner, value).some(({ detected }) => detected.some(({ fingerprint }) => fingerprint));
  }

  private isCheap(found: Settled): boolean {
    return this.motion.costOfStart(found) < CHEAP_START * this.allowance;
  }

  /**
   * Opens the branch through an attractor, if the allowance reaches that far, and gives it its first share. A cheap
   * cycle is solved for in any case: integration can take narrow bands, or a doubled cycle, for the unstable one within.
   */
  private *follow(found: Settled): Computation {
    const { planner, allowance } = this;
    const { problem } = planner;
    const follows =
      problem.work.arithmetic + this.motion.costOfStart(found) < allowance &&
      isToBeFollowed(problem, found, gapAt(planner, found.z[problem.system.dimension]));
    if (planner.stopped || !(follows || this.isCheap(found))) return;
    const start = startAt(problem, found);
    if (start === 'unstable') this.findings[this.findings.indexOf(found)] = { ...found, kind: 'unsettled' };
    else if (follows && start && planner.begin(start))
      yield* planner.run(Math.min(allowance, problem.work.arithmetic + FIRST_SHARE * allowance), BOUNDING_TIER);
  }
}

function isRestless({ kind }: Settled): boolean {
  return kind === 'unsettled' || kind === 'irregular';
}
