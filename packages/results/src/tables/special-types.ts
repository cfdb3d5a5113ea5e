// The table of the types of special point. Their types, saved schema, text and markers all come from it.
import { addRow } from './add-row.ts';
import type { MarkerLook } from './looks.ts';

/** The optional fields of a special point that its type can promise. */
export type PromisedField = 'state' | 'period' | 'max' | 'min' | 'omega' | 'frequency' | 'of';

export interface SpecialRow {
  /** What the abbreviation stands for. */
  readonly name: string;
  readonly marker: MarkerLook;
  /** What the engine gives at every such point of an autonomous ODE. */
  readonly has?: readonly PromisedField[];
  /** The sign and units digit of AUTO's type. Without it the point is regular output. */
  readonly auto?: number;
  /** It is no bifurcation, so the character of a branch does not change there. */
  readonly regular?: true;
  /** The user chose its place. There can be many, so they get no label and yield to any other point. */
  readonly requested?: true;
  /** It is the limit at infinite period, and lies beyond the longest cycle computed. */
  readonly limit?: true;
  /** Two eigenvalues are 0, so the period of the cycles beside it is infinite. */
  readonly doubleZero?: true;
  /** Branches cross there, and it may be listed on one of them alone. */
  readonly crossing?: true;
  /** Its curve has a corner in the plane of the parameters. */
  readonly cusp?: true;
  /** The first Lyapunov coefficient has a zero or a pole, or does not decide, and so gives no criticality. */
  readonly signless?: true;
  /** The period of the cycles that begin there, over that of the cycle that it lies on. */
  readonly periodRatio?: 1 | 2;
  /** Such points can follow one another without end, and many in a row are one finding. */
  readonly cascades?: true;
}

const STATE = ['state'] as const;
const CYCLE = ['period', 'max', 'min'] as const;
const LOOP = [...STATE, ...CYCLE] as const;

/** In the order of the legend. Later markers are drawn on top. */
const ROWS = {
  LP: { name: 'fold', marker: ['circle', 'orange', 'filled'], has: STATE, auto: 2 },
  HB: {
    name: 'Hopf',
    marker: ['square', 'vermilion', 'filled'],
    has: ['state', 'period', 'frequency', 'omega'],
    auto: 3,
  },
  BP: { name: 'branch point', marker: ['diamond', 'green', 'filled'], has: STATE, auto: 1, crossing: true },
  LPC: { name: 'fold of cycles', marker: ['circle', 'blue', 'open'], has: CYCLE, auto: 5, cascades: true },
  PD: {
    name: 'period doubling',
    marker: ['wedge', 'purple', 'filled'],
    has: CYCLE,
    auto: 7,
    periodRatio: 2,
    cascades: true,
  },
  NS: { name: 'torus', marker: ['square', 'vermilion', 'open'], has: CYCLE, auto: 8 },
  BPC: {
    name: 'branch point of cycles',
    marker: ['diamond', 'green', 'open'],
    has: CYCLE,
    auto: 6,
    periodRatio: 1,
    crossing: true,
  },
  HOM: { name: 'homoclinic loop', marker: ['triangle', 'green', 'filled'], has: LOOP, auto: 9, limit: true },
  SNIC: { name: 'saddle-node on a cycle', marker: ['triangle', 'purple', 'open'], has: LOOP, auto: 9, limit: true },
  NF: { name: 'node-focus', marker: ['diamond', 'sky', 'filled'], has: STATE },
  TP: { name: 'turning point', marker: ['circle', 'grey', 'open'], has: ['of'], auto: 2, regular: true },
  CP: { name: 'cusp', marker: ['triangle', 'orange', 'filled'], has: STATE, auto: -2, cusp: true },
  DBP: { name: 'degenerate branch point', marker: ['triangle', 'green', 'open'], has: STATE, crossing: true },
  BT: {
    name: 'Bogdanov-Takens',
    marker: ['circle', 'blue', 'filled'],
    has: STATE,
    auto: -1,
    doubleZero: true,
    signless: true,
  },
  GH: { name: 'Bautin', marker: ['square', 'green', 'filled'], has: STATE, auto: -2, signless: true },
  ZH: {
    name: 'zero-Hopf',
    marker: ['diamond', 'purple', 'filled'],
    has: STATE,
    auto: -3,
    crossing: true,
    signless: true,
  },
  HH: { name: 'double Hopf', marker: ['wedge', 'blue', 'open'], has: STATE },
  CPC: { name: 'cusp of cycles', marker: ['triangle', 'blue', 'open'], has: CYCLE, auto: -2, cusp: true },
  DBPC: {
    name: 'degenerate branch point of cycles',
    marker: ['triangle', 'orange', 'open'],
    has: CYCLE,
    crossing: true,
  },
  GPD: { name: 'generalised flip', marker: ['square', 'purple', 'open'], has: CYCLE, signless: true },
  CH: { name: 'Chenciner', marker: ['square', 'wine', 'filled'], has: CYCLE, signless: true },
  // The strong resonances of a torus curve: the multipliers' angle is 2π/1 … 2π/4.
  R1: { name: '1:1 resonance', marker: ['circle', 'wine', 'filled'], has: CYCLE, auto: -5, signless: true },
  R2: { name: '1:2 resonance', marker: ['wedge', 'wine', 'filled'], has: CYCLE, auto: -6, signless: true },
  R3: { name: '1:3 resonance', marker: ['triangle', 'wine', 'open'], has: CYCLE, auto: -7, signless: true },
  R4: { name: '1:4 resonance', marker: ['diamond', 'wine', 'open'], has: CYCLE, auto: -8, signless: true },
  NSS: { name: 'neutral saddle on a loop', marker: ['square', 'green', 'open'], has: STATE },
  BELYAKOV: { name: 'Belyakov', marker: ['wedge', 'green', 'open'], has: STATE },
  NCH: { name: 'non-central homoclinic', marker: ['circle', 'purple', 'filled'], has: STATE, crossing: true },
  UZ: { name: 'value asked for', marker: ['cross', 'grey', 'open'], auto: -4, regular: true, requested: true },
} satisfies Record<string, SpecialRow>;

export type SpecialType = keyof typeof ROWS;

export type FieldsOf<T extends SpecialType> = (typeof ROWS)[T] extends {
  has: readonly (infer Field extends PromisedField)[];
}
  ? Field
  : never;

export const SPECIAL_TYPES: Readonly<Record<SpecialType, SpecialRow>> = ROWS;

/** Adds a type while the program runs, for one that is defined outside this table. */
export function addSpecialType(name: string, row: SpecialRow): void {
  addRow(SPECIAL_TYPES, name, row);
}
