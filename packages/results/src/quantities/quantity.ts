// What an axis of a diagram can show, and the names by which users ask for it.
import { entryOf, InputError, outputNames, resolveName } from '@bautin/equations';
import type { Orbit, SpecialPoint } from '../points.ts';
import type { Result } from '../result.ts';
import { axesOf, isBoundaryValued, isConnection, lengthOf, outputsIn } from './complete.ts';

/** What is known of a result before it is computed. */
export type Subject = Pick<Result, 'model' | 'variables' | 'param' | 'options'>;

/** What points of every kind have, or may have. */
export type PointValues = Pick<
  SpecialPoint,
  | 'parameters'
  | 'state'
  | 'aux'
  | 'period'
  | 'winding'
  | 'omega'
  | 'max'
  | 'min'
  | 'mean'
  | 'norm'
  | 'auxMax'
  | 'auxMin'
  | 'auxMean'
> & { orbit?: Orbit | undefined };

export interface Quantity {
  readonly kind:
    | 'parameter'
    | 'variable'
    | 'output'
    | 'mean'
    | 'left'
    | 'right'
    | 'rate'
    | 'norm'
    | 'period'
    | 'frequency';
  /** For a mean, a rate or the value at an end, that of the variable or output. */
  readonly name: string;
  readonly unit: string | undefined;
  /**
   * None, one, or the maximum and minimum over a cycle. One that is not finite is NaN. `isLoop`: the period is
   * infinite, and the point is a long cycle which stands for the loop. Outputs, means and norms need `withQuantities`.
   */
  valuesAt(point: PointValues, isLoop?: boolean): number[];
  /** For a variable or output of a map: its value at each point of an orbit. */
  along?(orbit: Orbit, parameters: PointValues['parameters']): number[];
}

const SECONDS: readonly (readonly [unit: RegExp, seconds: number])[] = [
  [/^(ns|nsec|nanoseconds?)$/, 1e-9],
  [/^([µμu]s|[µμu]sec|microseconds?)$/, 1e-6],
  [/^(ms|msecs?|milliseconds?)$/, 1e-3],
  [/^(s|secs?|seconds?)$/, 1],
  [/^(mins?|minutes?)$/, 60],
  [/^(h|hrs?|hours?)$/, 3600],
  [/^(d|days?)$/, 86400],
];

function unitOf({ model }: Subject, name: string): string | undefined {
  return entryOf(model.units, name) || undefined;
}

function secondsIn(subject: Subject): number | undefined {
  return SECONDS.find(([pattern]) => pattern.test(unitOf(subject, 't')?.trim().toLowerCase() ?? ''))?.[1];
}

function secondsInUnit(subject: Subject): number {
  const [unit, known] = [unitOf(subject, 't'), secondsIn(subject)];
  if (known) return known;
  const cause = unit
    ? `its time is in "${unit}", which is none of ns, µs, ms, s, min, h and d`
    : 'its time has no unit';
  throw new InputError(
    `The frequency of ${subject.model.name} cannot be given in Hz: ${cause}. Use "frequency", which is 1/period, or give the model units: { t: 'ms' }.`,
  );
}

function ofPeriod(kind: 'period' | 'frequency', unit: string | undefined, of: (period: number) => number): Quantity {
  const valuesAt = ({ period, omega }: PointValues, isLoop?: boolean): number[] => {
    if (isLoop || period !== undefined) return [of(isLoop ? Infinity : (period as number))];
    return omega === undefined ? [] : [of((2 * Math.PI) / omega)];
  };
  return { kind, name: kind, unit, valuesAt };
}

/** Whether averages are those of the point's `state`. On a loop, all but a finite time is spent there. */
export function isAtRest({ state, max }: Pick<PointValues, 'state' | 'max'>, isLoop?: boolean): boolean {
  return state !== undefined && (!max || isLoop === true);
}

const FIELDS = {
  variable: { state: 'state', max: 'max', min: 'min', mean: 'mean' },
  output: { state: 'aux', max: 'auxMax', min: 'auxMin', mean: 'auxMean' },
} as const;

