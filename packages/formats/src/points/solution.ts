// One solution, for reading.
import { entryOf } from '@bautin/equations';
import {
  counted,
  describeParameters,
  type Interaction,
  type Multiplier,
  type Sensitivity,
  type Solution,
  stabilityName,
} from '@bautin/results';
import { alignColumns } from '../columns.ts';
import { describeEigenvalue, errorBound, withDigits } from '../digits.ts';

const DIGITS = 7;
/** The extrema of outputs and responses are those of the samples, which miss the very top of a peak. */
const SAMPLED_DIGITS = 4;
/** A value that changes sign is taken to be 0 within this part of its swing to either side. */
const ROUNDING = 1e-10;
/** A profile is solved against its whole extent, so less than this part of that is rounding, whatever its sign. */
const PROFILE_ROUNDING = 1e-14;
const MAX_ROWS = 40;
const MAX_MODES = 6;
/** A multiplier with a larger |log| is written as exp(log), which cannot overflow. */
const LARGEST_LOG = 700;

function short(value: number | null, digits: number = DIGITS): string {
  return value !== null && Number.isFinite(value) ? withDigits(value, 0, digits) : '-';
}

/** As "model: HB 3 at mu = 0.289". */
export function headingOf({ model, point, parameters }: Solution | Sensitivity): string {
  const name = point.type ? `${point.type} ${point.id}` : `index ${point.index} of branch ${point.branch}`;
  return `${model.name}: ${name} at ${describeParameters(parameters)}`;
}

function describeMultiplier({ logModulus, angle }: Multiplier): string {
  if (logModulus === null) return '0';
  if (Math.abs(logModulus) > LARGEST_LOG) return `modulus exp(${short(logModulus, SAMPLED_DIGITS)})`;
  const modulus = Math.exp(logModulus);
  return describeEigenvalue({ re: modulus * Math.cos(angle), im: angle % Math.PI && modulus * Math.sin(angle) });
}

function describeStability({ model, t, period, cutOff, stable, eigenvalues = [], multipliers = [] }: Solution): string {
  if (cutOff || (period === undefined && t.length > 1))
    return `The ${cutOff ? 'homoclinic loop' : 'profile'} for t from ${short(t[0])} to ${short(t[t.length - 1])}.`;
  const what =
    period === undefined ? 'equilibrium' : `${model.discrete ? 'orbit' : 'cycle'} of period ${short(period)}`;
  const modes = [
    ...eigenvalues.filter(({ im }) => !(im < 0)).map(describeEigenvalue),
    ...multipliers.filter(({ angle }) => !(angle < 0)).map(describeMultiplier),
  ];
  const list = modes.slice(0, MAX_MODES).join(', ') + (modes.length > MAX_MODES ? ', ...' : '');
  const lead = typeof stable === 'boolean' ? `${stable ? 'A' : 'An'} ${stabilityName(stable)}` : 'The';
  return `${lead} ${what}.${list && ` ${period === undefined ? 'Eigenvalues' : 'Multipliers'}: ${list}.`}`;
}

function sampledExtrema(column: readonly (number | null)[] | undefined): string[] {
  const known = column?.filter((value) => value !== null) ?? [];
  const ends = [Math.min, Math.max].map((pick) => known.reduce((a, b) => pick(a, b), known[0]));
  return ends.map((end) => (column ? short(end, SAMPLED_DIGITS) : ''));
}

/** Where the first variable peaks its rate is 0, and that is often another variable. */
function firstOf(column: readonly (number | null)[]): string {
  const [first] = column;
  const [above, below] = [1, -1].map((sign) => column.reduce((most: number, x) => Math.max(most, sign * (x ?? 0)), 0));
  return first !== null && Math.abs(first) < ROUNDING * Math.min(above, below) ? '0' : short(first);
}

function valuesTable({ t, values, period, cutOff, max, min, response }: Solution): string {
  const names = Object.keys(values);
  const isOpen = cutOff || (period === undefined && t.length > 1);
  const rows = names.slice(0, MAX_ROWS).map((name) => {
    const least = isOpen
      ? PROFILE_ROUNDING * values[name].reduce((a: number, x) => Math.max(a, Math.abs(x ?? 0)), 0)
      : 0;
    const cleared = (x: number | null): number | null => (x && Math.abs(x) < least ? 0 : x);
    const column = values[name].map(cleared);
    const own = Object.hasOwn(max, name) ? [min, max].map((end) => short(cleared(end[name]))) : sampledExtrema(column);
    return [
      name,
      firstOf(column),
      ...(isOpen ? [firstOf(column.toReversed())] : []),
      ...(t.length > 1 ? own : []),
      ...sampledExtrema(entryOf(response, name)),
    ];
  });
  const headings =
    t.length > 1
      ? [
          ...(isOpen ? ['left end', 'right end'] : ['at t = 0']),
          'least',
          'greatest',
          'least response',
          'greatest response',
        ]
      : ['value'];
  const table = alignColumns(['name', ...headings], rows);
  if (rows.length === names.length) return table;
  return `${table}\nThese are the first ${rows.length} of ${names.length}; CSV and JSON hold them all.`;
}

function interactionSections({ coupling, locked, error }: Interaction): string[] {
  const terms = Object.entries(coupling).map(([name, formula]) => `${formula} in the rate of ${name}`);
  const rows = locked.map(({ phase, stable, rate, H }) => [
    short(phase, SAMPLED_DIGITS + 1),
    stabilityName(stable),
    short(rate, SAMPLED_DIGITS),
    Math.abs(H) <= error ? '0' : short(H, SAMPLED_DIGITS),
  ]);
  return [
    `Two copies, weakly coupled by ${terms.join(', and ')}:`,
    rows.length ? alignColumns(['locked phase', 'stability', 'rate', 'H'], rows) : '',
  ];
}

export function solutionSections(solution: Solution): string[] {
  const { t, responseError, interaction } = solution;
  const ofResponse =
    responseError === undefined
      ? ''
      : ` The response is in time gained per unit; its relative error is ${errorBound(responseError)}.`;
  return [
    `${headingOf(solution)}\n${describeStability(solution)}`,
    valuesTable(solution),
    t.length > 1 ? `${counted(t.length, 'time')}.${ofResponse}` : '',
    ...(interaction ? interactionSections(interaction) : []),
  ];
}
