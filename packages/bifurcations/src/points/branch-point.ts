// Simple branch points of equilibria, where df/dz has two null vectors and one left null vector ψ.
import { type Equilibrium, jacobiansOf, type Point } from '@bautin/continuation';
import type { System } from '@bautin/equations';
import {
  addScaled,
  combine,
  DenseSystem,
  dot,
  EPSILON,
  genericVector,
  maxAbs,
  product,
  rescale,
  resized,
  singularVectors,
  toUnitLength,
  unitVector,
} from '@bautin/linalg';
import { Expansion } from '../expansion.ts';
import { bandedNullSpace, type NullSpace, type Sharpened, sharpenBanded } from './banded-branch-point.ts';

/** f and its derivatives with each equation brought to size 1, so that fast equations do not drown slow ones. */
type Levelled = Pick<Expansion, 'n' | 'f' | 'jacobian' | 'form'>;

/** An equation's first derivatives may all vanish at a branch point, so its second ones count too. */
function levellerAt(system: System, { u, solution: { scales } }: Point<Equilibrium>): (z: Float64Array) => Levelled {
  const n = system.dimension;
  const here = new Expansion(system, u, scales);
  const bends = here.form(genericVector(n + 1), genericVector(n + 1, 5));
  const weights = bends.map(
    (bend, i) => 1 / (Math.max(Math.abs(bend), maxAbs(here.jacobian.subarray(i * (n + 1), (i + 1) * (n + 1)))) || 1),
  );
  return (z) => {
    const expansion = new Expansion(system, z, scales);
    const jacobian = expansion.jacobian.map((entry, e) => entry * weights[Math.floor(e / (n + 1))]);
    return {
      n,
      jacobian,
      f: product(expansion.f, weights),
      form: (...directions) => product(expansion.form(...directions), weights),
    };
  };
}

/** Singular values that differ by less than this factor are taken to vanish together. */
const CLEAR_GAP = 1e3;

/** The vector in the null space of df/dz that is at right angles to `along`, and ψ. Nothing at a multiple point. */
function nullSpace({ n, jacobian }: Levelled, along: Float64Array): NullSpace | undefined {
  const matrix = resized(jacobian, (n + 1) ** 2);
  matrix.set(rescale(along.slice(), (maxAbs(jacobian) + 1) / maxAbs(along)), n * (n + 1));
  const found = singularVectors(matrix, n + 1);
  if (!found || !(found.values[n - 1] > CLEAR_GAP * found.values[n])) return undefined;
  return { across: found.right[n], psi: found.left[n].slice(0, n) };
}

function scaledTangent({ tangent, solution }: Point<Equilibrium>): Float64Array {
  const scaled = tangent.map((entry, i) => entry / solution.scales[i]);
  return toUnitLength(scaled);
}

/** The Jacobian in (z, ψ, β), at β = 0, of f + β·ψ, (df/dz)ᵀ·ψ and |ψ|²/2. */
function mooreSystem(expansion: Levelled, psi: Float64Array): DenseSystem {
  const { n, jacobian } = expansion;
  const size = 2 * n + 2;
  const system = new DenseSystem(size);
  const { matrix } = system;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= n; j++) {
      matrix[i * size + j] = jacobian[i * (n + 1) + j];
      matrix[(n + j) * size + n + 1 + i] = jacobian[i * (n + 1) + j];
    }
    matrix[i * size + size - 1] = psi[i];
    matrix[(size - 1) * size + n + 1 + i] = psi[i];
  }
  for (let i = 0; i <= n; i++) {
    for (let j = 0; j <= i; j++) {
      const entry = dot(psi, expansion.form(unitVector(n + 1, i), unitVector(n + 1, j)));
      matrix[(n + i) * size + j] = entry;
      matrix[(n + j) * size + i] = entry;
    }
  }
  return system;
}

/**
 * Moore's system (Numer. Funct. Anal. Optim. 2 (1980) 441), which is regular at a simple branch point. Its unfolding
 * parameter β is 0 there, and otherwise measures the gap between two branches that do not quite meet.
 */
export function sharpenBranchPoint(system: System, point: Point<Equilibrium>): Sharpened {
  const { scales } = point.solution;
  if (jacobiansOf(system).band) return sharpenBanded(new Expansion(system, point.u, scales), scaledTangent(point));
  const n = system.dimension;
  const u = point.u.slice();
  const expand = levellerAt(system, point);
  let expansion = expand(u);
  const psi = nullSpace(expansion, scaledTangent(point))?.psi;
  const newton = psi && mooreSystem(expansion, psi);
  if (!psi || !newton) return undefined;
  // The size of the terms of f, to which its rounding error is proportional.
  const terms = maxAbs(newton.matrix.filter((_, e) => e % (2 * n + 2) <= n));
  if (!newton.factor()) return undefined;
  let beta = 0;
  for (let iteration = 0; iteration < 8; iteration++) {
    const step = resized(combine(expansion.f, beta, psi), 2 * n + 2);
    for (let i = 0; i < n; i++)
      for (let j = 0; j <= n; j++) step[n + j] += expansion.jacobian[i * (n + 1) + j] * psi[i];
    newton.solve(step);
    const correction = maxAbs(step.subarray(0, n + 1));
    if (!(correction < 1e-3)) return undefined;
    addScaled(u, -1, product(step.subarray(0, n + 1), scales));
    addScaled(psi, -1, step.subarray(n + 1));
    beta -= step[2 * n + 1];
    expansion = expand(u);
    const floor = 16 * EPSILON + system.derivativeError[0];
    if (iteration < 7 && (iteration === 0 || correction > floor)) continue;
    return Math.abs(beta) > 1e3 * EPSILON * terms ? 'apart' : { u, correction: correction + floor };
  }
  return undefined;
}

/**
 * The direction of the other branch, from the algebraic branching equation ψ·B(v, v) = 0 on the null space, one of
 * whose two roots is the known tangent. Nothing if the point is not simple.
 */
export function crossingDirection(system: System, point: Point<Equilibrium>): Float64Array | undefined {
  const { scales } = point.solution;
  const banded = jacobiansOf(system).band && new Expansion(system, point.u, scales);
  const expansion = banded ?? levellerAt(system, point)(point.u);
  const along = scaledTangent(point);
  const space = banded ? bandedNullSpace(banded, along) : nullSpace(expansion, along);
  if (!space) return undefined;
  const { across, psi } = space;
  const mixed = dot(psi, expansion.form(along, across));
  const pure = dot(psi, expansion.form(across, across));
  if (!(Math.abs(mixed) > 1e-9 * Math.abs(pure))) return undefined;
  const direction = product(combine(across, -pure / (2 * mixed), along), scales);
  // The sign is settled by the first entry that matters, so that it does not depend on the decomposition.
  const leading = direction.find((entry, i) => Math.abs(entry) > 1e-3 * scales[i]) ?? 1;
  return rescale(direction, Math.sign(leading));
}