function readingOf(subject: Subject, of: keyof typeof FIELDS, name: string, isMean: boolean): Quantity {
  const { state, max, min, mean } = FIELDS[of];
  const ofCycles = isMean ? [mean] : [max, min];
  const isStrobed = subject.model.forcing !== undefined && of === 'variable' && !isMean;
  const valuesAt = (point: PointValues, isLoop?: boolean): number[] => {
    // The extrema of an angle that rotates say nothing. Under a forcing, its value at t = 0 is the locked phase.
    if (isStrobed && entryOf(point.winding, name))
      return [point.orbit?.values[name][0] ?? point.state?.[name] ?? Number.NaN];
    return (isAtRest(point, isMean && isLoop) ? [state] : ofCycles).flatMap((field) =>
      point[field] ? (point[field][name] ?? Number.NaN) : [],
    );
  };
  const along = subject.model.discrete && !isMean ? alongOrbit(subject, of, name) : undefined;
  return { kind: isMean ? 'mean' : of, name, unit: unitOf(subject, name), valuesAt, ...(along && { along }) };
}

function alongOrbit(subject: Subject, of: keyof typeof FIELDS, name: string): Quantity['along'] {
  if (of === 'variable') return ({ values }) => values[name].slice(0, -1);
  const { names, read } = outputsIn(subject);
  const out = new Float64Array(names.length);
  return ({ t, values }, parameters) =>
    t.slice(1).map((_, k) => {
      const state = subject.variables.map((each) => values[each][k]);
      read(Float64Array.of(...state, ...Object.keys(subject.param).map((each) => parameters[each])), out);
      const value = out[names.indexOf(name)];
      return Number.isFinite(value) ? value : Number.NaN;
    });
}

/** As in AUTO: the length of the state, and on a cycle its root mean square in time. */
export function normOf(subject: Subject): Quantity {
  const { variables } = subject;
  const units = [...new Set(variables.map((name) => unitOf(subject, name)))];
  const valuesAt = (point: PointValues, isLoop?: boolean): number[] =>
    point.state && isAtRest(point, isLoop) ? [lengthOf(point.state, variables)] : [point.norm ?? []].flat();
  return { kind: 'norm', name: 'norm', unit: units.length === 1 ? units[0] : undefined, valuesAt };
}

/** The mean rate of an angle: what it gains in a period, over that period. It is 0 at rest and on a loop. */
function rateOf(subject: Subject, name: string, turn: number): Quantity {
  const [own, time] = [name, 't'].map((each) => unitOf(subject, each));
  const valuesAt = (point: PointValues, isLoop?: boolean): number[] => {
    const { winding, period } = point;
    if (isAtRest(point, isLoop)) return [0];
    return winding && period ? [isLoop ? 0 : (winding[name] * turn) / period] : [];
  };
  return { kind: 'rate', name, unit: time && `${own ?? 1}/${time}`, valuesAt };
}

function atEnd(subject: Subject, kind: 'left' | 'right', name: string): Quantity {
  const valuesAt = ({ state, orbit }: PointValues): number[] => {
    const value = kind === 'left' ? state?.[name] : orbit && orbit.t.length > 1 ? orbit.values[name].at(-1) : undefined;
    return value === undefined ? [] : [value];
  };
  return { kind, name, unit: unitOf(subject, name), valuesAt };
}

const ASIDE =
  'is set aside, as are all running totals and clocks that feed nothing back, and what only they drive: it has no equilibrium or cycle';

function outputOf(subject: Subject, name: string, isMean: boolean): Quantity {
  const { lost, delayed } = outputsIn(subject);
  if (delayed.includes(name))
    throw new InputError(`The output "${name}" is not in the diagram, since it has a delay. It can be simulated.`);
  const needed = lost.get(name);
  if (needed)
    throw new InputError(`The output "${name}" is not in the diagram. It depends on "${needed}", which ${ASIDE}.`);
  return readingOf(subject, 'output', name, isMean);
}

