// One branch of each family of mirror images is followed, from end to end. Two branches are of one family if they keep
// the same symmetry, and a permutation takes a marked point of one to a marked point of the other.
import { type Isotropy, orbitsOf, SMALL_MODEL, type Symmetry } from '@bautin/equations';
import { type CyclePoint, type EquilibriumPoint, isUnfinished, SPECIAL_TYPES, widthOf } from '@bautin/results';
import { SAME_SHAPE } from '../kinds/cycles/records.ts';
import { stateErrorOf } from '../naming.ts';
import type { Problem } from '../options/problem.ts';
import { type Branch, close, type Entry, type Front } from '../planner/branch.ts';
import type { Site, Start } from '../planner/branch-kind.ts';
import type { Mirrors, Solution } from '../planner/mirrors.ts';
import { isotropyOf, mapBetween, orderOf, type Signature, signatureOf } from './signature.ts';
import { startsWithin } from './switching.ts';

/** Equilibria agree to this part of their scales; and at a branch point, which may be interpolated, to the second. */
const SAME_STATE = { regular: 1e-6, crossing: 1e-5 };
/** The symmetry of a branch is the middle one of those at these parts of its length, so no one point decides it. */
const SAMPLES = [0.25, 0.5, 0.75];
/** Once a branch has so many points, its symmetry is not worked out again. */
const SETTLED_AFTER = 12;

/** Whether another branch of its kind passes through the point. */
export function isCrossing(entry: Entry): boolean {
  const { branch, detected } = entry;
  if (detected.some(({ special }) => SPECIAL_TYPES[special.type].crossing)) return true;
  return entry === branch?.origin && !branch.isLoose && !isBirth(entry);
}

/** Whether its branch is born at the point, from a solution of another kind or period. */
export function isBirth(entry: Entry): boolean {
  const { branch } = entry;
  return (branch?.fronts ?? []).some(
    (front) => (front.end?.reason === 'hopf' || front.end?.reason === 'doubling') && branch?.tip(front) === entry,
  );
}

/** Equal for conjugate isotropies, and seldom for others. */
function shapeOf({ spatial, twist, parts }: Isotropy): string {
  const partitions = [spatial.orbits, orbitsOf(spatial.size, [...spatial.generators, twist])];
  return [spatial.order, parts, ...partitions.map((orbits) => orbits.map(({ length }) => length).sort())].join(' ');
}

/** Whether a branch has been, or can still be, followed to both of its ends. */
function isWhole({ fronts }: Branch): boolean {
  return fronts.every(({ end }) => !end || !(isUnfinished(end) || end.reason === 'known'));
}

function progressOf({ fronts, entries }: Branch): number {
  return fronts.every(({ end }) => end) ? Infinity : entries.length;
}

export class Families implements Mirrors {
  readonly problem: Problem;
  readonly symmetry: Symmetry;
  /** Special points, crossings of checkpoints, and ends. */
  readonly marked: Set<Entry> = new Set();
  /** The points whose offspring have been offered, by their type. */
  private readonly parents: { entry: Entry; type: string }[] = [];
  private readonly signatures: WeakMap<Solution, Signature> = new WeakMap();
  private readonly isotropies: WeakMap<Solution, Isotropy> = new WeakMap();
  private readonly typical: WeakMap<Branch, Entry> = new WeakMap();

  constructor(problem: Problem, symmetry: Symmetry) {
    this.problem = problem;
    this.symmetry = symmetry;
  }

  signatureAt(solution: Solution): Signature {
    const { system } = this.problem;
    const known = this.signatures.get(solution);
    if (known) return known;
    const record = solution.record as EquilibriumPoint | CyclePoint;
    const part = this.partAt(solution);
    const errors = solution.detected.map(({ special }) => special.accuracy.state);
    const scales = (solution.scales as Float64Array).map((scale, i) => (i < system.dimension ? scale : 0));
    const slacks = stateErrorOf(system, system.start, scales).map(
      (scale, i) => part * scale + Math.max(0, ...errors.map((error) => error?.[system.variables[i]] ?? 0)),
    );
    const signature = signatureOf(record, system.variables, slacks);
    this.signatures.set(solution, signature);
    return signature;
  }

  isotropyAt(solution: Solution): Isotropy {
    const isotropy = this.isotropies.get(solution) ?? isotropyOf(this.symmetry.group, this.signatureAt(solution));
    this.isotropies.set(solution, isotropy);
    return isotropy;
  }

