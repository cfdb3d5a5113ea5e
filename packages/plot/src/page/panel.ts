// One panel in its cell: the figure with its axes, its letter and title, an inset, and a legend if that is inside.
import { InputError } from '@bautin/equations';
import { drawAxes, X_AXIS_HEIGHT } from '../figure/axes.ts';
import type { Box } from '../figure/geometry.ts';
import { blank, group, TITLE_FONT, text } from '../figure/svg.ts';
import type { Cell } from './grid.ts';
import { drawInset, type PlacedInset, placeInset } from './inset.ts';
import { type Entry, entriesOf, legendInColumn, legendInRows } from './legend.ts';
import { fitsIn, placeIn } from './place.ts';
import { drawScene, type Scene, type Surroundings, sceneOf } from './scene.ts';

/** From the top of the frame to the baseline of the title and the letter. */
const HEADING_GAP = 8;

export interface FilledCell extends Cell {
  scene: Scene;
  inset?: PlacedInset;
}

export function fill(cell: Cell): FilledCell {
  const scene = sceneOf(cell.panel.figure, cell.frame);
  return { ...cell, scene, inset: cell.panel.inset && placeInset(cell.panel.inset, scene) };
}

/** The legend's entries for what these panels and their insets show. */
export function entriesOfCells(cells: readonly FilledCell[]): Entry[] {
  return entriesOf(cells.flatMap(({ scene, inset }) => (inset ? [scene, inset.scene] : scene)));
}

function legendInside(cell: FilledCell, around: Surroundings): { box: Box; svg: string } | undefined {
  const { frame, scene, panel } = cell;
  const { legend: place = 'below' } = panel;
  if (place === 'below' || place === 'none') return undefined;
  const entries = entriesOfCells([cell]);
  if (entries.length === 0) return undefined;
  const shapes = [legendInColumn(entries), legendInRows(entries, frame.right - frame.left)];
  const fitting = shapes.filter((shape) => fitsIn(frame, shape));
  if (fitting.length === 0) {
    const where = panel.letter ? `panel ${panel.letter}` : 'the frame';
    throw new InputError(`The legend does not fit inside ${where}. Put it below, or make the picture larger.`);
  }
  const { shape, box } = placeIn(scene, fitting, around, place === 'inside' ? undefined : place);
  return { box, svg: shape.draw([box.left, box.top]) };
}

function drawTitles({ panel: { figure, letter }, frame, edge, isBare }: Cell): string {
  const [middle, baseline] = [(frame.left + frame.right) / 2, frame.top - HEADING_GAP];
  const turned = { transform: 'rotate(-90)' };
  const titles = [
    figure.title && text([middle, baseline], figure.title, {}, TITLE_FONT),
    !isBare.x && text([middle, frame.bottom + X_AXIS_HEIGHT - 5], figure.x.label, {}, TITLE_FONT),
    !isBare.y && text([-(frame.top + frame.bottom) / 2, edge + 0.8 * TITLE_FONT], figure.y.label, turned, TITLE_FONT),
    letter && text([edge, baseline], letter, { 'font-weight': 'bold', 'text-anchor': 'start' }),
  ];
  return group(
    { 'font-size': TITLE_FONT, 'text-anchor': 'middle' },
    titles.flatMap((title) => title || []),
  );
}

export function drawPanel(cell: FilledCell): string[] {
  const { scene, inset, ticks, frame, isBare } = cell;
  const ofInset = inset ? [inset.box, inset.outline] : [];
  const legend = legendInside(cell, { boxes: ofInset, leader: inset?.leader });
  const around = { boxes: legend ? [...ofInset, legend.box] : ofInset, leader: inset?.leader };
  // Text clears the field and the bands behind it, and never a line, which would then seem to end there.
  const blanks = [inset, legend].flatMap((part) => (part ? blank(part.box) : []));
  return [
    drawTitles(cell),
    ...drawScene(scene, [...blanks, drawAxes(scene.figure, ticks, frame, isBare)].join('\n'), around),
    ...(inset ? drawInset(inset) : []),
    legend?.svg ?? '',
  ];
}
