// Strokes and glyphs, from the rows of the kinds of branch and the types of special point.
import {
  type AnyBranch,
  type Character,
  type Colour,
  KINDS,
  type Kind,
  type Pen,
  SPECIAL_TYPES,
  type SpecialType,
} from '@bautin/results';
import { BLUE, FAINT, GREEN, GREY, OLIVE, ORANGE, PURPLE, SKY, VERMILION, WINE } from '../colours.ts';
import type { Glyph, Stroke } from '../figure/figure.ts';
import { INK } from '../figure/svg.ts';

const COLOURS: Readonly<Record<Colour, string>> = {
  ink: INK,
  grey: GREY,
  faint: FAINT,
  blue: BLUE,
  sky: SKY,
  vermilion: VERMILION,
  orange: ORANGE,
  green: GREEN,
  purple: PURPLE,
  wine: WINE,
  olive: OLIVE,
};

/** After one, two, and three or more period doublings. */
const DOUBLED: readonly (readonly [colour: string, factor: string])[] = [
  [PURPLE, '×2'],
  [OLIVE, '×4'],
  [WINE, '×8 or more'],
];

const DEFAULT_PEN: Pen = { width: 1.6, pattern: 'solid' };
const COLOURLESS_WIDTH = 2;

/** `unknown` also serves a kind that is the same all along. */
export type Strokes = Readonly<Partial<Record<Character, Stroke>> & { unknown: Stroke }>;

export function byStability(colour: string, name: string, weight: number = 1): Strokes {
  return {
    stable: { colour, width: 2 * weight, pattern: 'solid', meaning: `stable ${name}` },
    unstable: { colour, width: 1.3 * weight, pattern: 'dashed', meaning: `unstable ${name}` },
    unknown: { colour, width: 1.8 * weight, pattern: 'dotted', meaning: `${name}, stability unknown` },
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

/** With the names by which a user can colour them. */
export function named(strokes: Strokes, kind: Kind, further: readonly string[] = []): Strokes {
  const entries = Object.entries(strokes).map(([character, stroke]) => {
    const byCharacter = character === 'unknown' ? [] : [`${character}-${kind}`, character];
    return [character, { ...stroke, names: [...byCharacter, ...further, kind] }];
  });
  return Object.fromEntries(entries);
}

/** A kind's strokes after 0, 1, … period doublings. */
function makeStrokes(kind: Kind): Strokes[] {
  const { character, doubles, line, singular, plural } = KINDS[kind];
  const strokes = (colour: string, remark: string): Strokes => {
    if (character === 'stability') return byStability(colour, plural + remark);
    if (character === 'criticality') return byCriticality(colour, singular + remark);
    return { unknown: { colour, ...(line.pen ?? DEFAULT_PEN), meaning: singular + remark } };
  };
  const doubled = doubles ? DOUBLED.map(([colour, factor]) => strokes(colour, `, period ${factor}`)) : [];
  return [named(strokes(COLOURS[line.colour], ''), kind), ...doubled.map((each) => named(each, kind, ['doubled']))];
}

/** The legend knows strokes and glyphs by identity, so each is made once. */
function once<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new Map<Key, Value>();
  return (key) => {
    const value = made.get(key) ?? make(key);
    made.set(key, value);
    return value;
  };
}

const strokesOf: (kind: Kind) => Strokes[] = once(makeStrokes);
const allKinds = (): Kind[] => Object.keys(KINDS) as Kind[];

export const glyphOf: (type: SpecialType) => Glyph = once((type) => {
  const { name, marker, requested } = SPECIAL_TYPES[type];
  const [shape, colour, filling] = marker;
  return {
    shape,
    colour: COLOURS[colour],
    names: [type],
    filled: filling === 'filled',
    meaning: requested ? name : `${type}: ${name}`,
  };
});

export function isStable(stroke: Stroke | null): boolean {
  return allKinds().some((kind) => strokesOf(kind).some(({ stable }) => stable === stroke));
}

export function layerOf({ kind }: AnyBranch): number {
  return KINDS[kind].line.layer ?? 0;
}

export function strokeOf(kind: Kind, doublings: number, character: Character = 'unknown'): Stroke {
  const all = strokesOf(kind);
  const strokes = all[Math.min(doublings, all.length - 1)];
  return strokes[character] ?? strokes.unknown;
}

/** The stroke for an overlay in which colour tells the item. */
export function withoutColour(stroke: Stroke): Stroke {
  const owns = (kind: Kind): boolean => strokesOf(kind).some((strokes) => Object.values(strokes).includes(stroke));
  const kind = allKinds().find(owns);
  return { ...stroke, width: COLOURLESS_WIDTH, ...(kind && KINDS[kind].line.colourless) };
}

/** Strokes of a known character come first, so that each pair shares a column. */
export function legendOfDiagrams(): (Stroke | Glyph)[] {
  const ofKinds = allKinds().map(strokesOf);
  const all = [...ofKinds.map(([plain]) => plain), ...ofKinds.flatMap(([, ...doubled]) => doubled)];
  return [
    ...all.flatMap(({ unknown, ...known }) => Object.values(known)),
    ...all.map(({ unknown }) => unknown),
    ...(Object.keys(SPECIAL_TYPES) as SpecialType[]).map(glyphOf),
  ];
}
