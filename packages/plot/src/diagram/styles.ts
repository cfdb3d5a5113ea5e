import { type AnyBranch, BRANCH_NAMES, type Character, SPECIAL_NAMES } from '@bautin/formats';
import type { SpecialType } from '@bautin/results';
import { BLUE, FAINT, GREEN, GREY, OLIVE, ORANGE, PURPLE, SKY, VERMILION, WINE } from '../colours.ts';
import type { Glyph, Shape, Stroke } from '../figure/figure.ts';
import { INK } from '../figure/svg.ts';

/** `unknown` also serves a kind that is the same all along. */
type Strokes = Readonly<Partial<Record<Character, Stroke>> & { unknown: Stroke }>;

function byStability(colour: string, name: string): Strokes {
  return {
    stable: { colour, width: 2, pattern: 'solid', meaning: `stable ${name}` },
    unstable: { colour, width: 1.3, pattern: 'dashed', meaning: `unstable ${name}` },
    unknown: { colour, width: 1.8, pattern: 'dotted', meaning: `${name}, stability unknown` },
  };
}

function byCriticality(colour: string, name: string): Strokes {
  return {
    supercritical: { colour, width: 2, pattern: 'solid', meaning: `supercritical ${name}` },
    subcritical: { colour, width: 1.6, pattern: 'dashed', meaning: `subcritical ${name}` },
    degenerate: { colour, width: 1.6, pattern: 'dash-dotted', meaning: `degenerate ${name}` },
    unknown: { colour, width: 1.8, pattern: 'dotted', meaning: `${name}, criticality unknown` },
  };
}

function uniform(colour: string, width: number, pattern: Stroke['pattern'], meaning: string): Strokes {
  return { unknown: { colour, width, pattern, meaning } };
}

/** In the order of the legend. */
const STROKES: Readonly<Record<AnyBranch['kind'], Strokes>> = {
  equilibrium: byStability(INK, BRANCH_NAMES.equilibrium),
  cycle: byStability(BLUE, BRANCH_NAMES.cycle),
  HB: byCriticality(VERMILION, SPECIAL_NAMES.HB),
  LP: uniform(INK, 1.3, 'solid', SPECIAL_NAMES.LP),
  LPC: uniform(BLUE, 1.6, 'solid', SPECIAL_NAMES.LPC),
  PD: uniform(PURPLE, 1.8, 'solid', SPECIAL_NAMES.PD),
  NS: uniform(WINE, 1.6, 'dash-dotted', SPECIAL_NAMES.NS),
  HOM: uniform(GREEN, 1.8, 'dashed', SPECIAL_NAMES.HOM),
  NF: uniform(SKY, 1.5, 'dash-dotted', SPECIAL_NAMES.NF),
  'neutral-saddle': uniform(FAINT, 1.6, 'dotted', 'neutral saddle (no bifurcation)'),
};

/** Cycles after one, two, and three or more period doublings. */
const DOUBLED: readonly Strokes[] = [
  byStability(PURPLE, 'cycles, period ×2'),
  byStability(OLIVE, 'cycles, period ×4'),
  byStability(WINE, 'cycles, period ×8 or more'),
];

const ALL_STROKES: readonly Strokes[] = [...Object.values(STROKES), ...DOUBLED];

const LAYERS: Readonly<Partial<Record<AnyBranch['kind'], number>>> = { 'neutral-saddle': -2, NF: -1, HB: 1, HOM: 2 };

/** Higher layers are drawn on top. Curves run together near a BT, and solid ones must show through the dashes of others. */
export function layerOf({ kind }: AnyBranch): number {
  return LAYERS[kind] ?? 0;
}

export function strokeOf(kind: AnyBranch['kind'], doublings: number, character: Character = 'unknown'): Stroke {
  const strokes = doublings ? DOUBLED[Math.min(doublings, DOUBLED.length) - 1] : STROKES[kind];
  return strokes[character] ?? strokes.unknown;
}

/** Width and pattern for the curves of cycles, which must then differ from Hopf curves and folds, and from each other. */
const COLOURLESS: ReadonlyMap<Stroke, Pick<Stroke, 'width' | 'pattern'>> = new Map([
  [STROKES.LPC.unknown, { width: 3.2, pattern: 'solid' }],
  [STROKES.PD.unknown, { width: 0.9, pattern: 'dotted' }],
  [STROKES.NS.unknown, { width: 0.9, pattern: 'dash-dotted' }],
  [STROKES.HOM.unknown, { width: 0.9, pattern: 'dashed' }],
]);

/** Where colour tells the item, cycles differ from equilibria by being thin, and so do folds from Hopf curves. */
export function withoutColour(stroke: Stroke): Stroke {
  const isThin = [STROKES.cycle, ...DOUBLED, STROKES.LP].some((strokes) => Object.values(strokes).includes(stroke));
  return { ...stroke, width: isThin ? 0.9 : 2, ...COLOURLESS.get(stroke) };
}

function glyph(type: SpecialType, shape: Shape, colour: string, filling: 'filled' | 'open'): Glyph {
  const meaning = type === 'UZ' ? SPECIAL_NAMES[type] : `${type}: ${SPECIAL_NAMES[type]}`;
  return { shape, colour, filled: filling === 'filled', meaning };
}

export const GLYPHS: Readonly<Record<SpecialType, Glyph>> = {
  LP: glyph('LP', 'circle', ORANGE, 'filled'),
  HB: glyph('HB', 'square', VERMILION, 'filled'),
  BP: glyph('BP', 'diamond', GREEN, 'filled'),
  LPC: glyph('LPC', 'circle', BLUE, 'open'),
  PD: glyph('PD', 'wedge', PURPLE, 'filled'),
  NS: glyph('NS', 'square', VERMILION, 'open'),
  BPC: glyph('BPC', 'diamond', GREEN, 'open'),
  HOM: glyph('HOM', 'triangle', GREEN, 'filled'),
  SNIC: glyph('SNIC', 'triangle', PURPLE, 'open'),
  NF: glyph('NF', 'diamond', SKY, 'filled'),
  TP: glyph('TP', 'circle', GREY, 'open'),
  CP: glyph('CP', 'triangle', ORANGE, 'filled'),
  BT: glyph('BT', 'circle', BLUE, 'filled'),
  GH: glyph('GH', 'square', GREEN, 'filled'),
  ZH: glyph('ZH', 'diamond', PURPLE, 'filled'),
  HH: glyph('HH', 'wedge', BLUE, 'open'),
  CPC: glyph('CPC', 'triangle', BLUE, 'open'),
  R1: glyph('R1', 'circle', WINE, 'filled'),
  R2: glyph('R2', 'wedge', WINE, 'filled'),
  R3: glyph('R3', 'triangle', WINE, 'open'),
  R4: glyph('R4', 'diamond', WINE, 'open'),
  UZ: glyph('UZ', 'cross', GREY, 'open'),
};

/** Strokes of a known character come first, so that each pair shares a column. */
export const LEGEND: readonly (Stroke | Glyph)[] = [
  ...ALL_STROKES.flatMap(({ unknown, ...known }) => Object.values(known)),
  ...ALL_STROKES.map(({ unknown }) => unknown),
  ...Object.values(GLYPHS),
];
