// The search along the free parameter, outward from its rough value, for the simplest connection that shooting finds.
import type { System } from '@bautin/equations';
import type { Computation } from '../planner/computation.ts';
import { bestFirst, type Candidate, isPlain, swingsOf } from './choice.ts';
import { type Ends, movedEnds } from './ends.ts';
import { type Aim, aimOf, blankItinerary, type Gallery, launchOf, Shot, signAt } from './shot.ts';
import { type Guess, type Series, straddle } from './straddle.ts';

/** Neighbouring values differ by this part of their size. Two connections that are closer can hide each other. */
const SPACING = 0.04;
/** The values go from this many times less than the rough one to as many times more, with either sign. */
const REACH = 100;
/** The longest itinerary. One pulse with an undershoot has two peaks, and a few more if its tail rings. */
const DEPTH = 8;
/** Steps of integration for one search, a few seconds' worth; and for a simpler orbit, once one is known. */
const MOST_STEPS = 6e6;
const FURTHER_STEPS = 1.5e6;
/** Bisection leaves this part of an interval, which is about the tolerance of a shot. */
const NARROWED = 1e-7;
/** In chaos the itinerary changes without end. An interval is divided by no more trials than this. */
const MOST_TRIALS = 16;
/** Small peaks of the orbit itself can make both misses read alike, and a miss can be small beside the orbit. So both are tried. */
const SERIES: readonly Series[] = [0.25, 0.04].flatMap((prominence) => [1, -1].map((side) => ({ side, prominence })));

/** The values on one side of the rough one, in order. They are evenly spaced in asinh(value / least). */
function valuesFrom(rough: number, direction: number): number[] {
  const size = Math.abs(rough) || 1;
  const least = size / REACH;
  const values: number[] = [];
  for (let place = Math.asinh(rough / least) + direction * SPACING; ; place += direction * SPACING) {
    const value = least * Math.sinh(place);
    if (Math.abs(value) > REACH * size) return values;
    values.push(value);
  }
}

/** The shot of one series at one value of the free parameter. */
interface Trial {
  readonly aim: Aim;
  readonly signs: readonly number[];
}

interface Station {
  readonly ends: Ends;
  /** One for each series, or none if neither manifold has dimension 1. */
  readonly trials: readonly Trial[];
}

interface Search extends Gallery {
  /** The length of the itineraries that are still of interest. */
  depth: number;
}

function trialOf(search: Search, aim: Aim, { side, prominence }: Series): Trial {
  const z = launchOf(aim, side);
  return { aim, signs: new Shot(search, aim, z, blankItinerary(aim, z, prominence)).signs(search.depth) };
}

function stationAt(search: Search, ends: Ends, like?: Aim): Station {
  const aim = aimOf(ends, like);
  return { ends, trials: aim ? SERIES.map((series) => trialOf(search, aim, series)) : [] };
}

/** Bisects between two trials that differ at place `depth`, until they are `width` apart. */
function narrowed(
  search: Search,
  given: readonly Trial[],
  series: Series,
  depth: number,
  width: number,
): Trial[] | undefined {
  const { system } = search;
  const pair = [...given];
  for (;;) {
    const [a, b] = pair.map(({ aim }) => aim.source.z[system.dimension]);
    if (Math.abs(b - a) <= width) return pair;
    const ends = movedEnds(system, pair[0].aim.ends, system.dimension, (a + b) / 2);
    const aim = ends && aimOf(ends, pair[0].aim);
    if (aim?.sense !== pair[0].aim.sense) return undefined;
    const trial = trialOf(search, aim, series);
    pair[signAt(trial.signs, depth) === signAt(pair[0].signs, depth) ? 0 : 1] = trial;
  }
}

/**
 * The connections between two trials, those with short itineraries first. Each change of itinerary divides the interval,
 * connection or not, since the later signs can agree at its ends and yet differ within.
 */
function* between(search: Search, first: Trial, last: Trial, series: Series): Computation<(Guess & Candidate)[]> {
  const found: (Guess & Candidate)[] = [];
  const [a, b] = [first, last].map(({ aim }) => aim.source.z[search.system.dimension]);
  const trials = [first, last];
  for (let depth = 1; depth <= search.depth; depth++) {
    for (let k = 0; k + 1 < trials.length && trials.length < MOST_TRIALS && search.steps > 0; k++) {
      const sign = signAt(trials[k].signs, depth);
      if (sign === signAt(trials[k + 1].signs, depth)) continue;
      const pair = narrowed(search, trials.slice(k, k + 2), series, depth, NARROWED * Math.abs(b - a));
      if (!pair) continue;
      trials.splice(k + 1, 0, ...pair.filter((trial) => !trials.includes(trial)));
      k = trials.indexOf(pair[0]);
      const guess = yield* straddle(search, { ...series, aims: [pair[0].aim, pair[1].aim], depth, sign });
      if (!guess) continue;
      found.push({
        ...guess,
        swings: swingsOf(guess.states, guess.ends.sizes),
        value: guess.ends.from.z[search.system.dimension],
      });
      // An orbit that is no less simple may have one more peak, in an undershoot.
      search.depth = Math.min(search.depth, depth + 1);
      search.steps = Math.min(search.steps, FURTHER_STEPS);
    }
    if (found.some(isPlain)) break;
  }
  return found;
}

/** What a search found, the best first, and the values of the free parameter between which it looked. */
export interface Findings {
  readonly guesses: readonly Guess[];
  readonly searched: readonly [number, number];
  /** The steps ran out, as they do on a very stiff orbit or in chaos. */
  readonly isCutShort: boolean;
}

export function* shootFrom(system: System, ends: Ends): Computation<Findings> {
  const free = system.dimension;
  const search: Search = { system, steps: MOST_STEPS, depth: DEPTH };
  const rough = ends.from.z[free];
  const first = stationAt(search, ends);
  const fronts = [-1, 1].map((direction) => ({ station: first, values: valuesFrom(rough, direction) }));
  const freeAt = ({ ends: { from } }: Pick<Guess, 'ends'>): number => from.z[free];
  const away = (place: Pick<Guess, 'ends'>): number => Math.abs(freeAt(place) - rough);
  const guesses: (Guess & Candidate)[] = [];
  let nearestPlain = Infinity;
  while (search.steps > 0) {
    const [front] = fronts
      .filter(({ station, values }) => values.length > 0 && away(station) < nearestPlain)
      .sort((a, b) => away(a.station) - away(b.station));
    if (!front) break;
    const inner = front.station;
    const moved = movedEnds(system, inner.ends, free, front.values.shift() as number);
    if (!moved) continue;
    front.station = stationAt(search, moved, inner.trials[0]?.aim);
    for (const [k, trial] of front.station.trials.entries()) {
      if (trial.aim.sense !== inner.trials[k]?.aim.sense) break;
      const found = yield* between(search, inner.trials[k], trial, SERIES[k]);
      guesses.push(...found);
      if (found.some(isPlain)) break;
    }
    nearestPlain = Math.min(...guesses.filter(isPlain).map(away));
    yield;
  }
  return {
    guesses: bestFirst(guesses, rough),
    isCutShort: search.steps <= 0,
    searched: [freeAt(fronts[0].station), freeAt(fronts[1].station)],
  };
}
