// The options of a picture. The library's checks and the command's flags follow from these rows.
import { RANGE, SWITCH, type Table, type TableOf } from '@bautin/options';
import type { AnyResult } from '@bautin/results';
import type { PlotOptions } from './options.ts';
import { BRANCHES, NAMES, POINTS, TEXT } from './values.ts';

/** The commands that have a row's flag: those that compute a kind of result, and the one that draws saved results. */
export type PictureTask = AnyResult['kind'] | 'saved';

const WITH_BRANCHES = ['diagram', 'curves', 'saved'] as const;
/** The axes of a phase plane say what to compute, so that command has flags of its own for them. */
const WITH_AXES = [...WITH_BRANCHES, 'simulation'] as const;

export const PLOT_OPTIONS: Table<PictureTask> = {
  x: {
    ...TEXT,
    tasks: ['simulation', 'saved'],
    argument: 'name',
    help: 'a variable to put across a simulation, in place of time',
  },
  y: {
    ...NAMES,
    tasks: WITH_AXES,
    argument: 'name',
    help: 'what to draw, as for the command that made the result',
    byTask: {
      diagram: { help: 'a variable, period or frequency (default: the first variable)' },
      curves: { help: 'a variable, period or frequency (default: the second parameter)' },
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
} satisfies TableOf<PlotOptions, PictureTask>;
