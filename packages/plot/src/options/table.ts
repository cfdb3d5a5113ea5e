// The options of a picture. The library's checks and the command's flags follow from these rows.
import { between, COUNT, choice, numberWhere, RANGE, SWITCH, type Table, type TableOf } from '@bautin/options';
import type { AnyResult } from '@bautin/results';
import { CORNERS, LEGEND_PLACES } from '../page/page.ts';
import type { GridOptions, PageOptions, PanelOptions, ProfileOptions } from './options.ts';
import { BRANCHES, COLOURS, NAMES, POINTS, TEXT } from './values.ts';

/** The commands that have a row's flag: those that compute a kind of result, and the one that draws saved results. */
export type PictureTask = AnyResult['kind'] | 'saved';

const WITH_BRANCHES = ['diagram', 'curves', 'saved'] as const;
/** The axes of a phase plane say what to compute, so that command has flags of its own for them. */
const WITH_AXES = [...WITH_BRANCHES, 'simulation', 'solution'] as const;

const QUANTITIES =
  'a variable, an output, mean:NAME, rate:ANGLE, left:NAME, right:NAME, norm, period, frequency or frequency:Hz';

export const PANEL_OPTIONS: Table<PictureTask> = {
  x: {
    ...TEXT,
    tasks: WITH_AXES,
    argument: 'name',
    help: 'what to put across, in place of the first parameter or of time: any choice of --y',
    byTask: { solution: { help: 'what to put across, in place of time: phase, or any choice of --y' } },
  },
  y: {
    ...NAMES,
    tasks: WITH_AXES,
    argument: 'name',
    help: 'what to draw, as for the command that made the result',
    byTask: {
      diagram: { help: `${QUANTITIES} (default: the first variable)` },
      curves: { help: `${QUANTITIES} (default: the second parameter)` },
      solution: { help: 'variables, outputs or response:NAME, joined by commas; or interaction' },
      simulation: { help: 'variables or outputs, joined by commas (default: the first four variables)' },
    },
  },
  xlim: { ...RANGE, tasks: WITH_AXES, argument: 'low:high', help: 'zoom on the x axis' },
  ylim: { ...RANGE, tasks: WITH_AXES, argument: 'low:high', help: 'zoom on the y axis' },
  xlog: { ...SWITCH, tasks: WITH_AXES, help: 'a logarithmic x axis' },
  ylog: { ...SWITCH, tasks: WITH_AXES, help: 'a logarithmic y axis' },
  title: { ...TEXT, help: 'a title above the picture' },
  xlabel: { ...TEXT, help: 'the title of the x axis' },
  ylabel: { ...TEXT, help: 'the title of the y axis' },
  branches: {
    ...BRANCHES,
    tasks: WITH_BRANCHES,
    argument: 'list',
    help: 'draw only these branches, by number or kind, like 1,3 or cycle',
  },
  stableOnly: { ...SWITCH, tasks: ['diagram', 'saved'], help: 'draw only what is stable' },
  markers: {
    ...POINTS,
    tasks: WITH_BRANCHES,
    argument: 'list',
    help: 'mark only these special points, by type or number, like HB,3, or none',
  },
  labels: { ...POINTS, tasks: WITH_BRANCHES, argument: 'list', help: 'label only these special points, likewise' },
  numbered: { ...SWITCH, tasks: WITH_BRANCHES, help: "give each label the point's number in the table" },
  allPoints: {
    ...SWITCH,
    tasks: WITH_BRANCHES,
    help: 'name every special point, branch and warning of a crowded result',
  },
  colours: {
    ...COLOURS,
    argument: 'list',
    help: 'by name, like cycle=red,unstable=#888, or in the order of the legend, like black,red',
  },
  legend: {
    ...choice(LEGEND_PLACES, 'place for the legend'),
    argument: 'place',
    help: 'below, inside, a corner such as top-left, or none (default: below)',
  },
  inset: { ...RANGE, argument: 'low:high', help: 'show this part of the x axis again, enlarged, in an inset' },
  insetYlim: { ...RANGE, argument: 'low:high', help: "the inset's part of the y axis" },
  insetAt: {
    ...choice(CORNERS, 'corner'),
    argument: 'corner',
    help: 'such as top-left (default: where it hides least)',
  },
  insetSize: {
    ...between(0.15, 0.8),
    subject: "The inset's size",
    argument: 'part',
    help: "its width and height, as a part of the frame's (default: 0.3 to 0.4)",
  },
} satisfies TableOf<PanelOptions, PictureTask>;

/** From a thumbnail to a poster. The least also catches a size in inches or centimetres. */
const LENGTH = {
  ...numberWhere('in millimetres, from 25 to 1200', (length) => length >= 25 && length <= 1200),
  argument: 'mm',
};

export const PLOT_OPTIONS: Table<PictureTask> = {
  ...PANEL_OPTIONS,
  ...({
    profiles: {
      ...POINTS,
      tasks: WITH_BRANCHES,
      argument: 'list',
      help: 'draw the solutions at these special points too, like UZ,3, or none (default: only for --bvp and connect)',
    },
    profileY: {
      ...TEXT,
      tasks: WITH_BRANCHES,
      argument: 'name',
      help: 'the variable that they show (default: the first)',
    },
  } satisfies TableOf<ProfileOptions, PictureTask>),
  ...({
    width: { ...LENGTH, subject: 'The width', help: 'of the whole picture, in millimetres (default: 190.5)' },
    height: { ...LENGTH, subject: 'The height', help: 'likewise (default: what suits the width)' },
    fontSize: {
      ...numberWhere('in points, from 4 to 72', (size) => size >= 4 && size <= 72),
      subject: 'The font size',
      argument: 'points',
      help: 'of numbers, labels and the legend; lines and markers scale with it (default: 9)',
    },
  } satisfies TableOf<PageOptions>),
};

export const GRID_OPTIONS: Table = {
  columns: {
    ...numberWhere('a whole number from 1 to 26', (count) => Number.isInteger(count) && count >= 1 && count <= 26),
    subject: 'The number of columns',
    argument: 'count',
    help: 'panels to a row (default: a square grid). Without --panel, each result is a panel',
  },
  share: {
    ...choice(['x', 'y', 'both'], 'axis to share'),
    argument: 'axis',
    help: 'x, y or both: panels with the same quantity there get the same limits, numbered once',
  },
  letters: {
    ...choice(['A', 'a', '(A)', '(a)', 'none'], 'style of letters'),
    argument: 'style',
    help: 'A, a, (A), (a) or none (default: A)',
  },
} satisfies TableOf<GridOptions>;

/** What a panel has only among others. */
export const CELL_OPTIONS: Table = {
  span: { ...COUNT, subject: 'The span', argument: 'count', help: 'the columns that this panel takes (default: 1)' },
};
