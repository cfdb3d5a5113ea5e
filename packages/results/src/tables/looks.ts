// How the rows of the tables describe their lines and markers. `plot` turns them into SVG.

export type Colour =
  'ink' | 'grey' | 'faint' | 'blue' | 'sky' | 'vermilion' | 'orange' | 'green' | 'purple' | 'wine' | 'olive';

export interface Pen {
  readonly width: number;
  readonly pattern: 'solid' | 'dashed' | 'dotted' | 'dash-dotted';
}

export interface LineLook {
  readonly colour: Colour;
  /** For a kind that is the same all along. Otherwise its stability or criticality chooses the pen. */
  readonly pen?: Pen;
  /** Where colour tells the items of an overlay apart, what tells this kind from the others. */
  readonly colourless?: Partial<Pen>;
  /** Higher layers are drawn on top. Curves run together near a BT, and solid ones must show through dashes. Default 0. */
  readonly layer?: number;
}

export type MarkerShape = 'circle' | 'square' | 'diamond' | 'triangle' | 'wedge' | 'cross';

export type MarkerLook = readonly [shape: MarkerShape, colour: Colour, filling: 'filled' | 'open'];
