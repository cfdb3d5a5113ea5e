import * as v from 'valibot';
import { number } from './schemas.ts';

const texts: v.GenericSchema = v.record(v.string(), v.string());
const values: v.GenericSchema = v.record(v.string(), number);

/** The model in a result. Its formulas are read again only for what needs them, so a result outlives a change in their grammar. */
export const savedModel: v.GenericSchema = v.object({
  name: v.string(),
  parameters: values,
  variables: values,
  description: v.optional(v.string()),
  citation: v.optional(v.string()),
  algebraic: v.optional(v.array(v.string())),
  aux: v.optional(texts),
  definitions: v.optional(texts),
  initial: v.optional(texts),
  descriptions: v.optional(texts),
  labels: v.optional(texts),
  units: v.optional(texts),
  ranges: v.optional(v.record(v.string(), v.strictTuple([number, number]))),
  simulation: v.optional(values),
  discrete: v.optional(v.boolean()),
  forcing: v.optional(v.string()),
  angles: v.optional(values),
  boundary: v.optional(
    v.object({
      conditions: v.array(v.string()),
      interval: v.optional(v.strictTuple([number, number])),
      integrals: v.optional(v.array(v.string())),
      free: v.optional(v.array(v.string())),
    }),
  ),
  heldTime: v.optional(number),
  tables: v.optional(
    v.record(
      v.string(),
      v.object({
        from: number,
        to: number,
        values: v.pipe(v.array(number), v.minLength(2)),
        interpolation: v.optional(v.picklist(['linear', 'step', 'cubic'])),
      }),
    ),
  ),
  events: v.optional(
    v.array(v.object({ when: v.string(), direction: v.optional(v.picklist([1, 0, -1])), set: texts })),
  ),
});
