import { InputError, resolveName } from '@bautin/equations';
import { checkOptions } from '@bautin/options';
import { axesOf, defaultQuantity, quantityOf, type Range, type Result, type Subject } from '@bautin/results';
import type { Axes } from '../diagram/projection.ts';
import type { PlotOptions } from './options.ts';
import { PLOT_OPTIONS } from './table.ts';

/** What is known of a result before it is computed. */
export type PlotSubject = Subject & Partial<Pick<Result, 'branches' | 'options'>>;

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

/** The extrema of an angle that rotates say nothing. Its mean rate does, unless a forcing sets that. */
export function usualHeight(subject: PlotSubject): string {
  const { model, branches = [] } = subject;
  const name = defaultQuantity(subject);
  const rotates = branches.some((branch) => branch.kind === 'cycle' && branch.points[0]?.winding?.[name]);
  return rotates && !model.forcing ? `rate:${name}` : name;
}

/** Throws an InputError unless the options suit a diagram or curves. Returns what the axes show. */
export function checkPlotOptions(options: PlotOptions, subject: PlotSubject): Axes {
  checkedOptions(options);
  const [wanted, ...more] = [options.y ?? []].flat();
  if (more.length) throw new InputError(`A diagram shows one quantity, and y names ${more.length + 1}.`);
  const { param } = subject;
  const [first] = axesOf(subject);
  const x = quantityOf(subject, options.x ?? first);
  const usual = usualHeight(subject);
  // With the usual height across, the picture is turned on its side.
  const isTurned =
    x.kind === 'left'
      ? `left:${x.name}` === usual
      : x.name === usual && (x.kind === 'parameter' || x.kind === 'variable');
  const y = quantityOf(subject, wanted ?? (isTurned ? first : usual));
  if (x.kind === y.kind && x.name === y.name)
    throw new InputError(`"${y.name}" is already across, so y must be something else.`);
  for (const [{ kind, name }, log] of [
    [x, options.xlog],
    [y, options.ylog],
  ] as const) {
    if (log && kind === 'parameter' && Math.max(...param[name]) <= 0) {
      throw new InputError(`A logarithmic axis cannot show ${name}, which is nowhere positive in its range.`);
    }
  }
  if (options.profileY !== undefined) resolveName(options.profileY, subject.variables, 'variable');
  return { x, y };
}
