// The extrema and the time average of outputs over an orbit that is a polynomial on each of its pieces.
//
// The average is by the 7-point Kronrod extension of the 4-point Lobatto rule (Gander and Gautschi, BIT 40 (2000) 84),
// on panels that are halved where the two differ. Both rules use a panel's ends, so a jump anywhere in it shows.
// The extrema are sought from the highest of the same samples, on the outputs' own formulas.
import { byName, type Outputs } from '@bautin/equations';
import type { OrbitQuantities } from './fields.ts';
import { type Bracket, peakIn, vertexOf } from './peak.ts';

/** One turn, or a profile, in time from 0 to 1. */
export interface PiecewiseOrbit {
  /** It is a profile, whose ends are not one point. */
  readonly isOpen?: boolean;
  /** The beginning of each piece, and 1. */
  readonly knots: ArrayLike<number>;
  /** The variables and then the free parameters, at the part `t` of a piece, until the next call. */
  at(piece: number, t: number): Float64Array;
}

const NODES = [-1, -Math.sqrt(2 / 3), -Math.sqrt(1 / 5), 0, Math.sqrt(1 / 5), Math.sqrt(2 / 3), 1].map(
  (x) => (x + 1) / 2,
);
const KRONROD = [77, 432, 625, 672, 625, 432, 77].map((weight) => weight / 2940);
const LOBATTO = [1, 0, 5, 0, 5, 0, 1].map((weight) => weight / 12);
/** The nodes of a panel but for its last, which begins the next. */
const OWN = NODES.length - 1;

/** An extent below this part of an output's size is rounding. */
const NOISE = 1e-12;
/** Halving has reached rounding in time. */
const MOST_HALVINGS = 40;
/** Halving does not converge, as on rounding noise, once the rough panels outnumber the pieces by this many. */
const SPARE_PANELS = 64;
/** Of the local maxima, so many are refined: the highest, by the parabolas through their samples. */
const CANDIDATES = 3;
/** A peak is found to this part of the tolerance. */
const PEAK_SLACK = 1e-3;
/**
 * A pole: the search rose above the first samples by `growth` times their extent, and within `distance` of the
 * piece's width on both sides, the output falls by `fall` of that rise.
 */
const POLE = { growth: 2, distance: 1e-8, fall: 0.1 };

/** One output over the turn. Samples are by rising time, without that at 1 unless it is open. */
interface Series {
  isOpen: boolean;
  times: Float64Array;
  values: Float64Array;
  at(time: number): number;
}

interface Panel {
  readonly from: number;
  readonly width: number;
  readonly first: number;
  readonly last: number;
}

function pieceAt(knots: ArrayLike<number>, time: number): number {
  let low = 0;
  for (let high = knots.length - 1; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if (knots[middle] <= time) low = middle;
    else high = middle;
  }
  return low;
}

/** The average, and the series with the samples that it took. `slack` is the error allowed in one panel. */
function integrate(series: Series, knots: ArrayLike<number>, slack: number): { mean: number; series: Series } {
  const { times, values } = series;
  const row = new Float64Array(NODES.length);
  const added: [time: number, value: number][] = [];
  let mean = 0;
  let rough: (Panel & { part: number })[] = [];
  const addPanel = (from: number, width: number): void => {
    let part = 0;
    let error = 0;
    for (let l = 0; l <= OWN; l++) {
      part += width * KRONROD[l] * row[l];
      error += width * (KRONROD[l] - LOBATTO[l]) * (row[l] - row[0]);
    }
    if (!(Math.abs(error) > slack)) mean += part;
    else {
      const half = { width: width / 2, part: part / 2 };
      rough.push({ ...half, from, first: row[0], last: row[OWN / 2] });
      rough.push({ ...half, from: from + width / 2, first: row[OWN / 2], last: row[OWN] });
    }
  };
  for (let j = 0; j + 1 < knots.length; j++) {
    for (let l = 0; l <= OWN; l++) row[l] = values[(j * OWN + l) % values.length];
    addPanel(knots[j], knots[j + 1] - knots[j]);
  }
  for (let depth = 0; rough.length > 0 && depth < MOST_HALVINGS; depth++) {
    if (rough.length > 2 * (knots.length + SPARE_PANELS)) break;
    const panels = rough;
    rough = [];
    for (const { from, width, first, last } of panels) {
      row[0] = first;
      row[OWN] = last;
      for (let l = 1; l < OWN; l++) {
        row[l] = series.at(from + width * NODES[l]);
        added.push([from + width * NODES[l], row[l]]);
      }
      addPanel(from, width);
    }
  }
  for (const { part } of rough) mean += part;
  if (added.length === 0) return { mean, series };
  for (let i = 0; i < times.length; i++) added.push([times[i], values[i]]);
  added.sort((a, b) => a[0] - b[0]);
  const column = (k: 0 | 1): Float64Array => Float64Array.from(added, (sample) => sample[k]);
  return { mean, series: { ...series, times: column(0), values: column(1) } };
}

