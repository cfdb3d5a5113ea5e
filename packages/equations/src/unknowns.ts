import type { System } from './system.ts';
import { entriesOf } from './systems/batched.ts';

/** An autonomous system with further unknowns between its state and its parameters, on which f does not depend. */
export function withUnknowns(system: System, names: readonly string[]): System {
  const n = system.dimension;
  const width = system.start.length;
  const placeOf = (j: number): number => (j < n ? j : j + names.length);
  const [own, first, second, third] = [0, 1, 2, 3].map(() => {
    const narrow = new Float64Array(width);
    return (wide: Float64Array): Float64Array => {
      for (let j = 0; j < width; j++) narrow[j] = wide[placeOf(j)];
      return narrow;
    };
  });
  const sources = entriesOf(system);
  const targets = sources.map((at) => Math.floor(at / width) * (width + names.length) + placeOf(at % width));
  const slopes = new Float64Array(n * width);
  return {
    dimension: n,
    names: system.names.toSpliced(n, 0, ...names),
    start: Float64Array.of(...system.start.subarray(0, n), ...names.map(() => 0), ...system.start.subarray(n)),
    angles: system.angles,
    derivativeError: system.derivativeError,
    operations: system.operations,
    variables: system.variables,
    lastFault: system.lastFault,
    pattern: () => targets,
    rhs: (z, f) => system.rhs(own(z), f),
    linearise: (z, f, jacobian) => {
      system.linearise(own(z), f, slopes);
      jacobian.fill(0);
      for (let e = 0; e < sources.length; e++) jacobian[targets[e]] = slopes[sources[e]];
    },
    second: (z, u, v, out) => system.second(own(z), first(u), second(v), out),
    third: (z, u, v, w, out) => system.third(own(z), first(u), second(v), third(w), out),
    setScales: (scales) => system.setScales(first(scales)),
    fullState: (z, out) => system.fullState(own(z), out),
  };
}
