// AUTO's solutions, `s.name` or `fort.8`, in the variables and parameters of the exported Fortran. Each has a header,
// a row (time, variables) for each point of its mesh, a direction where AUTO cannot compute that, and then PAR.
import {
  buildSystem,
  InputError,
  listBoundary,
  listSystem,
  type Model,
  type SystemListing,
  totalsFor,
} from '@bautin/equations';
import {
  isBoundaryValued,
  lacksOrbit,
  type Result,
  type ShapedPoint,
  type SpecialPoint,
  type Subject,
  samplesOf,
} from '@bautin/results';
import { type CodedBranch, periodOf } from '../codes.ts';
import { labelledBranches, MAX_POINT, scientific, WIDTH } from './auto-branches.ts';
import { DEGREE, meshRows } from './auto-mesh.ts';
import { countOfSlots, PERIOD, slotOf } from './auto-model.ts';

const PER_LINE = 7;
/** PAR(12) holds the angle of the multipliers at a torus point. */
const ANGLE = 12;
const TORUS = 8;
/** AUTO's types of the branch points of equilibria, of cycles and profiles, and of period doublings. */
const CROSSINGS: readonly number[] = [1, 6, 7];
const HEADER_WIDTHS = [6, 6, 6, 6, 6, 6, 8, 6, 8, 5, 5, 5, 5, 5, 5, 5];
const IPS = { map: -1, state: 1, orbit: 2, profile: 4 } as const;

/** What `export` writes for the result's model and first parameter. Throws an `InputError` if AUTO could not go on. */
export function listingFor(subject: Subject): SystemListing {
  const { model: saved, param } = subject;
  const refuse = (cause: string): never => {
    throw new InputError(`AUTO's solutions cannot be written: ${cause}.`);
  };
  if (!saved.equations) refuse(`${saved.name} is a plain function, and only formulas can be exported`);
  const model = saved as Model;
  const [first, second] = Object.keys(param);
  if (totalsFor(model, Object.keys(param)).length > 0) refuse('an export cannot vary a conserved total');
  const listing = (isBoundaryValued(subject) ? listBoundary : listSystem)(model, [first]);
  if (second !== undefined && !listing.parameters.some(({ name }) => name === second))
    refuse(`"${second}" is no parameter of the exported equations`);
  const aside = listing.variables.find(
    ({ name }) => Object.hasOwn(model.variables, name) && !subject.variables.includes(name),
  );
  if (aside) refuse(`the exported equations have "${aside.name}", which is set aside here`);
  return listing;
}

/** Why a labelled point is left out. */
function lossAt({ model }: Result, { branch }: CodedBranch, point: ShapedPoint): string | undefined {
  if (branch.kind === 'HET') return 'heteroclinic orbits, for which no equations are exported';
  if (model.discrete) return periodOf(point) > 1 ? 'orbits of a map that are not fixed points' : undefined;
  return lacksOrbit(point) ? 'orbits that were not kept' : undefined;
}

/** What this file leaves out, beyond the branches that `lostInCodes` lists. */
export function lostInSolutions(result: Result): string[] {
  const losses = labelledBranches(result).flatMap(({ coded, marks }) =>
    [...marks.keys()].flatMap((index) => lossAt(result, coded, coded.points[index]) ?? []),
  );
  return [...new Set(losses)].map((loss) => `AUTO's solutions leave out ${loss}.`);
}

/** The variables that the export adds: the time of a boundary-value problem, or the oscillator of a forcing. */
function addedAt(result: Result, point: ShapedPoint): (time: number) => number[] {
  const { model, param } = result;
  if (isBoundaryValued(result)) return (time) => [time];
  if (model.forcing === undefined) return () => [];
  const { start, names, forcing } = buildSystem(model as Model, Object.keys(param));
  const period = forcing?.period(start.map((own, i) => point.parameters[names[i]] ?? own)) as number;
  return (time) => [Math.sin((2 * Math.PI * time) / period), Math.cos((2 * Math.PI * time) / period)];
}

function rowsAt(result: Result, { variables }: SystemListing, point: ShapedPoint): number[][] {
  const own = variables.map(({ name }) => name).filter((name) => result.variables.includes(name));
  if (point.shape === 'state' || result.model.discrete) return [[0, ...own.map((name) => samplesOf(point)[name][0])]];
  // A loop, which has its equilibrium as its state, is cut off at both ends.
  const rows = meshRows(point.orbit, own, point.state !== undefined, addedAt(result, point));
  return rows.map((row) => row.slice(0, variables.length + 1));
}

