// Which of several connections is meant: the simplest, and of those the nearest to the rough value.

/** The swings of a plain pulse, and of the slope of a plain front. */
const PLAIN = 2;
/** A further hump adds twice its height over that of the tallest. One below a quarter of that is a ringing tail. */
const SIMPLER = 0.5;
/** A variable whose range is below this part of its size does not move. */
const STILL = 1e-6;

export interface Candidate {
  readonly swings: number;
  /** Of the free parameter. */
  readonly value: number;
}

/** The total variation over the range, of the variable for which that is greatest. */
export function swingsOf(states: readonly Float64Array[], sizes: Float64Array): number {
  const swings = sizes.map((size, i) => {
    let [low, high, variation] = [states[0][i], states[0][i], 0];
    for (let k = 1; k < states.length; k++) {
      low = Math.min(low, states[k][i]);
      high = Math.max(high, states[k][i]);
      variation += Math.abs(states[k][i] - states[k - 1][i]);
    }
    return high - low > STILL * size ? variation / (high - low) : 0;
  });
  return Math.max(...swings);
}

export function isPlain({ swings }: Candidate): boolean {
  return swings < PLAIN + SIMPLER;
}

export function bestFirst<C extends Candidate>(candidates: readonly C[], rough: number): C[] {
  const fewest = Math.max(PLAIN, Math.min(...candidates.map(({ swings }) => swings)));
  const rank = (each: C): number => (isPlain(each) ? 0 : 1 + Math.floor((each.swings - fewest) / SIMPLER));
  return candidates.toSorted((a, b) => rank(a) - rank(b) || Math.abs(a.value - rough) - Math.abs(b.value - rough));
}
