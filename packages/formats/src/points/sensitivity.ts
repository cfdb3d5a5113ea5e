// The sensitivities of a point, for reading and as rows of a CSV.
import type { Sensitivity } from '@bautin/results';
import { alignColumns } from '../columns.ts';
import { errorBound, withDigits } from '../digits.ts';
import { headingOf } from './solution.ts';

const DIGITS = 7;
const SCALED_DIGITS = 4;

/** By the effect of a relative change. Then come the parameters that are 0, and last those without a derivative. */
export function rankedNames({ sensitivity, error, at }: Sensitivity): string[] {
  const sizeOf = (name: string): number => {
    const size = Math.abs(sensitivity[name] ?? 0);
    return sensitivity[name] === null ? -1 : size > (error[name] ?? 0) ? size : 0;
  };
  const effectOf = (name: string): number => Math.max(0, sizeOf(name) * Math.abs(at[name]));
  return Object.keys(sensitivity).sort((a, b) => effectOf(b) - effectOf(a) || sizeOf(b) - sizeOf(a));
}

export function sensitivitySections(result: Sensitivity): string[] {
  const { of, value, sensitivity, scaled, at } = result;
  const isRelative = Object.values(scaled).some((each) => each !== null);
  const rows = rankedNames(result).map((name) => {
    const [derivative, error] = [sensitivity[name], result.error[name] ?? 0];
    const cells = [name, withDigits(at[name], 0, DIGITS)];
    if (derivative === null) return [...cells, 'none'];
    const factor = isRelative ? at[name] / value : at[name];
    const relative = withDigits(derivative * factor, error * Math.abs(factor), SCALED_DIGITS);
    return [...cells, withDigits(derivative, error, DIGITS), errorBound(error), relative];
  });
  const meaning = isRelative
    ? `the change of ${of} in per cent, if the parameter grows by one per cent`
    : `the derivative times the parameter, since ${of} is 0`;
  return [
    `${headingOf(result)}\nThe derivatives of ${of} = ${withDigits(value, 0, DIGITS)}, strongest first.`,
    rows.length ? alignColumns(['parameter', 'value', 'derivative', 'error', 'scaled'], rows) : '',
    rows.some((row) => row.length > 3) ? `Scaled is ${meaning}.` : '',
  ];
}
