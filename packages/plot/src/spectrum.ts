// Eigenvalues or Floquet multipliers in the complex plane, beside the boundary of stability.
import type { Eigenvalue, Multiplier } from '@bautin/results';
import { BLUE, GREY, VERMILION } from './colours.ts';
import type { Figure, Glyph, Limits, Marker, Point, Stroke } from './figure/figure.ts';
import { polyline } from './layers/data.ts';

const BOUNDARY: Stroke = { colour: GREY, width: 1, pattern: 'dashed', meaning: '' };
const DECAYING: Glyph = { shape: 'circle', colour: BLUE, filled: true, meaning: 'decays' };
const GROWING: Glyph = { shape: 'diamond', colour: VERMILION, filled: true, meaning: 'grows' };
const CRITICAL: Glyph = { shape: 'circle', colour: GREY, filled: false, meaning: 'neutral' };
const FAR_OUT: Glyph = { shape: 'diamond', colour: VERMILION, filled: false, meaning: 'off the scale' };

/** The picture grows to hold multipliers up to this modulus. Beyond it the unit circle would be too small to read. */
const REACH = 4;
/** A modulus outside any frame, which stands for those that a number may not hold. */
const OUTSIDE = 1e3;
/** The half height of the picture, over the largest modulus in it. */
const MARGIN = 1.3;
/** Fast decay would squeeze the modes that matter into one place, so the picture is fitted to this many. */
const LEADING = 8;

function glyphOf(growth: number): Glyph {
  return growth === 0 ? CRITICAL : growth < 0 ? DECAYING : GROWING;
}

function planeFigure(description: string, x: Limits, y: Limits, boundary: readonly Point[], markers: Marker[]): Figure {
  return {
    description,
    x: { label: 'real part', limits: x, log: false },
    y: { label: 'imaginary part', limits: y, log: false },
    curves: [polyline({ x: boundary.map(([re]) => re), y: boundary.map(([, im]) => im) }, BOUNDARY)],
    markers,
    arrows: [],
    legend: [DECAYING, CRITICAL, GROWING, FAR_OUT],
  };
}

/** `values` go by falling real part. */
export function eigenvalueFigure(values: readonly Eigenvalue[]): Figure {
  const leading = values.filter(({ re }, k) => k < LEADING || re > 0);
  const size = Math.max(...leading.map(({ re, im }) => Math.hypot(re, im))) || 1;
  const [left, right] = [Math.min(0, ...leading.map(({ re }) => re)), Math.max(0, values[0].re)];
  const height = 1.3 * (Math.max(...leading.map(({ im }) => im)) || size / 2);
  const boundary: Point[] = [-height, height].map((im) => [0, im]);
  const markers = values.map(({ re, im }): Marker => ({ places: [[re, im]], glyph: glyphOf(re) }));
  const across: Limits = [left - 0.2 * size, right + 0.2 * size];
  return planeFigure('Eigenvalues and the imaginary axis', across, [-height, height], boundary, markers);
}

function modulusLabel(logModulus: number): string {
  const decades = logModulus / Math.LN10;
  return `modulus ${decades < 4 ? Number((10 ** decades).toPrecision(3)) : `≈ 10^{${Math.round(decades)}}`}`;
}

/** Each is drawn where it is, or else on the frame, with its modulus beside it. */
export function multiplierFigure(multipliers: readonly Multiplier[]): Figure {
  const polar = (modulus: number, angle: number): Point => [modulus * Math.cos(angle), modulus * Math.sin(angle)];
  const circle = Array.from({ length: 97 }, (_, k) => polar(1, (2 * Math.PI * k) / 96));
  const markers = multipliers.map(({ logModulus, angle }): Marker => {
    const modulus = Math.exp(logModulus);
    if (modulus <= REACH) return { places: [polar(modulus, angle)], glyph: glyphOf(logModulus) };
    return { places: [polar(OUTSIDE, angle)], glyph: FAR_OUT, label: modulusLabel(logModulus), pinned: true };
  });
  const moduli = multipliers.map(({ logModulus }) => Math.exp(logModulus));
  const half = MARGIN * Math.max(1, ...moduli.filter((modulus) => modulus <= REACH));
  const limits: Limits = [-half, half];
  return {
    ...planeFigure('Floquet multipliers and the unit circle', limits, limits, circle, markers),
    sameScale: true,
  };
}
