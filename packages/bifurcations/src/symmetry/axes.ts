// The lines of a critical eigenspace along which branches are certain. By the equivariant branching lemma, one leaves
// along each line that is all that some subgroup fixes. By the equivariant Hopf theorem, the same holds of complex
// lines, for subgroups whose elements may also shift the phase (Golubitsky, Stewart and Schaeffer, XIII §3 and XVI §4).
// These lines are the intersections of the fixed spaces of single elements, which are searched here up to conjugacy.
// A complex vector is its real part followed by its imaginary part.
import { compose, type Group, type Permutation } from '@bautin/equations';
import { addScaled, dot, genericVector, tabulate, toUnitLength, unitVector, zeros } from '@bautin/linalg';

/** Orthonormal. */
type Basis = readonly Float64Array[];

/** Every element of a group up to this order is tried. It covers five cells coupled all to all, and a ring of 120. */
const MOST_ELEMENTS = 240;
/** Below 2 − 2·cos(2π/240), the least by which an element can move a unit vector, and far above the error of the space. */
const UNMOVED = 1e-5;
/** Two subspaces onto which two generic unit vectors project alike, to this, are the same. */
const SAME_SHADOW = 1e-6;

/** Extends an orthonormal basis by those vectors that stand out from it, the furthest first (Gram and Schmidt). */
export function extendedBasis(basis: Basis, vectors: readonly Float64Array[], least: number): Float64Array[] {
  const all = [...basis];
  const rest = vectors.map((v) => basis.reduce((left, b) => addScaled(left, -dot(b, left), b), v.slice()));
  while (rest.length > 0) {
    const squares = rest.map((v) => dot(v, v));
    const largest = Math.max(...squares);
    if (!(largest > least ** 2)) break;
    const next = toUnitLength(rest.splice(squares.indexOf(largest), 1)[0]);
    for (const v of rest) addScaled(v, -dot(next, v), next);
    all.push(next);
  }
  return all;
}

/** g·v, turned by an angle if it is complex. */
function moved(v: Float64Array, g: Permutation, angle: number): Float64Array {
  const { length } = g;
  if (v.length === length) return tabulate(length, (i) => v[g[i]]);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const out = zeros(v.length);
  for (let i = 0; i < length; i++) {
    out[i] = cos * v[g[i]] - sin * v[length + g[i]];
    out[length + i] = sin * v[g[i]] + cos * v[length + g[i]];
  }
  return out;
}

/** The null space of Dᵀ·D, where D has the changes of the basis. */
function fixedPart(basis: Basis, g: Permutation, angle: number): Basis {
  const size = basis.length;
  const changes = basis.map((b) => addScaled(moved(b, g, angle), -1, b));
  const rows = changes.map((change) => tabulate(size, (k) => dot(change, changes[k])));
  const range = extendedBasis([], rows, UNMOVED);
  if (range.length === 0) return basis;
  if (range.length === size) return [];
  const units = basis.map((_, k) => unitVector(size, k));
  return extendedBasis(range, units, UNMOVED)
    .slice(range.length)
    .map((weights) => basis.reduce((sum, b, k) => addScaled(sum, weights[k], b), zeros(basis[0].length)));
}

function orderOf(g: Permutation): number {
  let order = 1;
  for (let power = g; power.some((j, i) => i !== j); order++) power = compose(power, g);
  return order;
}

function byAllElements(space: Basis, elements: readonly Permutation[], line: number): Basis[] {
  const probes = [1, 2].map((seed) =>
    toUnitLength(genericVector(space[0].length, seed).map((x, i) => x * Math.cos(i * i))),
  );
  const images = elements.map((g) => probes.map((probe) => moved(probe, g, 0)));
  const shadowOf = (basis: Basis, vectors: Basis): number[] =>
    vectors.map((v) => Math.sqrt(basis.reduce((sum, b) => sum + dot(b, v) ** 2, 0)));
  const orders = elements.map((g) => (line === 1 ? 1 : orderOf(g)));
  const seen: number[][] = [];
  const found = [space];
  for (const basis of found) {
    if (basis.length === line) continue;
    for (const [e, g] of elements.entries()) {
      for (let k = 0; k < orders[e]; k++) {
        const part = fixedPart(basis, g, (2 * Math.PI * k) / orders[e]);
        if (part === basis || part.length === 0) continue;
        const shadow = shadowOf(part, probes);
        if (seen.some((other) => other.every((length, j) => Math.abs(length - shadow[j]) < SAME_SHADOW))) continue;
        seen.push(...images.map((vectors) => shadowOf(part, vectors)));
        found.push(part);
      }
    }
  }
  return found;
}

/** What all generators but one fix. For cells that are coupled all to all, these are the ways to part them in two. */
function byGenerators(space: Basis, { generators }: Group): Basis[] {
  return generators.map((left) =>
    generators.reduce((basis, g) => (g === left || basis.length === 0 ? basis : fixedPart(basis, g, 0)), space),
  );
}

export interface Axes {
  /** A vector on one line of each family. For a large group, a family may have several. */
  readonly directions: Float64Array[];
  /** False if the group is too large for every family to be found. */
  readonly isComplete: boolean;
}

/** `vectors` span a space of changes of the variables that the group takes to itself. None, if it fixes a part of that. */
export function axesOf(vectors: readonly Float64Array[], group: Group): Axes {
  const units = vectors.map((v) => toUnitLength(v.slice()));
  const space = extendedBasis([], units, UNMOVED);
  const line = vectors[0].length / group.size;
  const fixed = group.generators.reduce<Basis>(
    (basis, g) => (basis.length > 0 ? fixedPart(basis, g, 0) : basis),
    space,
  );
  if (space.length === 0 || (line === 1 && fixed.length > 0)) return { directions: [], isComplete: true };
  const isSmall = group.order <= MOST_ELEMENTS;
  const parts = isSmall ? byAllElements(space, group.elements(), line) : byGenerators(space, group);
  const directions = parts.flatMap((basis) => (basis.length === line ? [basis[0]] : []));
  // As many reflections as dimensions bound a chamber, whose edges are all the axes.
  return { directions, isComplete: isSmall || (line === 1 && directions.length === space.length) };
}
