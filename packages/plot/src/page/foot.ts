// The legend below the panels.
import { FONT, text, textWidth } from '../figure/svg.ts';
import { PADDING } from './grid.ts';
import { areConfusable, legendInRows, ROW_HEIGHT } from './legend.ts';
import { entriesOfCells, type FilledCell } from './panel.ts';

/** Between the letters of some panels and their legend. */
const LETTERS_GAP = 12;

/** Panels share a legend, unless a look would then have two meanings, or a meaning two looks. */
function groupsOf(cells: readonly FilledCell[]): FilledCell[][] {
  const groups: FilledCell[][] = [];
  for (const cell of cells.filter(({ panel }) => (panel.legend ?? 'below') === 'below')) {
    const entries = entriesOfCells([cell]);
    if (entries.length === 0) continue;
    const group = groups.find((others) => !areConfusable(entries, entriesOfCells(others)));
    if (group) group.push(cell);
    else groups.push([cell]);
  }
  return groups;
}

/** Several legends stand one below another, each after the letters of its panels. */
export function footOf(cells: readonly FilledCell[], width: number): { height: number; draw(top: number): string } {
  const groups = groupsOf(cells);
  const letters = groups.map((group) =>
    groups.length > 1 ? group.flatMap(({ panel }) => panel.letter ?? []).join(', ') : '',
  );
  const indent = Math.max(0, ...letters.map((own) => (own ? textWidth(own, FONT) + LETTERS_GAP : 0)));
  const legends = groups.map((group) => legendInRows(entriesOfCells(group), width - indent));
  const left = (width - indent - Math.max(...legends.map((legend) => legend.width))) / 2;
  const heightOf = (count: number): number =>
    legends.slice(0, count).reduce((sum, legend) => sum + legend.height + PADDING, 0);
  return {
    height: heightOf(legends.length),
    draw: (top: number): string =>
      legends
        .map((legend, k) => {
          const y = top + PADDING / 2 + heightOf(k);
          const style = { 'font-size': FONT, 'font-weight': 'bold' };
          const heading = letters[k] && text([left, y + ROW_HEIGHT / 2 + 0.35 * FONT], letters[k], style);
          return heading + legend.draw([left + indent, y]);
        })
        .join('\n'),
  };
}
