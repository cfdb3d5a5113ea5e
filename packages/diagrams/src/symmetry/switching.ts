// The branches that symmetry guarantees at a multiple point, one of each family.
import { type Axes, axesOf, CriticalSpace, crossingDirection, Expansion } from '@bautin/bifurcations';
import type { Equilibrium } from '@bautin/continuation';
import { FixedSubspace, type Group, type Isotropy, identity, type Symmetry } from '@bautin/equations';
import { type ComplexVector, combine, dot, genericVector, maxAbs, product, resized, zeros } from '@bautin/linalg';
import { type Cycle, criticalChanges } from '@bautin/orbits';
import { describeParameters } from '@bautin/results';
import { cyclesFrom, equilibriaFrom } from '../kinds/origins.ts';
import type { Problem } from '../options/problem.ts';
import type { Site, Start } from '../planner/branch-kind.ts';
import { isotropyOf, mapBetween, type Signature, signatureBeside } from './signature.ts';

/** A branch has the symmetry of a point if its tangent, in scaled variables, does to this. */
const SYMMETRIC_TANGENT = 1e-3;

/** A multiple point, with the permutations that leave it as it is at every time. */
interface Place {
  readonly problem: Problem;
  readonly symmetry: Symmetry;
  readonly group: Group;
  readonly signature: Signature;
}

function subspaceOf({ symmetry }: Place, isotropy: Isotropy): FixedSubspace {
  return new FixedSubspace(symmetry.coordinates, isotropy);
}

function subspaceAlong(place: Place, re: Float64Array, im?: Float64Array): FixedSubspace {
  return subspaceOf(place, isotropyOf(place.group, signatureBeside(place.signature, re, im)));
}

/** The axes of the space that these changes of x span. They are given as changes of all variables. */
function axesAt(place: Place, { special }: Site, changes: readonly Float64Array[][]): Axes['directions'] {
  const { problem, symmetry, group } = place;
  const lifted = changes.map((parts) =>
    Float64Array.from(parts.flatMap((part) => [...symmetry.coordinates.lift(part)])),
  );
  const { directions, isComplete } = axesOf(lifted, group);
  if (!isComplete && directions.length > 0)
    problem.warnings.add(
      `The ${special.type} at ${describeParameters(special.parameters)} has too many symmetries for each to be tried, so the branches of some patterns were not followed.`,
    );
  const { size } = group;
  const signaturesOf = (v: Float64Array): Signature[] =>
    v.length > size
      ? [signatureBeside(place.signature, v.slice(0, size), v.slice(size))]
      : [v, v.map((entry) => -entry)].map((signed) => signatureBeside(place.signature, signed));
  const signatures = directions.map(signaturesOf);
  return directions.filter(
    (_, k) =>
      !signatures.slice(0, k).some((earlier) => earlier.some((one) => mapBetween(group, signatures[k][0], one))),
  );
}

/** A basis of the critical eigenspace, in the model's units. */
function criticalVectors(space: CriticalSpace, { n, scales }: Expansion, count: number): ComplexVector[] {
  return Array.from({ length: count }, (_, seed) => {
    const generic = genericVector(n, seed).map((entry, i) => entry * Math.cos(seed * i * i));
    const { re, im } = space.project({ re: generic, im: zeros(n) });
    return { re: product(re, scales), im: product(im, scales) };
  });
}

function inScales(full: Float64Array, { symmetry }: Place, { scales }: Expansion): Float64Array {
  return symmetry.coordinates.restrict(full).map((entry, i) => entry / scales[i]);
}

function fromHopf(place: Place, site: Site<Equilibrium>, count: number): Start[] {
  const { point, special } = site;
  const expansion = new Expansion(place.problem.system, point.u, point.solution.scales);
  const vectors = criticalVectors(new CriticalSpace(expansion, special.omega as number), expansion, count);
  const changes = vectors.flatMap(({ re, im }) => [
    [re, im],
    [im.map((entry) => -entry), re],
  ]);
  return axesAt(place, site, changes).map((both) => {
    const [re, im] = [both.slice(0, both.length / 2), both.slice(both.length / 2)];
    const direction = { re: inScales(re, place, expansion), im: inScales(im, place, expansion) };
    return cyclesFrom({ from: 'HB', site, along: { direction, subspace: subspaceAlong(place, re, im) } });
  });
}

