import { entriesOf, placeInRows, type System } from '@bautin/equations';

/** The entries of df/dz that are not always 0. */
export interface Pattern {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** Their places in n rows of [df/dx, f, df/dp]. */
  readonly targets: Int32Array;
}

const patterns = new WeakMap<System, Pattern>();

export function patternOf(system: System): Pattern {
  const known = patterns.get(system);
  if (known) return known;
  const n = system.dimension;
  const width = system.start.length;
  const sources = entriesOf(system);
  const rows = sources.map((at) => Math.floor(at / width));
  const columns = sources.map((at) => at % width);
  const targets = sources.map((at) => placeInRows(at, n, width));
  const pattern = { rows, columns, targets };
  patterns.set(system, pattern);
  return pattern;
}
