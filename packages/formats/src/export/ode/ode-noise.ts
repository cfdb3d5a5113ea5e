// The noise of a model in an .ode file.
import { chainsOf, type Declaration, InputError, type NoiseSurvey, type SavedModel } from '@bautin/equations';
import type { ShortNames } from '../short-names.ts';

/** XPPAUT draws once only in derived parameters and in tables, and a table has no further parameters or gaps. */
export function refuseDrawnFunctions(declarations: readonly Declaration[], survey: NoiseSurvey | undefined): void {
  const drawn = declarations.find(({ section, name }) => section === 'functions' && survey?.constants.includes(name));
  if (drawn)
    throw new InputError(`"${drawn.name}" draws once for each argument, which cannot be written in an .ode file.`);
}

/** `drawn` are the initial values that depend on a random number, in the order of use. `formula` writes the one at a path. */
export function noiseLines(
  model: SavedModel,
  drawn: readonly string[],
  names: ShortNames,
  formula: (path: string) => string,
): string[] {
  const { wiener = [] } = model.noise ?? {};
  const starts = drawn.map((name) => {
    // XPPAUT reads a formula there only on a line with a range.
    const [, stem, index] = /^(.+?)(0|[1-9]\d*)$/.exec(names.of(name)) ?? [];
    if (stem) return `${stem}[${index}..${index}](0)=${formula(`initial.${name}`)}`;
    throw new InputError(
      `An .ode file can draw an initial value only for a name that ends in a number. Rename "${name}", or give it with --init.`,
    );
  });
  return [
    ...wiener.map((name) => `wiener ${names.of(name)}`),
    ...chainsOf(model).flatMap(([name, rows]) => [
      `markov ${names.of(name)} ${rows.length}`,
      ...rows.map((row, i) => row.map((_, j) => `{${formula(`noise.markov.${name}.${i}.${j}`)}}`).join(' ')),
    ]),
    ...starts,
  ];
}

/** The steps of a run that has none of its own, as in `simulate`. */
const DEFAULT_STEPS = 10_000;

/** The options of a run with noise: XPPAUT's adaptive methods get Wiener terms and Markov rates wrong. */
export function withNoiseOptions(
  options: [string, string | number][],
  { simulation = {}, noise, discrete }: SavedModel,
  survey: NoiseSurvey | undefined,
): [string, string | number][] {
  if (!survey) return options;
  const { tol: _, atol: _a, ...others } = Object.fromEntries(options);
  const seeded = simulation.seed === undefined ? {} : { seed: simulation.seed };
  const isNoisy = survey.wiener.length + survey.drivingDraws.length > 0;
  if (discrete || !(isNoisy || survey.markov.length > 0)) return [...options, ...Object.entries(seeded)];
  const spacing = Math.abs(others.dt as number);
  const step = simulation.step ?? (others.total as number) / DEFAULT_STEPS;
  const nout = Math.max(1, Math.ceil(spacing / step - 1e-6));
  const meth = isNoisy && noise?.calculus !== 'stratonovich' ? 'euler' : 'rungekutta';
  return Object.entries({ ...others, dt: Number((spacing / nout).toPrecision(15)), nout, meth, ...seeded });
}
