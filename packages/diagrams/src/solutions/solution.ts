import { jacobianAt, type Point, spectrumOf } from '@bautin/continuation';
import { algebraicOf, byName, fullState, InputError, named, outputsOf, saveModel, stateOf } from '@bautin/equations';
import { maxAbs, product } from '@bautin/linalg';
import { checkOptions } from '@bautin/options';
import { type Cycle, peakOf, profileOf, type Track, trackOf } from '@bautin/orbits';
import { FORMAT, hasInfinitePeriod, type Result, type Solution, VERSION } from '@bautin/results';
import { windingOf } from '../kinds/cycles/rotations.ts';
import { type OrbitAt, orbitRecord } from '../kinds/fixed-points/records.ts';
import type { Problem } from '../options/problem.ts';
import { isConnection } from '../saved/connection-again.ts';
import {
  asMeant,
  describePoint,
  modelAt,
  modelOfResult,
  type PointChoice,
  type SavedPoint,
  savedPoint,
} from '../saved/saved-point.ts';
import { hasPeriodOf, type SolvedPoint, solvedPoint } from '../saved/solve-again.ts';
import { checkedCoupling, stateRows } from './coupling.ts';
import { SOLUTION_OPTIONS, type SolutionOptions } from './options.ts';
import { checkedInteraction, checkedResponse } from './phase-response.ts';
import { profileBody } from './profile.ts';
import { passageOf, placesAlong } from './rotation.ts';

/** Each piece of the mesh gets some samples, and the cycle at least enough that chords miss a sine by 1e-5 of its extent. */
const SAMPLES_PER_PIECE = 4;
const FEWEST_SAMPLES = 500;
/** A variable whose extent is below this part of its scale is constant, and has no maximum to start from. */
const CONSTANT = 1e-7;
/** No sample is nearer than this part of the period to an end, where it could round to the same time. */
const BESIDE_END = 1e-13;

/** At a bifurcation, a real part below this part of the fastest rate is the critical 0, and must not be shown to grow. */
const CRITICAL = 1e-12;

const CUT_OFF = 'The orbit at this point has an infinite period. It is cut off beside its equilibrium at both ends.';

type Body = Pick<Solution, 't' | 'values' | 'max' | 'min'> & Partial<Solution>;

/** What a solution and a sensitivity say of where they come from. */
export function originOf(
  saved: SavedPoint & Pick<SolvedPoint, 'model'>,
): Pick<Solution, 'model' | 'point' | 'parameters'> {
  const { special, branch, index, point, model } = saved;
  return {
    model: saveModel(modelAt(saved, model)),
    point: { ...(special && { id: special.id, type: special.type }), branch: branch.id, index },
    parameters: point.parameters,
  };
}

/** The variables and then the outputs, at each z and time. */
function valuesAt(
  { model, system }: Problem,
  places: readonly Float64Array[],
  times: readonly number[] = [0],
): Solution['values'] {
  const states = places.map((z) => fullState(system, z));
  const variables = byName(system.variables, (i) => states.map((state) => state[i] + 0));
  const outputs = outputsOf(model, system.variables, system.names.slice(system.dimension));
  const rows = states.map((state, k) => {
    const row = new Float64Array(outputs.names.length);
    outputs.read(Float64Array.from([...state, ...places[k].subarray(system.dimension), times[k]]), row);
    return row;
  });
  return {
    ...variables,
    ...byName(outputs.names, (i) => rows.map((row) => (Number.isFinite(row[i]) ? row[i] + 0 : null))),
  };
}

function equilibriumBody({ problem, point }: SolvedPoint, z: Float64Array): Body {
  const { system } = problem;
  const state = stateOf(system, z);
  const square = (): Float64Array => jacobianAt(system, z).filter((_, e) => e % z.length < system.dimension);
  const isSaved = point.shape === 'state' && (point.eigenvalues.length > 0 || point.rightmostOnly);
  const modes = isSaved ? point.eigenvalues : (spectrumOf(system, square())?.modes ?? []);
  const fastest = modes.reduce((most, { re, im }) => Math.max(most, Math.hypot(re, im)), 0);
  const noise = typeof point.stable === 'boolean' ? 0 : CRITICAL * fastest;
  const eigenvalues = modes.map(({ re, im }) => ({ re: Math.abs(re) <= noise ? 0 : re, im: im + 0 }));
  return { eigenvalues, max: state, min: state, t: [0], values: valuesAt(problem, [z]) };
}

function iteratesBody(saved: SolvedPoint, orbit: OrbitAt, { response, coupling, samples }: SolutionOptions): Body {
  if (response || coupling)
    throw new InputError(`Only a cycle has a phase response, and ${describePoint(saved)} is an orbit of a map.`);
  if (samples) throw new InputError('An orbit of a map has its own points, so it takes no number of samples.');
  const { period, winding, multipliers, max, min, orbit: own } = orbitRecord(saved.problem, orbit);
  const places = orbit.iterate.orbit(orbit.z).map(({ z }) => z.slice());
  return {
    period,
    ...(winding && { winding }),
    multipliers,
    max,
    min,
    t: own.t,
    values: valuesAt(saved.problem, places),
  };
}

