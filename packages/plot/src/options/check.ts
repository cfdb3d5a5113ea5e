import { InputError, resolveName } from '@bautin/equations';
import { checkOptions } from '@bautin/options';
import type { Range } from '@bautin/results';
import { CYCLE_QUANTITIES } from '../diagram/quantity.ts';
import type { PlotOptions } from './options.ts';
import { PLOT_OPTIONS } from './table.ts';

/** What is known of a result before it is computed. */
export interface PlotSubject {
  variables: readonly string[];
  param: Readonly<Record<string, Range>>;
}

/** A zoom narrower than this, relative to its place, has too few numbers in it to draw. */
const NARROWEST = 1e-13;

function checkLimits(name: string, limits: Range | undefined, log: boolean | undefined): void {
  if (limits === undefined) return;
  const [low, high] = limits;
  if (!(low < high)) throw new InputError(`${name} must go from low to high, not from ${low} to ${high}.`);
  if (high - low < Math.max(1e-300, NARROWEST * Math.abs(high)) || high - low > 1e300) {
    throw new InputError(`${name} from ${low} to ${high} is beyond the precision of numbers.`);
  }
  if (log && low <= 0) throw new InputError(`${name} must be positive on a logarithmic axis, and starts at ${low}.`);
}

/** Throws an InputError unless the options could suit some result. Returns them with names in their usual spelling. */
export function checkedOptions(given: PlotOptions): PlotOptions {
  const options: PlotOptions = checkOptions(PLOT_OPTIONS, given);
  checkLimits('xlim', options.xlim, options.xlog);
  checkLimits('ylim', options.ylim, options.ylog);
  checkLimits('inset', options.inset, options.xlog);
  checkLimits('insetYlim', options.insetYlim, options.ylog);
  return options;
}

/** Throws an InputError unless the options suit a diagram or curves. Returns the name of what the y axis shows. */
export function checkPlotOptions(options: PlotOptions, { variables, param }: PlotSubject): string {
  checkedOptions(options);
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