/** By name, with the first meaning of each. An output can always be had as `name.aux`. */
function choicesOf(subject: Subject): Map<string, () => Quantity> {
  const { model, variables, param } = subject;
  const time = unitOf(subject, 't');
  const outputs = outputNames(model);
  const choices = new Map<string, () => Quantity>();
  const add = (name: string, make: () => Quantity): void => void (choices.has(name) || choices.set(name, make));
  for (const name of Object.keys(param)) {
    const valuesAt = ({ parameters }: PointValues): number[] => [parameters[name]];
    add(name, () => ({ kind: 'parameter', name, unit: unitOf(subject, name), valuesAt }));
  }
  for (const name of variables) add(name, () => readingOf(subject, 'variable', name, false));
  add('period', () => ofPeriod('period', time, (period) => period));
  add('frequency', () => ofPeriod('frequency', time && `1/${time}`, (period) => 1 / period));
  for (const name of outputs) add(name, () => outputOf(subject, name, false));
  add('norm', () => normOf(subject));
  add('frequency:Hz', () => {
    const seconds = secondsInUnit(subject);
    return ofPeriod('frequency', 'Hz', (period) => 1 / (period * seconds));
  });
  for (const name of variables) add(`mean:${name}`, () => readingOf(subject, 'variable', name, true));
  for (const end of isBoundaryValued(subject) ? (['left', 'right'] as const) : [])
    for (const name of variables) add(`${end}:${name}`, () => atEnd(subject, end, name));
  for (const name of variables) {
    const turn = entryOf(model.angles, name);
    if (turn) add(`rate:${name}`, () => rateOf(subject, name, turn));
  }
  for (const name of outputs) {
    add(`mean:${name}`, () => outputOf(subject, name, true));
    if (name.endsWith('.aux')) continue;
    add(`${name}.aux`, () => outputOf(subject, name, false));
    add(`mean:${name}.aux`, () => outputOf(subject, name, true));
  }
  return choices;
}

/** One name for each quantity that the subject has. */
export function quantityNames(subject: Subject): string[] {
  const { model, variables, param } = subject;
  const outputs = model.equations ? outputsIn(subject).names : [];
  const taken = new Set([...variables, ...Object.keys(param), 'period', 'frequency']);
  const named = outputs.map((name) => (taken.has(name) ? `${name}.aux` : name));
  const hasPeriods = !isBoundaryValued(subject) && !isConnection(subject);
  const ofEach = (prefix: string, names: readonly string[]): string[] => names.map((name) => `${prefix}:${name}`);
  return [
    ...new Set([
      ...Object.keys(param),
      ...variables,
      ...named,
      ...(isBoundaryValued(subject) ? [...ofEach('left', variables), ...ofEach('right', variables)] : []),
      ...(hasPeriods ? ['period', 'frequency', ...(secondsIn(subject) ? ['frequency:Hz'] : [])] : []),
      ...ofEach(
        'rate',
        variables.filter((name) => hasPeriods && entryOf(model.angles, name)),
      ),
      'norm',
      ...ofEach('mean', [...variables, ...named]),
    ]),
  ];
}

/** Why a name that the model has is none of the result's quantities. */
function absenceOf({ model, variables, param }: Subject, wanted: string): string | undefined {
  const bare = wanted.replace(/^mean:/i, '').toLowerCase();
  const among = (names: object = {}): string | undefined =>
    Object.keys(names).find((name) => name.toLowerCase() === bare);
  const [variable, definition] = [among(model.variables), among(model.definitions)];
  if (variable && !variables.includes(variable) && !Object.hasOwn(param, variable))
    return `"${variable}" is not in the diagram. It ${ASIDE}. To see its rate, make that an aux output.`;
  return definition && `"${definition}" is neither a variable nor an output. To draw it, make it an aux output.`;
}

/** Throws an InputError for a name that the subject has no quantity for. */
export function quantityOf(subject: Subject, wanted: string): Quantity {
  const choices = choicesOf(subject);
  const names = [...choices.keys()];
  const isKnown = names.some((name) => name.toLowerCase() === wanted.toLowerCase());
  const absence = isKnown ? undefined : absenceOf(subject, wanted);
  if (absence) throw new InputError(absence);
  return (choices.get(resolveName(wanted, names, 'quantity', subject.model)) as () => Quantity)();
}

/**
 * The first variable whose value at the left end no condition fixes by itself. The state at that end determines the
 * solution, so for a second-order problem this one number tells all solutions apart, mirror images too.
 */
function shotVariable({ model, variables }: Subject): string {
  const varies = (word: string): boolean =>
    variables.includes(word.replace("'", '')) || entryOf(model.definitions, word.replace("'", '')) !== undefined;
  const fixed = (model.boundary?.conditions ?? []).flatMap((formula) => {
    const names = new Set(formula.match(/[\p{L}\p{N}_]+'?/gu)?.filter(varies));
    return names.size === 1 ? [...names] : [];
  });
  return variables.find((name) => !fixed.includes(name)) ?? variables[0];
}

/** What the y axis shows if nothing is asked for: the second parameter, or else the first variable, or a value at the left end. */
export function defaultQuantity(subject: Subject): string {
  return axesOf(subject)[1] ?? (isBoundaryValued(subject) ? `left:${shotVariable(subject)}` : subject.variables[0]);
}
