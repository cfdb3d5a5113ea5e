import type { PhasePlane, Result, Simulation, SpecialType } from '@bautin/results';

/** What the abbreviations stand for, in the order in which legends list them. */
export const SPECIAL_NAMES: Readonly<Record<SpecialType, string>> = {
  LP: 'fold',
  HB: 'Hopf',
  BP: 'branch point',
  LPC: 'fold of cycles',
  PD: 'period doubling',
  NS: 'torus',
  BPC: 'branch point of cycles',
  HOM: 'homoclinic loop',
  SNIC: 'saddle-node on a cycle',
  NF: 'node-focus',
  CP: 'cusp',
  BT: 'Bogdanov-Takens',
  GH: 'Bautin',
  ZH: 'zero-Hopf',
  HH: 'double Hopf',
  CPC: 'cusp of cycles',
  R1: '1:1 resonance',
  R2: '1:2 resonance',
  R3: '1:3 resonance',
  R4: '1:4 resonance',
  TP: 'turning point',
  UZ: 'value asked for',
};

/** Whatever can be saved. */
export type AnyResult = Result | Simulation | PhasePlane;

/** A branch of a diagram, or a curve in two parameters. */
export type AnyBranch = Result['branches'][number];

/** What each kind of branch consists of. */
export const BRANCH_NAMES: Readonly<Record<AnyBranch['kind'], string>> = {
  equilibrium: 'equilibria',
  cycle: 'cycles',
  LP: 'folds',
  HB: 'Hopf points',
  NF: 'node-focus points',
  'neutral-saddle': 'neutral saddles',
  LPC: 'folds of cycles',
  PD: 'period doublings',
  NS: 'torus points',
  HOM: 'homoclinic loops',
};