  /** A point that has the symmetry of its branch, and no more. */
  typicalOf(branch: Branch): Entry {
    const known = this.typical.get(branch);
    if (known) return known;
    const regular = branch.entries.filter((entry) => !isCrossing(entry) && !isBirth(entry));
    const entries = regular.length > 0 ? regular : branch.entries;
    const [, middle] = SAMPLES.map((part) => entries[Math.floor(part * entries.length)]).sort(
      (a, b) => orderOf(this.isotropyAt(a)) - orderOf(this.isotropyAt(b)),
    );
    if (entries.length >= SETTLED_AFTER) this.typical.set(branch, middle);
    return middle;
  }

  /** Whether two solutions have the same parameter and period, as images do. */
  areLevel(a: Solution, b: Solution): boolean {
    const { ranges, names, tolerance } = this.problem;
    const [own, other] = [a, b].map(({ record }) => (record as Partial<CyclePoint>).period);
    if ((own === undefined) !== (other === undefined)) return false;
    const slackOf = (solution: Solution): number =>
      (own === undefined ? this.partAt(solution) : 2 * tolerance) * widthOf(ranges[0]) +
      Math.max(0, ...solution.detected.map(({ special }) => special.error[names[0]]));
    if (!(Math.abs(a.value - b.value) <= slackOf(a) + slackOf(b))) return false;
    return Math.abs((own ?? 1) / (other ?? 1) - 1) <= 2 * SAME_SHAPE;
  }

  knows(solution: Solution): boolean {
    return [...this.marked].some((entry) => entry.branch && this.areImages(solution, entry));
  }

  offspring(entry: Entry, site: Site): Start[] | undefined {
    const { type, multiplicity } = site.special;
    if (this.parents.some((parent) => parent.type === type && this.areImages(entry, parent.entry))) return [];
    this.parents.push({ entry, type });
    const { problem, symmetry } = this;
    // A larger model with such points is a field, whose patterns slide so freely that their stability is lost in rounding.
    if (problem.system.dimension > SMALL_MODEL || !(multiplicity || type === 'BP')) return undefined;
    const place = { problem, symmetry, group: this.isotropyAt(entry).spatial, signature: this.signatureAt(entry) };
    const starts = startsWithin(place, site);
    if (starts.length === 0) return undefined;
    // Which of them a branch that has passed here is, shows only after a step.
    return multiplicity ? starts.map((start) => ({ ...start, isAt: () => false })) : starts;
  }

  duplicateAt(front: Front, entry: Entry): Branch | undefined {
    const { branch } = front;
    const twin = [...this.marked].find((other) => this.showsOneFamily(entry, other))?.branch;
    this.marked.add(entry);
    if (!twin) return undefined;
    const [behind, ahead] = progressOf(twin) < progressOf(branch) ? [twin, branch] : [branch, twin];
    if (isWhole(ahead)) return behind;
    if (isWhole(behind)) return ahead;
    if (!front.end) close(front, { reason: 'known' });
    return undefined;
  }

  private partAt({ record, detected }: Solution): number {
    if ('period' in record) return SAME_SHAPE;
    const isRegular = detected.every(({ special }) => !SPECIAL_TYPES[special.type].crossing);
    return isRegular && record.stable !== null ? SAME_STATE.regular : SAME_STATE.crossing;
  }

  private areImages(a: Solution, b: Solution): boolean {
    return (
      this.areLevel(a, b) && mapBetween(this.symmetry.group, this.signatureAt(a), this.signatureAt(b)) !== undefined
    );
  }

  private showsOneFamily(entry: Entry, other: Entry): boolean {
    const [own, twin] = [entry.branch, other.branch];
    if (!own || !twin || own === twin || !this.areLevel(entry, other)) return false;
    // The branches that are started at one point are of different families.
    if (entry === own.origin && other === twin.origin && !own.isLoose && !twin.isLoose) return false;
    const [isotropy, others] = [own, twin].map((branch) => this.isotropyAt(this.typicalOf(branch)));
    // A branch with no other image is joined to its known part, as in any model.
    if (orderOf(isotropy) === this.symmetry.group.order || shapeOf(isotropy) !== shapeOf(others)) return false;
    const crosses = isCrossing(entry) || isCrossing(other);
    // Two branches with one symmetry can cross where none is gained.
    if (crosses && orderOf(this.isotropyAt(entry)) === orderOf(isotropy)) return false;
    return this.areImages(entry, other);
  }
}
