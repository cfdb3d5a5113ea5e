import type { System } from '@bautin/equations';
import { genericVector, type Layout, maxAbs, product } from '@bautin/linalg';
import { Expansion } from '../expansion.ts';

/** f and its derivatives in scaled variables, with each equation brought to size 1 so that fast ones do not hide slow ones. */
export class EquilibratedExpansion {
  readonly n: number;
  readonly layout: Layout;
  readonly f: Float64Array;
  readonly jacobian: Float64Array;
  private readonly expansion: Expansion;
  private readonly weights: Float64Array;

  constructor(system: System, z: Float64Array, scales: Float64Array, weights?: Float64Array) {
    const expansion = new Expansion(system, z, scales);
    this.expansion = expansion;
    this.n = expansion.n;
    this.layout = expansion.layout;
    this.weights = weights ?? rowWeights(expansion);
    this.f = product(expansion.f, this.weights);
    this.jacobian = expansion.jacobian.slice();
    const { starts } = this.layout;
    for (let i = 0; i < this.n; i++)
      for (let e = starts[i]; e < starts[i + 1]; e++) this.jacobian[e] *= this.weights[i];
  }

  /** The same equations at another place. */
  at(z: Float64Array): EquilibratedExpansion {
    return new EquilibratedExpansion(this.expansion.system, z, this.expansion.scales, this.weights);
  }

  /** B(v, w) */
  form(v: Float64Array, w: Float64Array): Float64Array {
    return product(this.expansion.form(v, w), this.weights);
  }
}

/** An equation's first derivatives may all vanish at a branch point, so its second ones count too. */
function rowWeights(expansion: Expansion): Float64Array {
  const { n, layout, jacobian } = expansion;
  return expansion.form(genericVector(n + 1), genericVector(n + 1, 5)).map((second, i) => {
    const first = maxAbs(jacobian.subarray(layout.starts[i], layout.starts[i + 1]));
    return 1 / (Math.max(Math.abs(second), first) || 1);
  });
}
