// The options of `diagram`, `curves`, `connect` and the stepping functions. A new one is a row here and a field in options.ts.
import {
  between,
  type Completed,
  callback,
  choice,
  choices,
  MODEL_OPTIONS,
  NUMBERS,
  numberWhere,
  recordOf,
  STEP_LIMIT,
  SWITCH,
  type TableOf,
  text,
} from '@bautin/options';
import type { Range } from '@bautin/results';
import type {
  ConnectOptions,
  CurveFollow,
  CurvesOptions,
  DiagramFollow,
  DiagramOptions,
  Heading,
  Progress,
} from './options.ts';

/** The tasks that give a result with branches. */
export type BranchTask = 'diagram' | 'curves' | 'connect';

/** `steps` stands for the stepping functions of `bautin/core`. */
export type Task = BranchTask | 'steps';

type Follow = DiagramFollow | CurveFollow;

export type AnyOptions = Omit<DiagramOptions & CurvesOptions & ConnectOptions & Heading, 'follow'> & {
  follow?: readonly Follow[];
};

/** Equilibria come first, so that every Hopf point is known before cycles arrive at it. */
export const DIAGRAM_FOLLOW: readonly DiagramFollow[] = ['BP', 'HB', 'BPC', 'PD'];
export const CURVE_FOLLOW: readonly CurveFollow[] = ['LP', 'HB', 'BP', 'NF', 'LPC', 'PD', 'NS', 'BPC', 'HOM', 'SNIC'];

/** An orbit is solved for by one shot, whose errors grow with its length. */
const LONGEST_PERIOD = 1024;

const FOLLOWED = 'kind of point to follow';

/** The tasks that meet equilibria and cycles. */
const WITH_CYCLES = ['diagram', 'curves', 'steps'] as const;
/** The tasks that give a result. */
const WITH_RESULT = ['diagram', 'curves', 'connect'] as const;

const STATE = {
  ...recordOf<number | undefined>('values', 'an object of values, such as { x: 0.5 }'),
  tasks: ['connect'],
  argument: 'name=value',
} as const;

