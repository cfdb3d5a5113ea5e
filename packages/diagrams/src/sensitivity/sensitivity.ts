import { byName, entryOf, InputError, type Model, partialDerivativeWarnings, stateOf } from '@bautin/equations';
import { checkOptions } from '@bautin/options';
import { periodOf } from '@bautin/orbits';
import { FORMAT, type Result, type Sensitivity, VERSION } from '@bautin/results';
import { asEquilibrium, asMeant, type PointChoice, savedPoint } from '../saved/saved-point.ts';
import { type SolvedPoint, solvedAt } from '../saved/solve-again.ts';
import { SENSITIVITY_OPTIONS, type SensitivityOptions } from '../solutions/options.ts';
import { MOST_ERROR } from '../solutions/phase-response.ts';
import { originOf } from '../solutions/solution.ts';
import { cycleDerivatives } from './of-cycles.ts';
import { equilibriumDerivatives } from './of-equilibria.ts';
import { noSensitivity, STATES, type Target, targetOf } from './target.ts';
import { type Derivative, type Lack, variationsOf } from './variations.ts';

/** An error is no matter if a doubling of the parameter would make it this part of the number's own scale. */
const NEGLIGIBLE = 1e-4;
/** A number within this part of its scale of 0 has no relative change. */
const ROUNDING = 1e-12;

const ALTERS_LAWS: Lack = 'alters what is conserved, or what feeds back';
const UNRESOLVED: Lack = 'has an effect that cannot be resolved, as at or very near to a degenerate point';

interface Row {
  readonly name: string;
  readonly at: number;
  readonly found: Derivative | Lack;
}

/** The number, its error, and the size against which its changes count. */
function measure({ solved, special, point, problem, result }: SolvedPoint, { defines, of }: Target): number[] {
  if (solved.shape === 'orbit' && defines === 'cycle') return [periodOf(solved.point), 0, periodOf(solved.point)];
  if (solved.shape !== 'orbit' && STATES.includes(defines)) {
    const state = stateOf(problem.system, solved.z);
    const error = entryOf(special?.accuracy.state, of) ?? 0;
    return [state[of], error, Math.max(Math.abs(state[of]), error / ROUNDING) || 1];
  }
  const [low, high] = result.param[of];
  return [(special ?? point).parameters[of], special?.error[of] ?? 0, high - low];
}

function checked(found: Derivative | Lack, at: number, scale: number): Derivative | Lack {
  if (typeof found === 'string') return found;
  const allowed = MOST_ERROR * Math.abs(found.value) + (NEGLIGIBLE * scale) / (Math.abs(at) || 1);
  return Number.isFinite(found.value) && found.error <= allowed ? found : UNRESOLVED;
}

function lackWarnings(rows: readonly Row[]): string[] {
  return [...new Set(rows.map(({ found }) => found))].flatMap((lack) => {
    const names = rows.filter(({ found }) => found === lack).map(({ name }) => `"${name}"`);
    return typeof lack === 'string' ? `A change in ${names.join(' or ')} ${lack}, so no derivative is given.` : [];
  });
}

/**
 * The derivatives of a special point's place with respect to every other parameter and conserved total. For a `UZ` of a
 * diagram, those of the period or of a variable. Throws an `InputError` for a wrong point, and for one that has none.
 */
export function sensitivity(result: Result, point: PointChoice, options: SensitivityOptions = {}): Sensitivity {
  const { model, of } = checkOptions(SENSITIVITY_OPTIONS, options);
  const chosen = savedPoint(result, point);
  if (chosen.point.shape === 'profile')
    throw new InputError('Sensitivities of boundary-value problems and heteroclinic orbits are not computed.');
  // A SNIC is where its fold is.
  const isAtFold = chosen.special?.type === 'SNIC' || chosen.branch.kind === 'SNIC';
  const saved = solvedAt(isAtFold ? asEquilibrium(chosen) : asMeant(chosen), model);
  const { solved, problem } = saved;
  if (problem.system.forcing) throw new InputError('Sensitivities of forced systems are not computed.');
  const target = targetOf(saved, problem.system.variables, of);
  if (problem.system.delays && target.defines === 'BT')
    throw noSensitivity(saved, 'it is not computed for a BT of a model with delays');
  const warnings = new Set<string>();
  const { base, others } = variationsOf(problem.model, Object.keys(result.param), warnings);
  const derivatives =
    solved.shape !== 'orbit'
      ? equilibriumDerivatives(saved, base, target)
      : cycleDerivatives(saved, solved.point, base, target);
  if (!derivatives) throw noSensitivity(saved, 'its cycle is not regular');
  const [value, error, scale] = measure(saved, target);
  const rowOf = (name: string, at: number, found: Row['found']): Row => ({
    name,
    at,
    found: checked(found, at, scale),
  });
  const n = base.dimension;
  const rows = [
    ...target.held.map((k) => rowOf(base.names[n + k], base.start[n + k], derivatives.ofFree(k))),
    ...others.map((each) =>
      rowOf(each.name, each.value, each.system ? derivatives.ofOther(each, each.system) : ALTERS_LAWS),
    ),
  ];
  if (rows.some(({ found }) => found === UNRESOLVED) && rows.every(({ found }) => !isInformative(found)))
    throw noSensitivity(saved, 'the point is degenerate, or so nearly that no derivative can be resolved');
  if (rows.length === 0) warnings.add('The model has no other parameter.');
  const names = rows.map(({ name }) => name);
  const column = (cell: (found: Derivative, at: number) => number | null): Record<string, number | null> =>
    byName(names, (k) => (typeof rows[k].found === 'string' ? null : cell(rows[k].found, rows[k].at)));
  // At the point every variable is given outright, so only the result's model tells what follows from what.
  const held = result.model.initial ? partialDerivativeWarnings(result.model as Model, base, names) : [];
  const isZero = Math.abs(value) <= error + ROUNDING * scale;
  return {
    format: FORMAT,
    version: VERSION,
    kind: 'sensitivity',
    ...originOf(saved),
    parameters: (saved.special ?? saved.point).parameters,
    of: target.of,
    value,
    sensitivity: column((found) => found.value + 0),
    error: column((found) => found.error),
    scaled: column((found, at) => (isZero ? null : (found.value * at) / value + 0)),
    at: byName(names, (k) => rows[k].at + 0),
    warnings: [...warnings, ...held, ...lackWarnings(rows)],
  };
}

function isInformative(found: Derivative | Lack): boolean {
  return typeof found !== 'string' && Math.abs(found.value) > found.error;
}
