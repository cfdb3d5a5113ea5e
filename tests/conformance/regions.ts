// Judges the regions into which curves cut the plane of two parameters.

type Corner = readonly [x: number, y: number];

/** How many stable ones there are. */
interface Counts {
  equilibria: number;
  cycles: number;
}

export interface Region extends Counts {
  /** Closed polygons. One inside another is a hole. */
  outlines: readonly (readonly Corner[])[];
}

export interface ExpectedRegion extends Counts {
  /** A place, with the first parameter first. */
  at: Readonly<Record<string, number>>;
}

/** The even-odd rule, on the ray from (x, y) to the right. */
function holds({ outlines }: Region, x: number, y: number): boolean {
  let inside = false;
  for (const outline of outlines) {
    for (const [index, [x0, y0]] of outline.entries()) {
      const [x1, y1] = outline[(index + 1) % outline.length];
      const straddles = Math.min(y0, y1) <= y && y < Math.max(y0, y1);
      if (straddles && x0 + ((y - y0) / (y1 - y0)) * (x1 - x0) > x) inside = !inside;
    }
  }
  return inside;
}

function describe({ equilibria, cycles }: Counts): string {
  return `${equilibria} equilibria and ${cycles} cycles`;
}

/** Each place must lie in exactly one region, which has its counts. */
export function faultsOfRegions(expected: readonly ExpectedRegion[], regions: readonly Region[]): string[] {
  return expected.flatMap((wanted) => {
    const [x, y] = Object.values(wanted.at);
    const found = regions.filter((region) => holds(region, x, y)).map(describe);
    const place = JSON.stringify(wanted.at);
    if (found.length !== 1) return `${place} lies in ${found.length} regions`;
    return found[0] === describe(wanted) ? [] : `${place} has ${found[0]}, expected ${describe(wanted)}`;
  });
}
