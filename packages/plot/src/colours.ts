// Okabe and Ito's colours, which colour-blind readers can tell apart.
export const BLUE = '#0072b2';
export const SKY = '#56b4e9';
export const VERMILION = '#d55e00';
export const ORANGE = '#e69f00';
export const GREEN = '#009e73';
export const PURPLE = '#cc79a7';
// From Paul Tol's muted scheme, made for the same readers.
export const WINE = '#882255';
export const OLIVE = '#999933';
export const INDIGO = '#332288';
export const GREY = '#666';
export const FAINT = '#aaa';

/** In the order of use. */
export const PALETTE: readonly string[] = [BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, WINE, OLIVE, INDIGO];
