// An exact diagram as a graph, in a parameter q whose special points lie between 0 and 1, or close by.

/** An end of arcs. Without a type, it only closes an arc far outside the range. */
export interface Joint {
  q: number;
  type?: 'LP' | 'BP' | 'HB' | 'LPC' | 'HOM';
  criticality?: 'subcritical' | 'supercritical' | 'degenerate';
  state?: number[];
}

/** A piece of a branch with one solution for each q between its ends, and one stability. */
export interface Arc {
  ends: [Joint, Joint];
  stable: boolean;
  /** Absent for cycles, and for a family at one value of q. */
  state?: (q: number) => number[];
}

/** Right-hand sides in q and u0, u1, …, with all their branches. */
export interface Skeleton {
  equations: string[];
  arcs: Arc[];
  /** How the range is made far wider than the part that holds the special points. */
  range?: 'widened' | 'saturating';
  /** Words of a warning that the right diagram has. */
  warning?: string;
  /** The start must lie on the arcs, since the model has other equilibria. */
  exactStart?: boolean;
}

/** The values of q in the range. */
export type Window = readonly [low: number, high: number];

/** Beyond any window. */
export const FAR = 1e4;

export const beyond = (side: number): Joint => ({ q: side * FAR });

export const inRange = (joint: Joint, [low, high]: Window): boolean => joint.q > low && joint.q < high;

export const crosses = ({ ends }: Arc, q: number): boolean => (ends[0].q - q) * (ends[1].q - q) < 0;

/** The arcs that can be reached from `first` without leaving the range. */
export function connected(arcs: readonly Arc[], first: Arc, window: Window): Arc[] {
  const reached = new Set([first]);
  for (const arc of reached)
    for (const joint of arc.ends.filter((end) => inRange(end, window)))
      for (const other of arcs) if (other.ends.includes(joint)) reached.add(other);
  return [...reached];
}

/** One arc between each joint and the next. */
export function chain(joints: readonly Joint[], describe: (from: Joint, to: Joint) => Omit<Arc, 'ends'>): Arc[] {
  return joints.slice(1).map((to, i): Arc => {
    const from = joints[i] as Joint;
    return { ends: [from, to], ...describe(from, to) };
  });
}

/** A number as it can stand anywhere in a formula. */
export const literal = (value: number): string => (value < 0 ? `(${value})` : `${value}`);
