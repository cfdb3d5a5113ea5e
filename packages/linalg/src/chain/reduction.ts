/** The entries of a chain of `length` links in n unknowns each, with k borders. */
export interface ChainEntries {
  readonly n: number;
  readonly k: number;
  readonly length: number;
  /** [Φ_j C_j] for each link: n rows of n + k. */
  readonly links: Float64Array;
  /** B_j for each link: k rows of n. */
  readonly borders: Float64Array;
}

/**
 * Clears x_1 … x_{N-1} from a chain. Each link has a panel, stored by columns: [x_j | x_{j+1} | x_0 | q | later borders].
 * Its first n + k rows are those left over from the panel before, and the next n are the link. Reflections make the
 * first n rows triangular in x_j, and leave over the others.
 */
export interface Reduction {
  /** The distances from one column to the next, and from one panel to the next. */
  readonly rows: number;
  readonly panelSize: number;
  /** Gives the panels, of which the first is cleared for the caller to fill. They last until another chain is used. */
  open(): Float64Array;
  /** Fills and reflects the other panels. Gives the sign that their triangles and reflections have together. */
  reduce(): number;
  /** Reflects right-hand sides. Those of the rows that are left over take the places of x_0 and q. */
  reflect(x: Float64Array): void;
  /** After `reflect`, and with x_0 and q in their places: finds the other unknowns. */
  substituteBack(x: Float64Array): void;
}
