import { InputError, resolveName } from '@bautin/equations';
import type { Range } from '@bautin/results';
import { CYCLE_QUANTITIES } from './diagram/quantity.ts';

/** V stands for the names of the model's variables and continued parameters. */
export interface PlotOptions<V extends string = string> {
  /** For a simulation, a variable to put across in place of time. */
  x?: V;
  /**
   * What to draw against the first parameter. Default: the second if there is one, or else the first variable.
   * Frequency is 1/period. A simulation takes several names, and shows its first four variables by default.
   */
  y?: V | 'period' | 'frequency' | readonly V[];
  /** The part of the x axis to show. Default: its range. */
  xlim?: Range;
  /** The part of the y axis to show. Default: what is within `xlim`, short of asymptotes. */
  ylim?: Range;
  /** A logarithmic x axis. */
  xlog?: boolean;
  /** A logarithmic y axis. */
  ylog?: boolean;
  /** Label every special point of a diagram. Default: in a crowded one, those at which a stable solution begins or ends. */
  allPoints?: boolean;
  /** Text above the picture. Default: none. */
  title?: string;
  /** The title of the x axis. Default: the name, with its unit if the model gives one. */
  xlabel?: string;
  /** The title of the y axis. */
  ylabel?: string;
}

/** What is known of a result before it is computed. */
export interface PlotSubject {
  variables: readonly string[];
  param: Readonly<Record<string, Range>>;
}

const TYPES: Readonly<Record<keyof PlotOptions, string>> = {
  x: 'string',
  y: 'object',
  xlim: 'object',
  ylim: 'object',
  xlog: 'boolean',
  ylog: 'boolean',
  allPoints: 'boolean',
  title: 'string',
  xlabel: 'string',
  ylabel: 'string',
};

/** A zoom narrower than this, relative to its place, has too few numbers in it to draw. */
const NARROWEST = 1e-13;

function checkLimits(name: string, limits: Range | undefined, log: boolean | undefined): void {
  if (limits === undefined) return;
  if (!Array.isArray(limits) || limits.length !== 2 || !limits.every(Number.isFinite)) {
    throw new InputError(`${name} must be two finite numbers, low and high.`);
  }
  const [low, high] = limits;
  if (!(low < high)) throw new InputError(`${name} must go from low to high, not from ${low} to ${high}.`);
  if (high - low < Math.max(1e-300, NARROWEST * Math.abs(high)) || high - low > 1e300) {
    throw new InputError(`${name} from ${low} to ${high} is beyond the precision of numbers.`);
  }
  if (log && low <= 0) throw new InputError(`${name} must be positive on a logarithmic axis, and starts at ${low}.`);
}

/** Throws an InputError unless the options could suit some result. */
export function checkOptionTypes(options: PlotOptions): void {
  if (typeof options !== 'object' || options === null) throw new InputError('The options of plot must be an object.');
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(TYPES, name)) {
      throw new InputError(`plot has no option "${name}". Its options are ${Object.keys(TYPES).join(', ')}.`);
    }
    const type = TYPES[name as keyof PlotOptions];
    if (value !== undefined && type !== 'object' && typeof value !== type) {
      throw new InputError(`${name} must be a ${type}.`);
    }
  }
  checkLimits('xlim', options.xlim, options.xlog);
  checkLimits('ylim', options.ylim, options.ylog);
  const names = options.y === undefined ? [''] : [options.y].flat();
  if (names.length === 0 || names.some((name) => typeof name !== 'string')) {
    throw new InputError('y must be a name, or a list of names.');
  }
}

/** Throws an InputError unless the options suit a diagram or curves. Returns the name of what the y axis shows. */
export function checkPlotOptions(options: PlotOptions, { variables, param }: PlotSubject): string {
  checkOptionTypes(options);
  const [first, ...others] = Object.keys(param);
  if (options.x !== undefined && options.x.toLowerCase() !== first.toLowerCase()) {
    throw new InputError(`A diagram in ${first} has ${first} across, so x cannot be "${options.x}".`);
  }
  const [wanted, ...more] = [options.y ?? []].flat();
  if (more.length) throw new InputError(`A diagram shows one quantity, and y names ${more.length + 1}.`);
  const choices = [...others, ...variables, ...CYCLE_QUANTITIES.keys()];
  const y = resolveName(wanted ?? choices[0], choices, others.length ? 'quantity to draw' : 'variable');
  for (const [name, range] of Object.entries(param)) {
    if (((name === first && options.xlog) || (name === y && options.ylog)) && Math.max(...range) <= 0) {
      throw new InputError(`A logarithmic axis cannot show ${name}, which is nowhere positive in its range.`);
    }
  }
  return y;
}
