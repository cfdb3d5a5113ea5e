import * as v from 'valibot';
import { ATTRACTOR_KINDS, VERDICTS } from '../attractor.ts';
import type { Disagreement, Result } from '../result.ts';
import { shapeWith } from '../shapes.ts';
import { PATTERN_NAMES } from '../symmetry.ts';
import { ENDS } from '../tables/ends.ts';
import { KINDS, type Shape } from '../tables/kinds.ts';
import { SPECIAL_TYPES } from '../tables/special-types.ts';
import { count, each, eigenvalues, exponent, faultIn, loose, number, range, stable, winding } from './schemas.ts';

const DISAGREEMENTS: Readonly<Record<Disagreement['kind'], true>> = {
  stability: true,
  period: true,
  missing: true,
  irregular: true,
};

function header(kind: Result['kind'], size: number, wanted: string): v.VariantOptions<'kind'>[number] {
  return v.object({
    kind: v.literal(kind),
    param: v.pipe(
      v.custom<object>((param) => typeof param === 'object' && param !== null),
      v.check((param) => Object.keys(param).length === size, `Expected ${wanted}`),
    ),
    variables: v.pipe(v.array(v.string()), v.nonEmpty()),
  });
}

/** The fields that name the keys of all the others. */
const HEADER: v.GenericSchema = v.variant('kind', [
  header('diagram', 1, 'one parameter'),
  header('curves', 2, 'two parameters'),
]);

function bodySchema({ kind, param, variables }: Result): v.GenericSchema {
  const parameters = each(Object.keys(param), number);
  const state = each(variables, number);
  const end = v.object({
    reason: v.picklist(Object.keys(ENDS)),
    message: v.string(),
    special: v.optional(count),
  });
  const sets = v.array(v.array(v.picklist(variables)));
  const branch = {
    id: count,
    ends: v.strictTuple([end, end]),
    pattern: v.optional(v.object({ name: v.picklist(PATTERN_NAMES), equal: sets, waves: sets })),
    images: v.optional(number),
    imageOf: v.optional(count),
  };
  const criticality = v.optional(v.picklist(['subcritical', 'supercritical', 'degenerate']));
  const hopf = { omega: v.optional(number), lyapunov: v.optional(loose), criticality };
  const leading = each(['re', 'im'], loose);
  const saddle = v.optional(v.object({ unstable: leading, stable: leading, quantity: loose }));
  const outputs = v.optional(v.record(v.string(), loose));
  const averages = {
    mean: v.optional(state),
    norm: v.optional(loose),
    auxMax: outputs,
    auxMin: outputs,
    auxMean: outputs,
  };
  const sampled = {
    max: state,
    min: state,
    orbit: v.object({ t: v.array(number), values: each(variables, v.array(number)) }),
    aux: outputs,
    ...averages,
  };
  const shapes: Record<Shape, v.ObjectEntries> = {
    state: { state, aux: outputs, eigenvalues, rightmostOnly: v.optional(v.literal(true)), ...hopf },
    orbit: {
      period: number,
      winding,
      ...sampled,
      multipliers: v.array(each(['logModulus', 'angle'], loose)),
      leadingOnly: v.optional(v.literal(true)),
      state: v.optional(state),
      saddle,
      lyapunov: hopf.lyapunov,
      criticality,
    },
    profile: { state, target: v.optional(state), ...sampled },
  };
  const branches = Object.entries(KINDS)
    .filter(([, { within }]) => within === kind)
    .map(([name, row]) => {
      const own: v.ObjectEntries =
        row.character === 'stability' ? { stable, neutral: v.optional(v.literal(true)) } : {};
      const list = (of: Shape): v.GenericSchema => v.array(v.object({ parameters, ...shapes[of], ...own }));
      const points = v.lazy((given) => list(shapeWith(row, Object(Array.isArray(given) && given[0]))));
      return v.object({ ...branch, kind: v.literal(name), points });
    });
  const special = v.object({
    id: count,
    type: v.picklist(Object.keys(SPECIAL_TYPES)),
    branch: count,
    index: count,
    parameters,
    error: each(Object.keys(param), loose),
    accuracy: v.object({}),
    state: v.optional(state),
    period: v.optional(number),
    winding,
    max: v.optional(state),
    min: v.optional(state),
    aux: outputs,
    ...averages,
    stable: v.optional(stable),
    ...hopf,
    saddle,
    of: v.optional(v.picklist(Object.keys(param))),
    normalForm: v.optional(v.record(v.string(), loose)),
  });
  const attractor = v.object({
    parameters,
    kind: v.picklist(ATTRACTOR_KINDS),
    exponent,
    verdict: v.optional(v.picklist(VERDICTS)),
    iterates: v.optional(each(variables, v.array(number))),
    period: v.optional(number),
    winding,
    state,
    max: state,
    min: state,
    aux: outputs,
    ...averages,
  });
  const disagreement = v.object({
    kind: v.picklist(Object.keys(DISAGREEMENTS)),
    message: v.string(),
    parameters,
    state,
    branch: v.optional(count),
  });
  const outlines = v.pipe(v.array(v.array(v.strictTuple([number, number]))), v.nonEmpty());
  const region = v.object({
    equilibria: count,
    cycles: count,
    outlines,
    others: v.optional(v.array(v.picklist([...ATTRACTOR_KINDS, ...VERDICTS]))),
    cascade: v.optional(v.literal(true)),
    doubtful: v.optional(v.literal(true)),
  });
  return v.object({
    param: each(Object.keys(param), range),
    branches: v.array(v.variant('kind', branches)),
    special: v.array(special),
    attractors: v.optional(v.array(attractor)),
    regions: v.optional(v.array(region)),
    slivers: v.optional(v.array(v.object({ outlines }))),
    symmetry: v.optional(v.object({ order: number, cells: sets, generators: v.array(sets) })),
    stopped: v.optional(v.literal(true)),
    search: v.optional(
      v.object({
        bounds: v.record(v.string(), range),
        values: v.array(number),
        branches: v.array(count),
        slices: v.optional(
          v.array(v.object({ held: v.string(), value: number, cycles: v.boolean(), whole: v.boolean() })),
        ),
      }),
    ),
    verification: v.optional(
      v.object({ checked: count, undecided: count, starts: count, disagreements: v.array(disagreement) }),
    ),
  });
}

function strayPoint({ branches, special }: Result): string | undefined {
  const lengths = new Map(branches.map(({ id, points }) => [id, points.length]));
  const stray = special.find(({ branch, index }) => index >= (lengths.get(branch) ?? 0));
  return stray && `special point ${stray.id} is on no branch`;
}

export function faultInDiagram(result: Result): string | undefined {
  return faultIn(result, HEADER) ?? faultIn(result, bodySchema(result)) ?? strayPoint(result);
}
