import * as v from 'valibot';
import type { Solution } from '../solution.ts';
import { count, each, eigenvalues, faultIn, loose, number, stable, winding } from './schemas.ts';
import { valuesSchema } from './simulation.ts';

const NUMBERS: v.GenericSchema = v.record(v.string(), number);

const HEADER: v.GenericSchema = v.object({
  point: v.object({ id: v.optional(count), type: v.optional(v.string()), branch: count, index: count }),
  parameters: NUMBERS,
  variables: v.pipe(v.array(v.string()), v.nonEmpty()),
  t: v.pipe(v.array(number), v.nonEmpty()),
  values: v.object({}),
  stable: v.optional(stable),
  eigenvalues: v.optional(eigenvalues),
  period: v.optional(v.pipe(number, v.gtValue(0))),
  cutOff: v.optional(v.literal(true)),
  winding,
  multipliers: v.optional(v.array(each(['logModulus', 'angle'], loose))),
  responseError: v.optional(number),
  interaction: v.optional(
    v.object({
      coupling: v.record(v.string(), v.string()),
      phase: v.array(number),
      error: number,
      locked: v.array(v.object({ phase: number, stable, rate: number, H: number })),
    }),
  ),
});

function columnsSchema({ t, variables, interaction }: Solution): v.GenericSchema {
  const column = ({ length }: readonly number[] = []): v.GenericSchema => v.pipe(v.array(number), v.length(length));
  return v.object({
    max: each(variables, number),
    min: each(variables, number),
    response: v.optional(each(variables, column(t))),
    interaction: v.optional(each(['H', 'drift'], column(interaction?.phase))),
  });
}

export function faultInSolution(result: Solution): string | undefined {
  return faultIn(result, HEADER) ?? faultIn(result, valuesSchema(result)) ?? faultIn(result, columnsSchema(result));
}
