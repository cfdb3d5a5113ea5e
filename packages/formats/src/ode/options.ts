import { DEFAULT_SEED, type Model, type Noise } from '@bautin/equations';
import type { Report } from './report.ts';
import type { Passage } from './text/passage.ts';
import { type Item, leadingNumber, splitList } from './values.ts';

/** The options that bear on results. A written name need only start with one; `dtmin` and `dtmax` are not `dt`. */
const OPTION = /^(total|dt(?!min|max)|t0|trans|nout|njmp|tol|atol|parmin|parmax|meth|seed|fold|tor_per|delay)/i;

/** The default accuracy of a simulation, and the best that it offers. */
const LOOSEST = 1e-8;
const TIGHTEST = 1e-13;
const DEFAULT_STEP = 0.05;

/** The last setting of each option, and each `fold` under `fold NAME`. */
export type Options = Map<string, Item>;

export function readOptions(line: Passage, options: Options, report: Report): void {
  const isIndented = line.locate(0).column > 0;
  for (const [i, item] of splitList(line.slice(1), report).entries()) {
    const option = OPTION.exec(item.name)?.[0].toLowerCase();
    if (!option || !item.written) continue;
    const cause =
      (isIndented && 'its line is indented') ||
      (/\s/.test(item.place.text) && 'a blank stands beside "="') ||
      (i === 0 && !/^@[\s,]/.test(line.text) && 'no blank follows "@"');
    if (cause) report.warn(line, `The option ${item.name} is skipped, as in XPPAUT, because ${cause}.`);
    else if (option === 'fold') options.set(`fold ${item.written}`, item);
    else options.set(option === 'njmp' ? 'nout' : option, item);
  }
}

export function hasDiscreteMethod(options: Options): boolean {
  return /^d/i.test(options.get('meth')?.written ?? '');
}

/** Without a longest delay above 0, XPPAUT stores no past. */
export function keepsPast(options: Options): boolean {
  return Number.parseFloat(options.get('delay')?.written ?? '') > 0;
}

/** The seed, and for `isStepped` equations the step and the calculus, which XPPAUT's method decides. */
export function noiseSettingsOf(
  options: Options,
  isStepped: boolean,
  report: Report,
): { calculus?: Noise['calculus']; simulation: Model['simulation'] } {
  const isSeed = (value: number): boolean => Number.isSafeInteger(value) && value >= 0;
  const seeded = options.has('seed') ? { seed: numberOf(options, report, 'seed', DEFAULT_SEED, isSeed) } : {};
  if (!isStepped) return { simulation: seeded };
  const method = options.get('meth');
  if (method && !/^[emrb]/i.test(method.written ?? '')) {
    report.warn(
      method.place,
      `${method.place.text} does not suit noise, so fixed Runge-Kutta steps are taken, in Stratonovich's calculus.`,
    );
  }
  const step = Math.abs(numberOf(options, report, 'dt', DEFAULT_STEP, isStep));
  return { calculus: /^e/i.test(method?.written ?? '') ? 'ito' : 'stratonovich', simulation: { step, ...seeded } };
}

function isStep(value: number): boolean {
  return value !== 0 && Math.abs(value) < 1e100;
}

/** The variables that are folded, each with the one period. `variable` gives a name as the model spells it. */
export function anglesOf(
  options: Options,
  variable: (name: string) => string | undefined,
  report: Report,
): Pick<Model, 'angles'> {
  const period = numberOf(options, report, 'tor_per', 2 * Math.PI, isPositive);
  const angles = [...options].flatMap(([key, { written = '', place }]) => {
    if (!key.startsWith('fold')) return [];
    const name = variable(written);
    if (!name) report.warn(place, `${place.text} is ignored: "${written}" is not a variable.`);
    return name ? [[name, period]] : [];
  });
  return angles.length > 0 ? { angles: Object.fromEntries(angles) } : {};
}

function isPositive(value: number): boolean {
  return value > 0;
}

function numberOf(
  options: Options,
  report: Report,
  option: string,
  fallback: number,
  isValid: (value: number) => boolean = () => true,
): number {
  const item = options.get(option);
  if (!item) return fallback;
  const value = leadingNumber(item.name, item.written ?? '', item.place, report);
  if (isValid(value)) return value;
  report.warn(item.place, `${item.place.text} cannot be used, so ${fallback} is.`);
  return fallback;
}

/** The model's defaults for a run and for a diagram in `parameter`. */
export function defaultsOf(
  options: Options,
  parameter: string | undefined,
  discrete: boolean,
  report: Report,
): Pick<Model, 'simulation' | 'ranges'> {
  const read = numberOf.bind(undefined, options, report);
  // A map's time counts its iterations.
  const step = discrete ? 1 : read('dt', DEFAULT_STEP, isStep);
  const start = read('t0', 0);
  const total = read('total', 20, isPositive);
  // XPPAUT writes output once |t| reaches `trans`, whatever the start.
  const trans = read('trans', 0);
  const transient = trans > Math.abs(start) ? trans - Math.sign(step) * start : 0;
  const accuracy = Math.min(read('tol', LOOSEST, isPositive), read('atol', LOOSEST, isPositive));
  const simulation = {
    time: Math.sign(step) * total,
    dt: Math.abs(step) * Math.floor(read('nout', 1, (value) => value >= 1 && value < 1e100)),
    ...(start !== 0 && { start }),
    ...(transient > 0 && { transient }),
    ...(accuracy < LOOSEST && { accuracy: Math.max(accuracy, TIGHTEST) }),
  };
  const end = options.get('parmax') ?? options.get('parmin');
  if (!end || parameter === undefined) return { simulation };
  const [low, high] = [read('parmin', 0), read('parmax', 2)];
  if (low < high) return { simulation, ranges: { [parameter]: [low, high] } };
  report.warn(end.place, `parmin, ${low}, is not below parmax, ${high}, so a diagram has no default range.`);
  return { simulation };
}
