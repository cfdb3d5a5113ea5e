// The classes of problem, with what the page offers and shows for each.
import type { CurveFollow, OPTIONS } from '@bautin/diagrams';
import { buildSystem, InputError } from '@bautin/equations';
import { isBoundaryValued, isConnection, type Result } from '@bautin/results';
import { modelOf } from '../model-cache.ts';

/** A result, or a model with the options that it is to be given. */
export type Problem = Pick<Result, 'model' | 'options'>;

export interface ProblemClass {
  holds(problem: Problem): boolean;
  /** The options that the engine refuses for it. They have no control, and are not passed on. */
  readonly lacks: readonly (keyof typeof OPTIONS)[];
  /** The curves that need no cycles in the diagram that they start from, and so come quickly. */
  readonly quickCurves?: readonly CurveFollow[];
  /** The only types of special point whose curves are followed. */
  readonly onlyCurves?: readonly string[];
  /** Of its diagram in one parameter, if that is not a bifurcation diagram. */
  readonly title?: string;
  /** Its solutions are passed through once, and have no period. */
  readonly isProfile?: true;
  /** Its conditions determine every conserved total, so that none acts as a parameter. */
  readonly fixesTotals?: true;
  /** The titles of the pictures of a solution: its series and its spectrum, at rest and in motion. */
  readonly series: readonly [atRest: string, moving: string];
  readonly spectrum: readonly [atRest: string, moving: string];
  /** Why it has no such picture. */
  readonly noPlane?: string;
  readonly noSpectrum?: string;
  readonly noResponse?: string;
}

/** The text is searched first, since most models need not be compiled to tell. */
function hasDelays({ model }: Problem): boolean {
  if (!/delay/i.test(JSON.stringify([model.equations, model.definitions]))) return false;
  try {
    return buildSystem(modelOf(model), []).delays !== undefined;
  } catch (error) {
    // A delay that is not constant is refused.
    if (error instanceof InputError) return true;
    throw error;
  }
}

const FLOW = {
  series: ['After a small nudge', 'Two periods'],
  spectrum: ['Eigenvalues', 'Floquet multipliers'],
} as const;

const PROFILE = { series: ['Profile', 'Profile'], spectrum: ['Stability', 'Stability'], isProfile: true } as const;

const OF_EQUILIBRIA = ['nodeFocus', 'neutralSaddles', 'switchCurves', 'isoPeriod', 'free'] as const;

/** A problem is of the first class that holds. */
const ROWS = {
  map: {
    holds: ({ model }) => model.discrete === true,
    lacks: [...OF_EQUILIBRIA, 'bvp', 'forcing', 'fromCycle'],
    series: ['Iterates after a small nudge', 'Iterates after a small nudge'],
    spectrum: ['Multipliers', 'Multipliers'],
    noResponse: 'An orbit of a map has no phase between its iterates.',
  },
  boundary: {
    ...PROFILE,
    holds: (problem) => isBoundaryValued(problem) && problem.model.boundary !== undefined,
    lacks: [
      ...OF_EQUILIBRIA,
      ...(['search', 'regions', 'verify', 'fromCycle', 'period', 'maxPeriod', 'maxDoublings', 'forcing'] as const),
    ],
    onlyCurves: ['LP'],
    fixesTotals: true,
    noPlane: 'Both ends decide a profile, so no trajectory can be started beside it.',
    noSpectrum: 'A boundary-value problem has no dynamics, and so no stability.',
  },
  forced: {
    ...FLOW,
    holds: ({ model, options }) => (options?.forcing ?? model.forcing) !== undefined,
    lacks: OF_EQUILIBRIA,
    noResponse: 'The forcing fixes the phase of an orbit, so a kick does not shift it.',
  },
  delay: {
    ...FLOW,
    holds: hasDelays,
    lacks: ['nodeFocus', 'neutralSaddles', 'isoPeriod', 'free', 'bvp', 'forcing', 'period', 'regions', 'verify'],
    quickCurves: ['LP', 'HB'],
    onlyCurves: ['LP', 'HB', 'BP'],
    spectrum: ['Characteristic roots', 'Floquet multipliers'],
    noPlane: 'With delays the rates depend on the past, so there is no phase plane and no nullcline.',
    noResponse: 'With delays, the phase response is not computed.',
  },
  connection: {
    ...PROFILE,
    holds: isConnection,
    title: 'Connecting orbits',
    lacks: ['forcing'],
    onlyCurves: [],
    noSpectrum: 'The stability of a wave depends on its partial differential equation, and is not computed.',
  },
  flow: { ...FLOW, holds: () => true, lacks: ['period'], quickCurves: ['LP', 'HB'] },
} satisfies Record<string, ProblemClass>;

export const CLASSES: Readonly<Record<keyof typeof ROWS, ProblemClass>> = ROWS;

export function classOf(problem: Problem): ProblemClass {
  return Object.values(CLASSES).find(({ holds }) => holds(problem)) as ProblemClass;
}

/** A connection has one range, so it stands where the diagram does. */
export function viewOf(result: Result): Result['kind'] {
  return isConnection(result) ? 'diagram' : result.kind;
}
