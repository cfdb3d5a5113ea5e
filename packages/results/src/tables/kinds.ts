// The table of the kinds of branch. Their types, saved schemas, text and pictures all come from it.
import { addRow } from './add-row.ts';
import type { LineLook } from './looks.ts';

/**
 * What a point holds: one `state` with its eigenvalues; an `orbit` with its period, extrema and multipliers; or a
 * `profile` over an interval of time, with its extrema and no period.
 */
export type Shape = 'state' | 'orbit' | 'profile';

export interface KindRow {
  /** The kind of result that holds such branches. */
  readonly within: 'diagram' | 'curves';
  /** That of its points. Read it with `shapeOf`. */
  readonly shape: Shape;
  /** Outside autonomous ODEs its points may be orbits, as the folds of a map are. */
  readonly orOrbit?: true;
  /** Its points may be profiles, as the folds of a boundary-value problem are. */
  readonly orProfile?: true;
  /** What one point is, and what the branch consists of. */
  readonly singular: string;
  readonly plural: string;
  /** What tells its stretches apart. With `stability`, each point has `stable`. */
  readonly character?: 'stability' | 'criticality';
  /** Each point is a long cycle that stands for an orbit of infinite period. */
  readonly infinitePeriod?: true;
  /** All cycles of one branch have the same period, by which it is named. */
  readonly fixedPeriod?: true;
  /** Its branches can be born at period doublings, and are told apart by how many lie behind them. */
  readonly doubles?: true;
  readonly line: LineLook;
  /** XPPAUT's column `curve`, and the tens digit of AUTO's types of point. Absent where neither knows the kind. */
  readonly codes?: { readonly curve: number; readonly tens: number };
}

/** The width of a line that must differ from others without the help of colour. */
const THIN = 0.9;

