// How much work a diagram gets, and who gets it first. Work is arithmetic, in units of about a nanosecond.
import { sweepsCostBeside } from '@bautin/orbits';
import { counted } from '@bautin/results';
import type { Problem } from '../options/problem.ts';
import type { Standing } from '../planner/agenda.ts';
import type { Planner } from '../planner/planner.ts';

/** For all of a diagram: some three seconds' worth. */
const ALLOWANCE = 2.8e9;
/** Of that, branches get at most `most`. However much integration takes they get `least`, in which textbook diagrams are whole. */
const FOR_BRANCHES = { least: 1.2e9, most: 2.2e9 };
/** Above this many variables the allowance grows as their square, as the cost of a step of cycles nearly does. */
const FEW_VARIABLES = 16;
/** A field's diagram mostly takes a small part of its allowance, so integration gets this part of its share, lest it dominate. */
const FIELD_INTEGRATION = 1 / 4;
/** A branch that has passed more bifurcations than this is in a cascade, and has shown the first members. */
const CASCADE = 6;

/** By which the work for branches is multiplied. For a banded model it grows as a step of its cycles does, with its size. */
function effortOf({ options, system }: Problem): number {
  const growth = sweepsCostBeside(system, FEW_VARIABLES) ?? (system.dimension / FEW_VARIABLES) ** 2;
  return options.effort * Math.max(1, growth);
}

/** By which the work for integration is multiplied. */
export function integrationEffortOf(problem: Problem): number {
  const isField = sweepsCostBeside(problem.system, FEW_VARIABLES) !== undefined;
  return Math.max(problem.options.effort, effortOf(problem) * (isField ? FIELD_INTEGRATION : 1));
}

/** For following branches, when integration has taken `integrated`. */
export function allowanceOf(problem: Problem, integrated: number = 0): number {
  const effort = effortOf(problem);
  return effort * Math.max(FOR_BRANCHES.least, Math.min(FOR_BRANCHES.most, ALLOWANCE - integrated / effort));
}

/**
 * 0: equilibria. 1: cycles from Hopf points or from a start, and stable ones. 2: the branches that bound stable ones.
 * 3: cascades, what is too narrow to see, and what is born unstable from the unstable.
 */
export function tierOf({ start: { kind, via = 'HB' }, stable, nearStable, isNarrow, passed }: Standing): number {
  if (kind === 'equilibrium') return 0;
  if (isNarrow && (via !== 'HB' || passed > 1)) return 3;
  if (passed > CASCADE) return stable ? 2 : 3;
  if (stable || via === 'HB') return 1;
  return nearStable ? 2 : 3;
}

/** The tiers down to this one come before integration, and the rest after it. */
export const BOUNDING_TIER: number = 2;

/** Ends all that is still open, with one warning. False if nothing was. */
export function endAllowance(planner: Planner): boolean {
  const { unfinished, unbegun } = planner.abandon();
  const branches = (count: number): string => counted(count, 'branch', 'branches');
  const parts = [unfinished && `${branches(unfinished)} unfinished`, unbegun && `${branches(unbegun)} not begun`];
  const left = parts.filter(Boolean).join(' and ');
  if (left)
    planner.problem.warnings.add(`The allowance of work ran out, and left ${left}. Raise the effort to go further.`);
  return left !== '';
}
