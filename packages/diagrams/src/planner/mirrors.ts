// What the planner knows of a symmetry: that some starts, and some branches, are images of others.
import type { Symmetry } from '@bautin/equations';
import type { Branch, Entry, Front } from './branch.ts';
import type { Site, Start } from './branch-kind.ts';
import { discard } from './joins.ts';
import type { Landmarks } from './landmarks.ts';

/** A solution, on a branch or not. */
export type Solution = Pick<Entry, 'record' | 'value' | 'scales' | 'detected'>;

export interface Mirrors {
  readonly symmetry: Symmetry;
  /** The branches that begin at a special point, if they are not simply those that its kind names. */
  offspring(entry: Entry, site: Site): Start[] | undefined;
  /** Whether a solution is an image of a point that has been noted. */
  knows(solution: Solution): boolean;
  /** Notes a point of a front's branch. If that shows the branch to be an image of another, the one of the two to drop. */
  duplicateAt(front: Front, entry: Entry): Branch | undefined;
}

/** Drops a branch. A special point that it has listed goes to another branch that has found it too. */
export function dropImage(branch: Branch, branches: Branch[], landmarks: Landmarks): void {
  const sites = branch.entries.flatMap((entry) => entry.sites);
  discard(branch, branches);
  for (const site of sites) {
    const { fingerprint, special } = site;
    const landmark = fingerprint && landmarks.find({ label: special.type, fingerprint });
    if (landmark?.site !== site) continue;
    const isAlike = (other: Site): boolean => other.special.type === special.type && !other.doubtful;
    const heir = landmark.passagesOf(branch.kind.name).find(({ entry }) => entry.detected.some(isAlike))?.entry;
    landmark.site = heir?.detected.find(isAlike);
    if (landmark.site && !heir?.sites.includes(landmark.site)) heir?.sites.push(landmark.site);
  }
}
