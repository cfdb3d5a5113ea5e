// The solutions by which branches are told apart: special points, and crossings of the checkpoints.
import type { Entry } from './branch.ts';
import type { Place, Site } from './branch-kind.ts';
import { type Fingerprint, sameSolution } from './fingerprint.ts';

/** A step turns by 0.3 at most, so a loop has twice this many points. */
const FEWEST_IN_LOOP = 10;

/** A branch's passage through a landmark. */
export interface Passage {
  readonly entry: Entry;
  readonly fingerprint: Fingerprint;
}

export class Landmark {
  readonly fingerprint: Fingerprint;
  /** The special point that is listed for it. Absent while only the end of a branch tells of it. */
  site?: Site;
  private readonly passages: Passage[] = [];

  constructor(fingerprint: Fingerprint) {
    this.fingerprint = fingerprint;
  }

  pass(entry: Entry, fingerprint: Fingerprint): void {
    if (!this.passages.some((passage) => passage.entry === entry)) this.passages.push({ entry, fingerprint });
  }

  /** Whether the branch of `entry` has passed here too few points ago to have come round again. */
  isJustBehind(entry: Entry): boolean {
    const entries = entry.branch?.entries ?? [];
    return this.passages.some(
      ({ entry: other }) =>
        other !== entry &&
        other.branch === entry.branch &&
        Math.abs(entries.indexOf(other) - entries.indexOf(entry)) < FEWEST_IN_LOOP,
    );
  }

  /** Those of branches of one kind, apart from that at `except`. */
  passagesOf(kind: string, except?: Entry): Passage[] {
    return this.passages.filter(({ entry }) => entry !== except && entry.branch?.kind.name === kind);
  }
}

/** The first coordinate that is no angle, by which landmarks are sorted. A parameter is always one. */
function keyOf({ coordinates, angles = [] }: Fingerprint): number {
  return coordinates.findIndex((_, i) => !angles.some(({ index }) => index === i));
}

/** The landmarks of one label, by their rising coordinate `key`, with the largest tolerance in it. */
interface Index {
  readonly key: number;
  readonly sorted: Landmark[];
  tolerance: number;
}

/** The place of the first landmark whose key is not below `value`. */
function bisect({ sorted, key }: Index, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle].fingerprint.coordinates[key] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class Landmarks {
  private readonly byLabel: Map<string, Index> = new Map();

  all(label: string): readonly Landmark[] {
    return this.byLabel.get(label)?.sorted ?? [];
  }

  /**
   * `entry` is the point of a branch that lies at the place. It tells apart solutions whose fingerprints agree, as
   * those on the two sides of a fold or of a pitchfork can.
   */
  find({ label, fingerprint }: Place, entry?: Entry): Landmark | undefined {
    const index = this.byLabel.get(label);
    if (!index) return undefined;
    const { key } = index;
    const [value, reach] = [fingerprint.coordinates[key], fingerprint.tolerances[key] + index.tolerance];
    for (let k = bisect(index, value - reach); index.sorted[k]?.fingerprint.coordinates[key] <= value + reach; k++) {
      const landmark = index.sorted[k];
      if (sameSolution(landmark.fingerprint, fingerprint) && !(entry && landmark.isJustBehind(entry))) return landmark;
    }
    return undefined;
  }

  /** The landmark at a place, which is made if there is none. */
  at(place: Place, entry?: Entry): Landmark {
    const known = this.find(place, entry);
    if (known) return known;
    const landmark = new Landmark(place.fingerprint);
    const { coordinates, tolerances } = place.fingerprint;
    const index = this.byLabel.get(place.label) ?? { key: keyOf(place.fingerprint), sorted: [], tolerance: 0 };
    index.sorted.splice(bisect(index, coordinates[index.key]), 0, landmark);
    if (tolerances[index.key] > index.tolerance) index.tolerance = tolerances[index.key];
    this.byLabel.set(place.label, index);
    return landmark;
  }

  /** Whether a solution is new. It is known from then on. */
  admit(place: Place): boolean {
    return !this.find(place) && this.at(place) !== undefined;
  }
}