function parametersAt(listing: SystemListing, point: ShapedPoint, type: number, special?: SpecialPoint): number[] {
  const slots: number[] = new Array(countOfSlots(listing)).fill(0);
  for (const [k, { name, value }] of listing.parameters.entries())
    slots[slotOf(k) - 1] = Object.hasOwn(point.parameters, name) ? point.parameters[name] : value;
  slots[PERIOD - 1] = periodOf(point) || (special?.period ?? 0);
  if (type === TORUS && point.shape === 'orbit') {
    const pairs = point.multipliers.filter(({ angle }) => angle > 0 && angle < Math.PI);
    slots[ANGLE - 1] = pairs.sort((a, b) => Math.abs(a.logModulus) - Math.abs(b.logModulus))[0]?.angle ?? 0;
  }
  return slots;
}

function linesOf(values: readonly number[]): string[] {
  const cells = values.map((value) => scientific(value).padStart(WIDTH));
  return Array.from(
    { length: Math.ceil(cells.length / PER_LINE) },
    (_, k) => `    ${cells.slice(k * PER_LINE, (k + 1) * PER_LINE).join('')}\n`,
  );
}

/**
 * The rate of the parameter, and those of the variables in each row. AUTO switches to the null vector at right angles
 * to this, and without it stays on its branch. Of equilibria it is the secant. Otherwise it is the direction of the
 * parameter alone, which is at right angles to any mode that doubles the period or breaks a symmetry.
 */
function directionAt(
  result: Result,
  listing: SystemListing,
  { points }: CodedBranch,
  index: number,
  rows: readonly number[][],
): [number, number[][]] {
  if (rows.length > 1) return [1, rows.map((row) => row.slice(1).fill(0))];
  const [before, after] = [index - 1, index + 1].map((k) => {
    const point = points[k] ?? points[index];
    return rowsAt(result, listing, point)[0].with(0, point.parameters[listing.parameters[0].name]);
  });
  const secant = after.map((value, i) => value - before[i]);
  const [rate, ...others] = secant.map((change) => change / (Math.hypot(...secant) || 1));
  return [rate, [others]];
}

function directionLines(free: readonly number[], [rate, rows]: [number, number[][]]): string[] {
  const rates = [free.map((slot) => (slot === 1 ? rate : 0)), ...rows];
  return [`${free.map((slot) => `${slot}`.padStart(5)).join('')}\n`, ...rates.flatMap(linesOf)];
}

/** The points that `b.name` labels. One on a curve is written as a bifurcation in one parameter, from which ISW = 2 starts. */
export function toAutoSolutions(result: Result): string {
  const listing = listingFor(result);
  const n = listing.variables.length;
  const blocks = labelledBranches(result).flatMap(({ coded, marks }) =>
    [...marks]
      .sort(([a], [b]) => a - b)
      .flatMap(([index, [own, label]]) => {
        const point = coded.points[index];
        if (lossAt(result, coded, point)) return [];
        const type = coded.tens || own;
        const rows = rowsAt(result, listing, point);
        const slots = parametersAt(
          listing,
          point,
          type,
          result.special.find(({ id }) => id === label),
        );
        const ips = IPS[result.model.discrete ? 'map' : point.shape];
        const place = [coded.branch.id, (index % MAX_POINT) + 1, type, label];
        const free = ips === IPS.orbit ? [1, PERIOD] : [1];
        const direction = CROSSINGS.includes(type)
          ? directionLines(free, directionAt(result, listing, coded, index, rows))
          : [];
        const mesh = rows.length > 1 ? [(rows.length - 1) / DEGREE, DEGREE] : [Number(direction.length > 0), 0];
        const body = [...rows.flatMap(linesOf), ...direction, ...linesOf(slots)];
        const header = [...place, free.length, 1, rows.length, n + 1, body.length, ...mesh, slots.length, 0, n, ips, 0];
        return [`${header.map((count, i) => ` ${count}`.padStart(HEADER_WIDTHS[i])).join('')}\n`, ...body];
      }),
  );
  return blocks.join('');
}
