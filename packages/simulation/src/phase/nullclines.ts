// The zero set of a function in a box: marching squares, with every point found as a root.
import { findRoot } from '@bautin/linalg';
import { type Box, type Place, placeIn } from './plane.ts';

const CELLS = 200;
/** The grid overhangs the box by these parts of a cell, so that no axis or side of the box lies along a grid line. */
const OVERHANG: Place = [0.3819, 0.4142];
/** A chord is halved until its curve is within this part of the box. */
const SMOOTHNESS = 2e-5;
const MAX_HALVINGS = 6;

/** Places here are fractions of the box, so nothing depends on units. */
type Height = (place: Place) => number;

function along(a: Place, b: Place, s: number): Place {
  return [a[0] + s * (b[0] - a[0]), a[1] + s * (b[1] - a[1])];
}

function changesSign(a: number, b: number): boolean {
  return Number.isFinite(a - b) && a > 0 !== b > 0;
}

function zeroBetween(height: Height, a: Place, b: Place): Place | undefined {
  const at = (s: number): number => height(along(a, b, s));
  const [left, right] = [0, 1].map((x) => ({ x, y: at(x) }));
  if (!changesSign(left.y, right.y)) return undefined;
  const root = [left, right].find(({ y }) => y === 0) ?? findRoot(at, left, right, 1e-11);
  // A function grows on both sides of a zero. Beside a pole or a jump it does not.
  const isZero = [-1e-3, 1e-3].every((step) => !(Math.abs(at(root.x + step)) < 10 * Math.abs(root.y)));
  return isZero && Number.isFinite(root.y) ? along(a, b, root.x) : undefined;
}

/** The points of the curve after `a`, up to and with `b`. */
function refined(height: Height, a: Place, b: Place, halvings: number): Place[] {
  const middle = along(a, b, 0.5);
  const aside = (side: number): Place => [middle[0] - side * (b[1] - a[1]), middle[1] + side * (b[0] - a[0])];
  const zero =
    halvings > 0 && (zeroBetween(height, aside(-0.1), aside(0.1)) ?? zeroBetween(height, aside(-1), aside(1)));
  if (!zero || Math.hypot(zero[0] - middle[0], zero[1] - middle[1]) < SMOOTHNESS) return [b];
  return [...refined(height, a, zero, halvings - 1), ...refined(height, zero, b, halvings - 1)];
}

/** How to join four zeros on the bottom, right, top and left of a cell. `corners` go round from the bottom left. */
function pairsOfFour(height: Height, [bottom, right, top, left]: Place[], corners: number[]): Place[][] {
  // Where the two chords across the cell meet: exactly on two straight branches, if they cross.
  const [dx, dy] = [top[0] - bottom[0], top[1] - bottom[1]];
  const [ex, ey] = [right[0] - left[0], right[1] - left[1]];
  const middle = height(
    along(bottom, top, ((left[0] - bottom[0]) * ey - (left[1] - bottom[1]) * ex) / (dx * ey - dy * ex)),
  );
  // biome-ignore format: pairs
  if (Math.abs(middle) < 0.01 * Math.max(...corners.map(Math.abs))) return [[bottom, top], [left, right]];
  // biome-ignore format: pairs
  return middle > 0 === corners[0] > 0 ? [[bottom, right], [top, left]] : [[bottom, left], [top, right]];
}

/** Each zero on the grid, with those that it is joined to. */
function linksOf(height: Height): Map<Place, Place[]> {
  const side = CELLS + 2;
  const node = (k: number): Place => [((k % side) - OVERHANG[0]) / CELLS, (Math.floor(k / side) - OVERHANG[1]) / CELLS];
  const values = Float64Array.from({ length: side * side }, (_, k) => height(node(k)));
  const zerosToward = (offset: number): (Place | undefined)[] =>
    Array.from(values, (value, k) =>
      changesSign(value, values[k + offset]) && (k % side) + (offset % side) < side
        ? zeroBetween(height, node(k), node(k + offset))
        : undefined,
    );
  const [across, up] = [zerosToward(1), zerosToward(side)];
  const links = new Map<Place, Place[]>();
  for (let k = 0; k < side * (side - 1); k++) {
    const zeros = [across[k], up[k + 1], across[k + side], up[k]].filter((zero) => zero !== undefined);
    if (k % side === side - 1 || (zeros.length !== 2 && zeros.length !== 4)) continue;
    const corners = [k, k + 1, k + side + 1, k + side].map((corner) => values[corner]);
    for (const [a, b] of zeros.length === 2 ? [zeros] : pairsOfFour(height, zeros, corners)) {
      links.set(a, [...(links.get(a) ?? []), b]).set(b, [...(links.get(b) ?? []), a]);
    }
  }
  return links;
}

/** The curves along which `rate` changes sign through zero. A closed one ends where it began. */
export function zeroCurves(rate: (place: Place) => number, box: Box): Place[][] {
  const height: Height = (place) => rate(placeIn(box, ...place));
  const links = linksOf(height);
  const ends = [...links].flatMap(([place, neighbours]) => (neighbours.length === 1 ? [place] : []));
  return [...ends, ...links.keys()].flatMap((first) => {
    const curve = [first];
    for (let here = first, next = links.get(here)?.pop(); next; here = next, next = links.get(here)?.pop()) {
      const back = links.get(next) ?? [];
      back.splice(back.indexOf(here), 1);
      curve.push(...refined(height, here, next, MAX_HALVINGS));
    }
    return curve.length > 1 ? [curve.map((place) => placeIn(box, ...place))] : [];
  });
}
