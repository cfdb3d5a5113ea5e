import type { Figure, Glyph, Painted, Stroke } from './figure/figure.ts';

/** Colours by the names of what they are for, or in place of the lines' own, in the order of the legend. */
export type Colours = Readonly<Record<string, string>> | readonly string[];

/** The name that suits everything. */
const ALL = 'all';

function strokesDrawn({ curves }: Figure): Set<Stroke> {
  const drawn = new Set<Stroke>();
  for (const { strokes, dots } of curves) for (const stroke of dots ? [dots] : strokes) if (stroke) drawn.add(stroke);
  return drawn;
}

/** What a colour can be given for in a figure, in view or not. */
export function colourNamesOf(figure: Figure): string[] {
  return [...new Set([...[...strokesDrawn(figure), ...figure.legend].flatMap(({ names = [] }) => names), ALL])];
}

function chooser(figure: Figure, colours: Colours): (painted: Painted) => string | undefined {
  if (!Array.isArray(colours)) {
    const byName = new Map(Object.entries(colours));
    return ({ names = [] }) => [...names, ALL].map((name) => byName.get(name)).find(Boolean);
  }
  const drawn = [...strokesDrawn(figure)];
  const inLegend = figure.legend.filter((entry) => drawn.some((stroke) => (stroke.keys?.[0] ?? stroke) === entry));
  const own = [...new Set([...inLegend, ...drawn].map(({ colour }) => colour))];
  return (painted) => ('shape' in painted || 'key' in painted ? undefined : colours[own.indexOf(painted.colour)]);
}

/** A list goes by the lines of `whole`, so that a zoom which lacks some has the same colours for the rest. */
export function recoloured(figure: Figure, colours: Colours, whole: Figure): Figure {
  const choose = chooser(whole, colours);
  // The legend knows strokes and glyphs by identity, so each is replaced once.
  const made = new Map<Painted, Painted>();
  const paint = <T extends Painted & Pick<Stroke, 'keys'>>(old: T): T => {
    if (!made.has(old))
      made.set(old, { ...old, colour: choose(old) ?? old.colour, ...(old.keys && { keys: old.keys.map(paint) }) });
    return made.get(old) as T;
  };
  return {
    ...figure,
    curves: figure.curves.map((curve) => ({
      ...curve,
      strokes: curve.strokes.map((stroke) => stroke && paint(stroke)),
      dots: curve.dots && paint(curve.dots),
    })),
    bands: figure.bands?.map((band) => ({ ...paint(band), key: band.key && paint(band.key) })),
    markers: figure.markers.map((marker) => ({ ...marker, glyph: paint(marker.glyph) })),
    legend: figure.legend.map(paint<Stroke | Glyph>),
  };
}