/** The time on the mesh at which the first variable is greatest, or the first that is not constant. A forcing has its own start. */
function startOf({ model, system, warnings }: Problem, track: Track, extents: Float64Array): number {
  if (system.forcing) return 0;
  const rows = stateRows(track);
  // The maximum is sought of a linear function of the state, which an algebraic unknown is not.
  const own = [...rows.keys()].filter((i) => !algebraicOf(model).includes(system.variables[i]));
  const first = own.find((i) => extents[i] > CONSTANT * maxAbs(product(rows[i], track.scales))) ?? -1;
  if (first > own[0]) {
    const [constant, varying] = [system.variables[own[0]], system.variables[first]];
    warnings.add(`"${constant}" is constant on this cycle, so its time starts at the maximum of "${varying}".`);
  }
  const chosen = Math.max(own[0], first);
  return passageOf(track, system.names.indexOf(system.variables[chosen])) ?? peakOf(track.orbit, rows[chosen]);
}

/** Parts of the period since `start`, from 0 to 1, that follow the pieces of a mesh. */
function partsAlong(breaks: Float64Array, start: number): number[] {
  const each = Math.max(SAMPLES_PER_PIECE, Math.ceil(FEWEST_SAMPLES / (breaks.length - 1)));
  const times = [...breaks.subarray(1)].flatMap((end, j) =>
    Array.from({ length: each }, (_, k) => breaks[j] + ((end - breaks[j]) * k) / each),
  );
  const parts = times.map((time) => time - start + Number(time < start)).sort((a, b) => a - b);
  return [0, ...new Set(parts.filter((part) => part > BESIDE_END && part < 1 - BESIDE_END)), 1];
}

function cycleBody(saved: SolvedPoint, cycle: Point<Cycle>, options: SolutionOptions): Body {
  const { problem, point, result, special } = saved;
  const { system } = problem;
  const { samples } = options;
  const coupling = options.coupling && checkedCoupling(system, options.coupling as Record<string, string>);
  if (special && hasInfinitePeriod(result, special))
    problem.warnings.add('The orbit at this point has an infinite period. This is the long cycle that stands for it.');
  const found = options.response || coupling ? checkedResponse(saved, cycle) : undefined;
  const track = found?.track ?? trackOf(cycle);
  const profile = profileOf(cycle);
  const { max, min } = profile;
  const start = startOf(
    problem,
    track,
    max.map((top, i) => top - min[i]),
  );
  const parts = samples
    ? Array.from({ length: samples }, (_, k) => k / (samples - 1))
    : partsAlong((found?.response.adjoint ?? track.orbit).breaks, start);
  const times = parts.map((part) => (start + (part % 1)) % 1);
  const body: Body = {
    period: track.period,
    ...windingOf(problem, profile),
    multipliers: point.shape === 'orbit' && hasPeriodOf(point, track.period) ? point.multipliers : [],
    max: named(system.variables, max),
    min: named(system.variables, min),
    t: parts.map((part) => part * track.period),
    values: valuesAt(
      problem,
      placesAlong(track, start, parts),
      parts.map((part) => part * track.period),
    ),
  };
  if (!found) return body;
  const rows = times.map((time) => found.response.adjoint.at(time));
  const columnOf = (i: number): number[] => rows.map((row) => (row[i] ?? 0) + 0);
  return {
    ...body,
    response: byName(system.variables, (k) => columnOf(system.names.indexOf(system.variables[k]))),
    responseError: found.response.error,
    ...(coupling && { interaction: checkedInteraction(problem, track, found.response, coupling) }),
  };
}

/**
 * One equilibrium, cycle or profile of a result, solved again. `point` is the `id` of a special point, or a place on a branch.
 * Throws an `InputError` for a wrong point or option, and for a response that does not exist or cannot be resolved.
 */
export function solution<V extends string>(
  result: Result<V, string>,
  point: PointChoice,
  options: SolutionOptions<NoInfer<V>> = {},
): Solution<V> {
  const { model, ...asked } = checkOptions(SOLUTION_OPTIONS, options);
  const chosen = savedPoint(result, point);
  const header = { format: FORMAT, version: VERSION, kind: 'solution' };
  // A response is that of the long cycle beside a loop, and a `BT` at the end of its curve is an equilibrium.
  const isLoop = isConnection(asMeant(chosen)) && !asked.response && !asked.coupling;
  if (chosen.point.shape === 'profile' || (isLoop && chosen.point.shape === 'orbit')) {
    const own = modelOfResult(result, model);
    const loop = chosen.point.shape === 'orbit' ? chosen.point : undefined;
    const profile = profileBody(chosen, chosen.point, own, asked);
    return {
      ...header,
      ...originOf({ ...chosen, model: own }),
      variables: [...result.variables],
      ...(loop && {
        period: profile.t.at(-1),
        cutOff: true,
        ...(loop.winding && { winding: loop.winding }),
        multipliers: [],
      }),
      ...profile,
      warnings: loop ? [CUT_OFF] : [],
    } as Solution as Solution<V>;
  }
  const saved = solvedPoint(result, point, model);
  const { solved, problem } = saved;
  if (solved.shape === 'state' && (asked.response || asked.coupling))
    throw new InputError(`Only a cycle has a phase response, and ${describePoint(saved)} is an equilibrium.`);
  if (problem.system.forcing && (asked.response || asked.coupling))
    throw new InputError('A forced system has no phase response: the forcing fixes the phase of its orbits.');
  // What the problem has to say of its ranges is no matter here.
  problem.warnings.clear();
  const body =
    solved.shape === 'state'
      ? equilibriumBody(saved, solved.z)
      : solved.shape === 'orbit'
        ? cycleBody(saved, solved.point, asked)
        : iteratesBody(saved, solved, asked);
  const { stable } = saved.point;
  return {
    ...header,
    ...originOf(saved),
    variables: [...problem.system.variables],
    ...(stable !== undefined && { stable }),
    ...body,
    warnings: [...problem.warnings],
  } as Solution<V>;
}
