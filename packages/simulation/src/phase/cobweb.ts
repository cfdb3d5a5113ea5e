// The cobweb of a map of one variable: its graph, its fixed points, and the pairs of successive iterates.
import type { System } from '@bautin/equations';
import type { Range } from '@bautin/results';
import { type Drawn, fixedPointsFrom, imageOf, type MapView, orbitsOf, rangeAround } from './map-plane.ts';
import { type Place, pathOf } from './plane.ts';

/** More would hide the graph. */
const ITERATIONS = 60;
const SAMPLES = 1000;
/** A step of the graph by more than this part of the view is halved so often, to tell a jump from a steep slope. */
const STEEP = 0.01;
const HALVINGS = 30;

type Graph = (x: number) => number;

function gridOn([low, high]: Range): number[] {
  return Array.from({ length: SAMPLES + 1 }, (_, k) => low + ((high - low) * k) / SAMPLES);
}

/** Whether the half with the greater change keeps half of it, however often it is taken. */
function jumps(f: Graph, from: Place, to: Place): boolean {
  let [a, b] = [from, to];
  for (let k = 0; k < HALVINGS; k++) {
    const middle: Place = [(a[0] + b[0]) / 2, f((a[0] + b[0]) / 2)];
    if (Math.abs(middle[1] - a[1]) > Math.abs(b[1] - middle[1])) b = middle;
    else a = middle;
  }
  return !(Math.abs(b[1] - a[1]) < Math.abs(to[1] - from[1]) / 2);
}

/** The continuous pieces of the graph. */
function piecesOf(f: Graph, across: Range, up: Range): Place[][] {
  const pieces: Place[][] = [[]];
  for (const x of gridOn(across)) {
    const place: Place = [x, f(x)];
    const last = pieces[pieces.length - 1].at(-1);
    const isSteep = last && Math.abs(place[1] - last[1]) > STEEP * (up[1] - up[0]);
    if (!Number.isFinite(place[1]) || (isSteep && jumps(f, last, place))) pieces.push([]);
    if (Number.isFinite(place[1])) pieces[pieces.length - 1].push(place);
  }
  return pieces.filter((piece) => piece.length > 1);
}

export function cobwebOf(system: System, view: MapView): Drawn {
  const { periods, limits, time = ITERATIONS } = view;
  const { orbits, held, warnings } = orbitsOf(system, view, time);
  const f: Graph = (x) => imageOf(system, [x], periods)[0];
  const fixedIn = ([low, high]: Range, margin: number): Drawn['equilibria'] => {
    const width = high - low;
    const grid = gridOn([low - margin * width, high + margin * width]);
    const gaps = grid.map((x) => Math.abs(f(x) - x));
    const seeds = grid.filter((_, k) => !(gaps[k - 1] <= gaps[k] || gaps[k + 1] < gaps[k])).map((x) => [x]);
    return fixedPointsFrom(system, seeds, [width, width], periods).filter(
      ({ x }) => Math.max(low - x, x - high) <= (margin + 1e-9) * width,
    );
  };
  const near = fixedIn(rangeAround(held.flat(), periods[0]), 1).map(({ x }) => x);
  const xlim = limits[0] ?? rangeAround([...held.flat(), ...near], periods[0]);
  const ylim = limits[1] ?? xlim;
  return {
    xlim,
    ylim,
    graph: piecesOf(f, xlim, ylim).map(pathOf),
    equilibria: fixedIn(xlim, 0),
    trajectories: orbits.map((orbit) => pathOf(orbit.slice(1).map(([next], k) => [orbit[k][0], next]))),
    warnings,
  };
}
