// A branch that was set aside can be reached by another front: it is then the same branch, and the two are joined.
import { type Branch, close, type Entry, type Front, isOpen } from './branch.ts';
import { alignment, type Fingerprint } from './fingerprint.ts';
import type { Landmark } from './landmarks.ts';

/** Two passages run along one curve if the cosine between them exceeds this. It is not 1, since their scales differ. */
const PARALLEL = 0.7;

/** An earlier passage through the landmark that `front` has just reached, and the open front that came out from there. */
interface Overlap {
  readonly entry: Entry;
  readonly facing: Front;
}

/** Whether a front has gone round to the part of its own branch that lies on the other side of the origin. */
function hasGoneRound(front: Front, { entry, facing }: Overlap): boolean {
  const { entries, origin } = front.branch;
  const direction = front.branch.directionOf(front);
  return facing !== front && (entries.indexOf(entry) - entries.indexOf(origin)) * direction <= 0;
}

function overlapAt(front: Front, landmark: Landmark, fingerprint: Fingerprint): Overlap | undefined {
  const { branch } = front;
  return landmark
    .passagesOf(branch.kind.name, branch.tip(front))
    .map(({ entry, fingerprint: earlier }) => {
      const cosine = alignment(fingerprint, earlier);
      const facing = (entry.branch as Branch).frontToward(cosine * entry.orientation > 0 ? -1 : 1);
      return { entry, facing, parallel: Math.abs(cosine) };
    })
    .filter((each) => each.parallel > PARALLEL && isOpen(each.facing))
    .filter((each) => each.entry.branch !== branch || hasGoneRound(front, each))
    .sort((a, b) => b.parallel - a.parallel)[0];
}

/** Ends a branch at both fronts, the tip of `front` being the solution at `entry` again. */
export function closeLoop(front: Front, entry: Entry, at?: Landmark): void {
  const { branch } = front;
  branch.cutAt(entry, branch.fronts[0] === front ? branch.fronts[1] : branch.fronts[0]);
  for (const each of branch.fronts) close(each, { reason: 'closed' }, at);
}

/**
 * If the tip of `front` is on a branch that can still grow toward it, makes one branch of the two, with the place in
 * `branches` of the earlier. What the other has on this side of the landmark is a duplicate, and is dropped.
 */
export function joinAt(front: Front, landmark: Landmark, fingerprint: Fingerprint, branches: Branch[]): boolean {
  const overlap = overlapAt(front, landmark, fingerprint);
  if (!overlap) return false;
  const { entry, facing } = overlap;
  const [own, other] = [front.branch, facing.branch];
  if (own === other) {
    closeLoop(front, entry, landmark);
    return true;
  }
  other.cutAt(entry, facing);
  own.cutAt(own.entries.at(own.directionOf(front) > 0 ? -2 : 1) as Entry, front);
  const isEarlier = branches.indexOf(own) < branches.indexOf(other);
  if (isEarlier) own.append(front, facing);
  else other.append(facing, front);
  branches.splice(branches.indexOf(isEarlier ? other : own), 1);
  return true;
}
