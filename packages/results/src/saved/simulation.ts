import * as v from 'valibot';
import type { Simulation } from '../simulation.ts';
import { count, each, exponent, faultIn, loose, number } from './schemas.ts';

const END_REASONS: Readonly<Record<Simulation['end']['reason'], true>> = {
  time: true,
  unbounded: true,
  'step-limit': true,
  stopped: true,
  singular: true,
  failed: true,
};

const HEADER: v.GenericSchema = v.object({
  variables: v.pipe(v.array(v.string()), v.nonEmpty()),
  sampling: v.optional(v.picklist(['iterates', 'section', 'strobe'])),
  exponent,
  noise: v.optional(
    v.object({
      seed: count,
      calculus: v.optional(v.picklist(['ito', 'stratonovich'])),
      method: v.optional(v.picklist(['euler', 'runge-kutta'])),
      step: v.optional(number),
      jumps: v.optional(count),
    }),
  ),
  t: v.array(number),
  values: v.object({}),
  events: v.array(v.object({ t: number, event: count })),
  end: v.object({ reason: v.picklist(Object.keys(END_REASONS)), message: v.string() }),
  statistics: each(['steps', 'rejectedSteps', 'stiffSteps'], count),
});

export function valuesSchema({
  t,
  variables,
  values,
}: Pick<Simulation, 't' | 'variables' | 'values'>): v.GenericSchema {
  const column = (name: string): v.GenericSchema =>
    v.pipe(
      v.array(variables.includes(name) ? number : loose),
      v.length(t.length, `Expected ${t.length} values, one for each time`),
    );
  const names = [...variables, ...Object.keys(values)];
  return v.object({ values: v.object(Object.fromEntries(names.map((name) => [name, column(name)]))) });
}

function spreadSchema({ t, values }: Simulation): v.GenericSchema {
  const column = v.pipe(v.array(loose), v.length(t.length, `Expected ${t.length} values, one for each time`));
  const columns = each(Object.keys(values), column);
  const quantiles = v.array(v.object({ level: number, values: columns }));
  return v.object({ ensemble: v.optional(v.object({ runs: count, deviation: columns, quantiles })) });
}

export function faultInSimulation(result: Simulation): string | undefined {
  return faultIn(result, HEADER) ?? faultIn(result, valuesSchema(result)) ?? faultIn(result, spreadSchema(result));
}