/** In the order of the legend. */
const ROWS = {
  equilibrium: {
    within: 'diagram',
    shape: 'state',
    singular: 'equilibrium',
    plural: 'equilibria',
    character: 'stability',
    line: { colour: 'ink' },
    codes: { curve: 0, tens: 0 },
  },
  cycle: {
    within: 'diagram',
    shape: 'orbit',
    singular: 'cycle',
    plural: 'cycles',
    character: 'stability',
    doubles: true,
    line: { colour: 'blue', colourless: { width: THIN } },
    codes: { curve: 0, tens: 0 },
  },
  /** The orbits of a map, of any period. */
  'fixed-point': {
    within: 'diagram',
    shape: 'orbit',
    singular: 'orbit',
    plural: 'orbits',
    character: 'stability',
    doubles: true,
    line: { colour: 'ink' },
    codes: { curve: 0, tens: 0 },
  },
  /** The solutions of a boundary-value problem. */
  bvp: {
    within: 'diagram',
    shape: 'profile',
    singular: 'solution',
    plural: 'solutions',
    line: { colour: 'ink', pen: { width: 1.8, pattern: 'solid' } },
    codes: { curve: 0, tens: 0 },
  },
  HB: {
    within: 'curves',
    shape: 'state',
    singular: 'Hopf',
    plural: 'Hopf points',
    character: 'criticality',
    line: { colour: 'vermilion', layer: 1 },
    codes: { curve: 3, tens: 3 },
  },
  LP: {
    within: 'curves',
    shape: 'state',
    orOrbit: true,
    orProfile: true,
    singular: 'fold',
    plural: 'folds',
    line: { colour: 'ink', pen: { width: 1.3, pattern: 'solid' }, colourless: { width: THIN } },
    codes: { curve: 1, tens: 2 },
  },
  BP: {
    within: 'curves',
    shape: 'state',
    orOrbit: true,
    singular: 'branch point',
    plural: 'branch points',
    line: {
      colour: 'green',
      pen: { width: 1.5, pattern: 'solid' },
      colourless: { width: 2.2, pattern: 'dash-dotted' },
    },
    codes: { curve: 5, tens: 1 },
  },
  LPC: {
    within: 'curves',
    shape: 'orbit',
    singular: 'fold of cycles',
    plural: 'folds of cycles',
    line: { colour: 'blue', pen: { width: 1.6, pattern: 'solid' }, colourless: { width: 3.2 } },
    codes: { curve: 2, tens: 5 },
  },
  PD: {
    within: 'curves',
    shape: 'orbit',
    singular: 'period doubling',
    plural: 'period doublings',
    character: 'criticality',
    line: { colour: 'purple', colourless: { width: THIN, pattern: 'dotted' } },
    codes: { curve: 6, tens: 7 },
  },
  NS: {
    within: 'curves',
    shape: 'orbit',
    singular: 'torus',
    plural: 'torus points',
    character: 'criticality',
    line: { colour: 'wine', colourless: { width: THIN, pattern: 'dash-dotted' } },
    codes: { curve: 4, tens: 8 },
  },
  BPC: {
    within: 'curves',
    shape: 'orbit',
    singular: 'branch point of cycles',
    plural: 'branch points of cycles',
    line: { colour: 'orange', pen: { width: 1.8, pattern: 'solid' }, colourless: { width: 3.2, pattern: 'dashed' } },
    codes: { curve: 5, tens: 6 },
  },
  HOM: {
    within: 'curves',
    shape: 'orbit',
    singular: 'homoclinic loop',
    plural: 'homoclinic loops',
    infinitePeriod: true,
    line: { colour: 'green', pen: { width: 1.8, pattern: 'dashed' }, colourless: { width: THIN }, layer: 2 },
    // Both programs follow a homoclinic loop as a cycle of long, fixed period.
    codes: { curve: 12, tens: 0 },
  },
  /** Homoclinic orbits to a saddle-node. The curve lies on a fold curve, and is drawn over it. */
  SNIC: {
    within: 'curves',
    shape: 'orbit',
    singular: 'saddle-node on a cycle',
    plural: 'saddle-nodes on a cycle',
    infinitePeriod: true,
    line: { colour: 'purple', pen: { width: 3.2, pattern: 'dotted' }, layer: 2 },
    codes: { curve: 12, tens: 0 },
  },
  HET: {
    within: 'curves',
    shape: 'profile',
    singular: 'heteroclinic orbit',
    plural: 'heteroclinic orbits',
    line: { colour: 'green', pen: { width: 1.8, pattern: 'solid' }, layer: 2 },
    codes: { curve: 0, tens: 0 },
  },
  'iso-period': {
    within: 'curves',
    shape: 'orbit',
    singular: 'cycle of fixed period',
    plural: 'cycles',
    character: 'stability',
    fixedPeriod: true,
    line: { colour: 'olive', colourless: { width: THIN }, layer: -1 },
    codes: { curve: 7, tens: 0 },
  },
  NF: {
    within: 'curves',
    shape: 'state',
    singular: 'node-focus',
    plural: 'node-focus points',
    line: { colour: 'sky', pen: { width: 1.5, pattern: 'dash-dotted' }, layer: -1 },
  },
  /** The curve that goes on beyond a Hopf curve's `BT`, on which two real eigenvalues add up to 0. */
  'neutral-saddle': {
    within: 'curves',
    shape: 'state',
    singular: 'neutral saddle (no bifurcation)',
    plural: 'neutral saddles',
    line: { colour: 'faint', pen: { width: 1.6, pattern: 'dotted' }, layer: -2 },
  },
} satisfies Record<string, KindRow>;

export type Kind = keyof typeof ROWS;

/** The kinds whose rows have these entries. */
export type KindWith<Entries> = { [K in Kind]: (typeof ROWS)[K] extends Entries ? K : never }[Kind];

export const KINDS: Readonly<Record<Kind, KindRow>> = ROWS;

/** Adds a kind while the program runs, for one that is defined outside this table. */
export function addKind(name: string, row: KindRow): void {
  addRow(KINDS, name, row);
}