/** In the order of the command's help. A row without `tasks` is for all. */
export const OPTIONS = {
  from: {
    ...STATE,
    help: 'the orbit leaves the equilibrium nearest to this state (default: the initial state)',
    label: 'The orbit leaves from near',
  },
  to: {
    ...STATE,
    help: 'it arrives at the one nearest to this (default: the same, for a pulse)',
    label: 'It arrives near',
  },
  free: {
    ...text('the name of a parameter'),
    tasks: ['connect'],
    argument: 'name',
    help: 'the parameter that adjusts, such as a speed; its value in the model is a rough guess',
    label: 'Free parameter of a front or pulse',
  },
  param: {
    ...recordOf<Range>('ranges', 'an object of ranges, such as { mu: [0, 1] }'),
    argument: 'name=low:high',
    help: "the parameter or conserved total to vary, or a variable to freeze, and its range (default: the model's own)",
    byTask: {
      curves: {
        help: "twice: a parameter or conserved total to vary, or a variable to freeze, and its range (default: the model's own)",
      },
    },
  },
  at: {
    ...NUMBERS,
    default: [],
    argument: 'values',
    help: 'list every solution at these values of it',
    label: 'List the solutions at',
    isPerTask: true,
    byTask: {
      curves: { help: 'list every crossing of these values of the second parameter' },
      connect: { help: 'list the orbit at these values of it' },
    },
  },
  follow: {
    ...choices<Follow>(DIAGRAM_FOLLOW, FOLLOWED),
    tasks: ['diagram', 'curves'],
    argument: 'types',
    help: 'start branches only at these: BP, HB, PD, BPC or none (default: all)',
    label: 'Follow only',
    isPerTask: true,
    byTask: {
      curves: {
        ...choices(CURVE_FOLLOW, FOLLOWED),
        help: 'follow only these: LP, HB, BP, LPC, PD, NS, BPC, HOM, SNIC, NF (default: all but NF)',
      },
    },
  },
  isoPeriod: {
    ...NUMBERS,
    tasks: ['curves'],
    argument: 'periods',
    help: 'also follow the curves on which cycles have these periods',
    label: 'Curves of fixed period',
  },
  regions: {
    ...SWITCH,
    tasks: ['curves'],
    help: 'cut the box along the curves, and count the stable equilibria and cycles in each region',
    label: 'Count stable states by region',
    isProminent: true,
  },
  neutralSaddles: {
    ...SWITCH,
    tasks: ['curves'],
    help: 'go on beyond a BT point along the neutral saddles',
    label: 'Follow neutral saddles',
  },
  switchCurves: {
    ...SWITCH,
    tasks: ['curves'],
    help: 'at a BT or ZH point, start the other curve too',
    label: 'Switch curves at BT and ZH',
  },
  nodeFocus: {
    ...SWITCH,
    tasks: WITH_CYCLES,
    help: 'also find where a node becomes a focus (NF)',
    label: 'Find where a node becomes a focus',
    byTask: { curves: { help: 'accepted as for diagram; only --follow NF gives node-focus curves' } },
  },
  verify: {
    ...SWITCH,
    tasks: ['diagram'],
    help: 'check the finished diagram by integration, and report each disagreement',
    label: 'Verify by integration',
  },
  search: {
    ...SWITCH,
    tasks: ['diagram', 'curves'],
    help: 'also look for equilibria and stable cycles that are not connected to the start',
    byTask: {
      curves: { help: 'also look for the curves that the first diagram does not cross, by slices in both parameters' },
    },
    label: 'Search for disconnected branches',
    isProminent: true,
  },
  bounds: {
    ...recordOf<Range | undefined>('ranges', 'an object of ranges, such as { x: [0, 10] }'),
    argument: 'name=low:high',
    help: 'a box of states: branches end at its edge, and a search looks in it; repeat, or join by commas',
    label: 'Box of states',
  },
  fromCycle: {
    ...SWITCH,
    tasks: WITH_CYCLES,
    help: 'start from the cycle that the initial state lies or settles on',
    label: 'Start from a cycle',
  },
  bvp: {
    ...SWITCH,
    tasks: ['diagram', 'curves'],
    help: "solve the model's boundary-value problem (its bdry lines), in place of finding equilibria and cycles",
    label: 'Solve the boundary-value problem',
    isProminent: true,
  },
  period: {
    ...numberWhere(
      `a whole number from 1 to ${LONGEST_PERIOD}`,
      (period) => Number.isInteger(period) && period >= 1 && period <= LONGEST_PERIOD,
    ),
    tasks: ['diagram', 'curves'],
    subject: 'The period',
    argument: 'count',
    help: 'of a map or a forced system: start from an orbit of this least period (default: 1)',
    label: 'Period to start from',
  },
  maxDoublings: {
    ...numberWhere('a whole number from 0 to 8', (depth) => Number.isInteger(depth) && depth >= 0 && depth <= 8),
    tasks: WITH_CYCLES,
    default: 2,
    subject: 'The limit on doublings',
    argument: 'count',
    help: 'cut a cascade off after this many period doublings',
    label: 'Limit on doublings',
  },
  accuracy: {
    ...between(1e-11, 1e-4),
    default: 1e-6,
    subject: 'The accuracy',
    argument: 'error',
    help: 'relative error in the shape of cycles',
    label: 'Accuracy',
    byTask: { connect: { help: 'relative error in the shape of the orbit' } },
  },
  maxPeriod: {
    ...numberWhere('above 0', (period) => period > 0),
    tasks: WITH_CYCLES,
    default: Infinity,
    subject: 'The limit on the period',
    argument: 'time',
    help: 'end a branch of cycles at this period',
    label: 'Limit on the period',
  },
  maxSteps: {
    ...STEP_LIMIT,
    default: 3000,
    help: 'end a branch after this many steps one way',
    label: 'Limit on steps',
  },
  effort: {
    ...numberWhere('a finite number above 0', (factor) => factor > 0 && factor < Infinity),
    tasks: ['diagram', 'curves'],
    default: 1,
    subject: 'The effort',
    argument: 'factor',
    help: "multiply the diagram's allowance of work",
    label: 'Effort',
  },
  timeLimit: {
    ...numberWhere('above 0', (seconds) => seconds > 0),
    tasks: WITH_RESULT,
    default: Infinity,
    subject: 'The time limit',
    argument: 'seconds',
    help: 'stop after this long, and give what has been found',
  },
  orbits: {
    ...choice(['all', 'special'], 'choice of orbits'),
    tasks: WITH_RESULT,
    default: 'all',
    argument: 'which',
    help: 'keep the orbits of all cycles, or only of the special points: all or special',
    byTask: { connect: { help: 'keep the orbit at every point, or only at the special points: all or special' } },
  },
  direction: {
    ...numberWhere<1 | -1>('1 or -1', (value) => Math.abs(value) === 1),
    tasks: ['steps'],
    default: 1,
    subject: 'The direction',
  },
  progress: { ...callback<(progress: Progress) => unknown>(), tasks: WITH_RESULT },
  ...MODEL_OPTIONS,
} satisfies TableOf<AnyOptions, Task>;

/** An option that the task does not take has its default. */
export type CheckedOptions = Completed<typeof OPTIONS>;