/** The highest value of `sign` times the output, and its time. */
function topOf({ isOpen, times, values, at }: Series, sign: number, slack: number): { place: number; height: number } {
  const last = times.length - 1;
  const candidates: { bracket: Bracket; height: number }[] = [];
  let best = { place: 0, height: sign * values[0] };
  for (let i = 0; i <= last; i++) {
    const [before, after] = [i ? i - 1 : last, i < last ? i + 1 : 0];
    const height = sign * values[i];
    if (isOpen && (i === 0 || i === last)) {
      // A peak between an end and the next sample has no higher sample inside, until one is taken at the vertex.
      const k = i ? last - 2 : 0;
      const three: Bracket = [
        times[k],
        times[k + 1],
        times[k + 2],
        sign * values[k],
        sign * values[k + 1],
        sign * values[k + 2],
      ];
      const { place } = vertexOf(three);
      for (const time of [times[i], ...(place > three[0] && place < three[2] ? [place] : [])])
        if (sign * at(time) > best.height) best = { place: time, height: sign * at(time) };
      continue;
    }
    if (!(height > sign * values[before] && height >= sign * values[after])) continue;
    const [a, c] = [times[before] - (i ? 0 : 1), times[after] + (after ? 0 : 1)];
    const bracket: Bracket = [a, times[i], c, sign * values[before], height, sign * values[after]];
    candidates.push({ bracket, height: vertexOf(bracket).height || height });
    if (height > best.height) best = { place: times[i], height };
  }
  for (const { bracket } of candidates.sort((a, b) => b.height - a.height).slice(0, CANDIDATES)) {
    const peak = peakIn((time) => sign * at(time), bracket, slack);
    if (Number.isNaN(peak.height)) return peak;
    if (peak.height > best.height) best = peak;
  }
  return best;
}

/** Some are not finite if the output is not. */
function measure(first: Series, knots: ArrayLike<number>, tolerance: number): [max: number, min: number, mean: number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of first.values) {
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  const extent = high - low;
  if (!(extent > NOISE * Math.abs(high))) return [high, low, low + extent / 2];
  const { mean, series } = integrate(first, knots, tolerance * extent);
  const extremum = (sign: number, sampled: number): number => {
    const { place, height } = topOf(series, sign, PEAK_SLACK * tolerance * extent);
    const rise = height - sign * sampled;
    if (!(rise > POLE.growth * extent)) return sign * height;
    const piece = pieceAt(knots, place - Math.floor(place));
    const distance = POLE.distance * (knots[piece + 1] - knots[piece]);
    const beside = Math.max(sign * series.at(place - distance), sign * series.at(place + distance));
    return height - beside > POLE.fall * rise ? Number.NaN : sign * height;
  };
  return [extremum(1, high), extremum(-1, low), mean];
}

/** Extrema and averages under their outputs' names. An output that is not finite all the way has `null` for all three. */
export function outputFields(
  { names }: Outputs,
  measures: readonly (readonly [max: number, min: number, mean: number])[],
): Pick<OrbitQuantities, 'auxMax' | 'auxMin' | 'auxMean'> {
  if (names.length === 0) return {};
  const column = (k: number): Record<string, number | null> =>
    byName(names, (i) => (measures[i].every(Number.isFinite) ? measures[i][k] + 0 : null));
  return { auxMax: column(0), auxMin: column(1), auxMean: column(2) };
}

/** `tolerance` is a part of each output's extent. */
export function outputsOver(
  orbit: PiecewiseOrbit,
  outputs: Outputs,
  tolerance: number,
): ReturnType<typeof outputFields> {
  const count = outputs.names.length;
  if (count === 0) return {};
  const { knots, isOpen = false } = orbit;
  const pieces = knots.length - 1;
  const size = pieces * OWN + Number(isOpen);
  const space = new Float64Array((count + 1) * size + count);
  const [times, out] = [space.subarray(count * size, -count), space.subarray(-count)];
  for (let j = 0, i = 0; j < pieces; j++) {
    for (let l = 0; l < OWN + Number(isOpen && j === pieces - 1); l++, i++) {
      times[i] = knots[j] + (knots[j + 1] - knots[j]) * NODES[l];
      outputs.read(orbit.at(j, NODES[l]), out);
      for (let k = 0; k < count; k++) space[k * size + i] = out[k];
    }
  }
  const measures = outputs.names.map((_, k) => {
    const at = (unwrapped: number): number => {
      const time = isOpen ? Math.min(1, Math.max(0, unwrapped)) : unwrapped - Math.floor(unwrapped);
      const j = pieceAt(knots, time);
      outputs.read(orbit.at(j, (time - knots[j]) / (knots[j + 1] - knots[j])), out);
      return out[k];
    };
    return measure({ isOpen, times, values: space.subarray(k * size, (k + 1) * size), at }, knots, tolerance);
  });
  return outputFields(outputs, measures);
}
