// The solutions by which branches are told apart: special points, and crossings of the checkpoints.
import type { Entry } from './branch.ts';
import type { Place, Site } from './branch-kind.ts';
import { type Fingerprint, sameSolution } from './fingerprint.ts';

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

  /** Those of branches of one kind, apart from that at `except`. */
  passagesOf(kind: string, except?: Entry): Passage[] {
    return this.passages.filter(({ entry }) => entry !== except && entry.branch?.kind.name === kind);
  }
}

export class Landmarks {
  private readonly byLabel: Map<string, Landmark[]> = new Map();

  all(label: string): readonly Landmark[] {
    return this.byLabel.get(label) ?? [];
  }

  find({ label, fingerprint }: Place): Landmark | undefined {
    return this.all(label).find((landmark) => sameSolution(landmark.fingerprint, fingerprint));
  }

  /** The landmark at a place, which is made if there is none. */
  at(place: Place): Landmark {
    const known = this.find(place);
    if (known) return known;
    const landmark = new Landmark(place.fingerprint);
    this.byLabel.set(place.label, [...this.all(place.label), landmark]);
    return landmark;
  }

  /** Whether a solution is new. It is known from then on. */
  admit(place: Place): boolean {
    return !this.find(place) && this.at(place) !== undefined;
  }
}