/** The tangent, in scaled variables, of the one branch that keeps the symmetry of the point. */
function symmetricTangent(expansion: Expansion, space: CriticalSpace, whole: FixedSubspace): Float64Array {
  const { n, scales } = expansion;
  const slope = expansion.times(zeros(n + 1).fill(-1, n));
  const tangent = product(resized(space.solve(slope), n + 1).fill(1, n), scales);
  whole.project(tangent);
  return tangent.map((entry, i) => entry / scales[i]);
}

/** Within each subspace the point is simple, and the algebraic branching equation gives the direction. */
function fromBranchPoint(place: Place, site: Site<Equilibrium>, count: number): Start[] {
  const { u, tangent, solution } = site.point;
  const expansion = new Expansion(place.problem.system, u, solution.scales);
  const { n, scales } = expansion;
  const space = new CriticalSpace(expansion, 0);
  const changes = criticalVectors(space, expansion, count).map(({ re }) => [re]);
  const axes = axesAt(place, site, changes);
  if (axes.length === 0) return [];
  const whole = subspaceOf(place, { spatial: place.group, twist: identity(place.group.size), parts: 1 });
  const along = symmetricTangent(expansion, space, whole);
  const start = (scaled: Float64Array, subspace: FixedSubspace): Start => {
    const direction = product(scaled, scales);
    subspace.project(direction);
    return equilibriaFrom({ from: 'BP', site, along: { direction, subspace } });
  };
  const starts = axes.map((axis) => {
    const { right, left } = space.eigenvectorsNear({ re: inScales(axis, place, expansion), im: zeros(n) });
    const across = resized(right.re, n + 1);
    const [mixed, pure] = [along, across].map((other) => dot(left.re, expansion.form(other, across)));
    return start(combine(across, -pure / (2 * mixed), along), subspaceAlong(place, axis));
  });
  const own = tangent.slice();
  whole.project(own);
  const isSymmetric = maxAbs(own.map((entry, i) => (entry - tangent[i]) / scales[i])) < SYMMETRIC_TANGENT;
  return isSymmetric ? starts : [start(along, whole), ...starts];
}

function fromCycles(place: Place, site: Site<Cycle>, count: number): Start[] {
  const changes = criticalChanges(site.detection?.coarse ?? site.point, count).map((change) => [change]);
  if (changes.length === 0) return [];
  return axesAt(place, site, changes).map((axis) =>
    cyclesFrom({ from: 'BPC', site, subspace: subspaceAlong(place, axis) }),
  );
}

/** The branch that crosses at a simple point is held to its symmetry too, since it may lead to a multiple one. */
function fromSimpleBranchPoint(place: Place, site: Site<Equilibrium>): Start[] {
  const direction = crossingDirection(place.problem.system, site.point);
  if (!direction) return [];
  const subspace = subspaceAlong(place, place.symmetry.coordinates.lift(direction));
  if (subspace.isotropy.spatial.order === 1) return [];
  subspace.project(direction);
  return [equilibriaFrom({ from: 'BP', site, along: { direction, subspace } })];
}

/** None if symmetry has nothing to add to the usual start, or does not explain why the point is multiple. */
export function startsWithin(place: Place, site: Site): Start[] {
  const { type, multiplicity } = site.special;
  if (place.group.order === 1) return [];
  if (!multiplicity) return type === 'BP' ? fromSimpleBranchPoint(place, site as Site<Equilibrium>) : [];
  if (type === 'HB') return fromHopf(place, site as Site<Equilibrium>, multiplicity);
  if (type === 'BP') return fromBranchPoint(place, site as Site<Equilibrium>, multiplicity);
  return type === 'BPC' ? fromCycles(place, site as Site<Cycle>, multiplicity) : [];
}
