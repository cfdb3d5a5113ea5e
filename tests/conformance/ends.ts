// Holds the reason that each branch gives for ending to the rest of the result.

type Place = Readonly<Record<string, number>>;
type Ranges = Readonly<Record<string, readonly [low: number, high: number]>>;

export interface EndedBranch {
  id: number;
  /** That of the first point, then that of the last. */
  ends?: readonly { reason: string }[];
  points?: readonly { parameters: Place }[];
}

interface Ended {
  param?: Ranges;
  branches: readonly EndedBranch[];
  special: readonly { type: string; parameters: Place }[];
}

/** How far an end may lie from the edge that it names, as a share of the range. */
const EDGE_DISTANCE = 1e-4;
/** How far an end may lie from its Bogdanov-Takens point, which curves of cycles only approach. */
const BT_DISTANCE = 0.02;

function isOnEdge(place: Place, ranges: Ranges): boolean {
  return Object.entries(ranges).some(
    ([name, [low, high]]) =>
      Math.min(Math.abs(place[name] - low), Math.abs(place[name] - high)) <= EDGE_DISTANCE * (high - low),
  );
}

function isBeside(place: Place, other: Place, ranges: Ranges): boolean {
  return Object.entries(ranges).every(
    ([name, [low, high]]) => Math.abs(place[name] - other[name]) <= BT_DISTANCE * (high - low),
  );
}

/** A `range` lies on an edge, a `BT` at a listed one, and `closed` at both ends of its branch. */
export function faultsOfEnds({ param = {}, branches, special }: Ended): string[] {
  const takens = special.filter(({ type }) => type === 'BT');
  const faults: string[] = [];
  for (const { id, ends = [], points = [] } of branches) {
    for (const [side, { reason }] of ends.entries()) {
      const place = points.at(side === 0 ? 0 : -1)?.parameters ?? {};
      const other = ends[1 - side]?.reason;
      const claim = `branch ${id} ends by ${reason} at ${JSON.stringify(place)}`;
      if (reason === 'range' && !isOnEdge(place, param)) faults.push(`${claim}, which is on no edge`);
      if (reason === 'closed' && other !== 'closed') faults.push(`${claim}, but its other end is ${other}`);
      if (reason === 'BT' && !takens.some(({ parameters }) => isBeside(place, parameters, param))) {
        faults.push(`${claim}, where none is listed`);
      }
    }
  }
  return faults;
}
