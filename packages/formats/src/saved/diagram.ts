import type { Branch, CurveBranch, Disagreement, EndReason, Result } from '@bautin/results';
import * as v from 'valibot';
import { SPECIAL_NAMES } from '../names.ts';
import { count, each, eigenvalues, faultIn, loose, number, range, stable } from './schemas.ts';

const END_REASONS: Readonly<Record<EndReason, true>> = {
  range: true,
  bounds: true,
  hopf: true,
  closed: true,
  known: true,
  HOM: true,
  SNIC: true,
  BT: true,
  GH: true,
  resonance: true,
  'saddle-node': true,
  doubling: true,
  unbounded: true,
  jump: true,
  winding: true,
  'period-limit': true,
  'step-limit': true,
  stopped: true,
  failed: true,
};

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
    reason: v.picklist(Object.keys(END_REASONS)),
    message: v.string(),
    special: v.optional(count),
  });
  const branch = { id: count, ends: v.strictTuple([end, end]) };
  const criticality = v.optional(v.picklist(['subcritical', 'supercritical', 'degenerate']));
  const hopf = { omega: v.optional(number), lyapunov: v.optional(loose), criticality };
  const equilibrium = v.object({ parameters, state, stable, eigenvalues, rightmostOnly: v.optional(v.literal(true)) });
  const critical = v.object({ parameters, state, eigenvalues, ...hopf });
  const orbit = {
    parameters,
    period: number,
    max: state,
    min: state,
    orbit: v.object({ t: v.array(number), values: each(variables, v.array(number)) }),
    multipliers: v.array(each(['logModulus', 'angle'], loose)),
  };
  const leading = each(['re', 'im'], loose);
  const saddle = v.optional(v.object({ unstable: leading, stable: leading, quantity: loose }));
  const cycle = v.object({ ...orbit, stable });
  const criticalCycle = v.object({ ...orbit, state: v.optional(state), saddle });
  const points: {
    diagram: Record<Branch['kind'], v.GenericSchema>;
    curves: Record<CurveBranch['kind'], v.GenericSchema>;
  } = {
    diagram: { equilibrium, cycle },
    curves: {
      LP: critical,
      HB: critical,
      NF: critical,
      'neutral-saddle': critical,
      LPC: criticalCycle,
      PD: criticalCycle,
      NS: criticalCycle,
      HOM: criticalCycle,
    },
  };
  const special = v.object({
    id: count,
    type: v.picklist(Object.keys(SPECIAL_NAMES)),
    branch: count,
    index: count,
    parameters,
    error: each(Object.keys(param), loose),
    accuracy: v.object({}),
    state: v.optional(state),
    period: v.optional(number),
    max: v.optional(state),
    min: v.optional(state),
    stable: v.optional(stable),
    ...hopf,
    saddle,
    of: v.optional(v.picklist(Object.keys(param))),
    normalForm: v.optional(v.record(v.string(), loose)),
  });
  const disagreement = v.object({
    kind: v.picklist(Object.keys(DISAGREEMENTS)),
    message: v.string(),
    parameters,
    state,
    branch: v.optional(count),
  });
  return v.object({
    param: each(Object.keys(param), range),
    branches: v.array(
      v.variant(
        'kind',
        Object.entries(points[kind]).map(([name, point]) =>
          v.object({ ...branch, kind: v.literal(name), points: v.array(point) }),
        ),
      ),
    ),
    special: v.array(special),
    search: v.optional(
      v.object({ bounds: v.record(v.string(), range), values: v.array(number), branches: v.array(count) }),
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
