// A step can slip onto a branch that is known, or back onto its own. That shows only at the next special point.
import type { Entry, Front } from './branch.ts';

/** A parameter has turned if it goes back by this part of the piece's length. Less is the error of a mesh beside a fold. */
const SLACK = 1e-3;

function isBifurcation({ detected }: Entry): boolean {
  return detected.some(({ fingerprint }) => fingerprint);
}

/** The entries of a branch after `entry` in one direction, up to the next bifurcation and with it. */
function pieceFrom(entry: Entry, direction: number): Entry[] {
  const all = entry.branch?.entries ?? [];
  const piece: Entry[] = [];
  for (let k = all.indexOf(entry) + direction; all[k]; k += direction) {
    piece.push(all[k]);
    if (isBifurcation(all[k])) break;
  }
  return piece;
}

/**
 * The last entry before the tip of `front` that is its own. The tip is at the entry `known` again, and has come from the
 * side `from` of it. The two run together back to where either has a bifurcation, or the front's parameter turns.
 */
export function lastOwnEntry(front: Front, known: Entry, from: number): Entry {
  const { branch } = front;
  const tip = branch.tip(front);
  const [[name, value]] = Object.entries(tip.record.parameters);
  const distanceOf = ({ record }: Entry): number => Math.abs(record.parameters[name] - value);
  const reach = Math.max(0, ...pieceFrom(known, from).map(distanceOf));
  const slack = SLACK * reach;
  let last = tip;
  for (const entry of pieceFrom(tip, -branch.directionOf(front))) {
    if (distanceOf(entry) < distanceOf(last) - slack) break;
    last = entry;
    if (entry === branch.origin || distanceOf(entry) > reach + slack) break;
  }
  return last;
}
