// In a slow-fast cycle a perturbation is mostly a shift in time, whose square and cube cancel in the normal form and
// take its digits with them. So each term y is taken across the flow: y − s·f solves the same equation with −s′·f added.
// That is a term of x′ = (1 + σ) f(x), which has the same orbits, with the pace σ as a further variable.
import { copyOf, rescale, tabulate, zeros } from '@bautin/linalg';
import type { Field, PeriodicExpansion } from './periodic-expansion.ts';

/** A term of the expansion of (x, σ). σ is repeated for each variable, and has no parts in a forced system. */
export interface Term {
  readonly x: Field;
  readonly pace: Field;
}

export function conjugate(field: Field): Field {
  return field.length < 2 ? field : [field[0], rescale(copyOf(field[1]), -1)];
}

/** Adds factor·a·b to `total`, entry by entry. */
export function addProduct(total: Field, factor: number, a: Field, b: Field): Field {
  a.forEach((first, j) => {
    b.forEach((second, k) => {
      const [target, signed] = [total[(j + k) % 2], j + k === 2 ? -factor : factor];
      for (let e = 0; e < target.length; e++) target[e] += signed * first[e] * second[e];
    });
  });
  return total;
}

/** The s for which y − s·f is normal to f, in the cycle's scales, at the end of each interval. */
function shiftsOf({ flow, scales, mesh }: PeriodicExpansion, y: Float64Array): Float64Array {
  return tabulate(mesh.intervals, (j) => {
    let [along, square] = [0, 0];
    for (let i = 0, at = (j + 1) * mesh.stride - mesh.n; i < mesh.n; i++, at++) {
      const normal = flow[at] / scales[i] ** 2;
      along += normal * y[at];
      square += normal * flow[at];
    }
    return along / square;
  });
}

/**
 * For a y with y(T) = exp(i·angle) y(0), which has this constant `pace` already. Any s would do. It is taken linear
 * between the knots, so that the mesh resolves the new terms as well as the old.
 */
export function acrossFlow(expansion: PeriodicExpansion, y: Field, angle: number, pace: number = 0): Term {
  if (expansion.isForced) return { x: y, pace: [] };
  const { flow, period } = expansion;
  const { n, size, intervals, widths, scheme } = expansion.mesh;
  const shifts = y.map((part) => shiftsOf(expansion, part));
  const [re, im = 0] = shifts.map((s) => s[intervals - 1]);
  const firsts = [Math.cos(angle) * re + Math.sin(angle) * im, Math.cos(angle) * im - Math.sin(angle) * re];
  const x = y.map((part) => copyOf(part));
  const paces = shifts.map((ends, copy) => {
    const [own, part] = [zeros(size), x[copy]];
    for (let j = 0, e = 0, start = firsts[copy]; j < intervals; start = ends[j++]) {
      const rise = ends[j] - start;
      const sigma = (copy === 0 ? pace : 0) - rise / (period * widths[j]);
      for (let l = 0; l <= scheme.degree; l++) {
        for (let i = 0; i < n; i++, e++) {
          part[e] -= (start + rise * scheme.nodes[l]) * flow[e];
          own[e] = sigma;
        }
      }
    }
    return own;
  });
  return { x, pace: paces };
}

/** The second derivative of (1 + σ) f. `plain` is that of f alone, and is not changed. */
export function secondOf(
  expansion: PeriodicExpansion,
  a: Term,
  b: Term,
  plain: Field = expansion.form(a.x, b.x),
): Field {
  if (expansion.isForced) return plain;
  const total = plain.map(copyOf);
  if (a === b) return addProduct(total, 2, a.pace, expansion.linear(a.x));
  addProduct(total, 1, a.pace, expansion.linear(b.x));
  return addProduct(total, 1, b.pace, expansion.linear(a.x));
}
