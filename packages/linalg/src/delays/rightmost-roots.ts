// The rightmost roots of det Δ. Those of the last matrix are polished; the argument principle counts how many lie to the
// right of a line a little left of the axis; and Newton's method looks for any that are missing, from that line.
import { eigenvalues } from '../eigen.ts';
import type { Complex } from '../hessenberg-qr.ts';
import { CharacteristicMatrix } from './characteristic.ts';
import { type Count, RootCounter } from './count.ts';
import { deflatedSlope, type Root, rootFrom } from './polish.ts';

export interface CharacteristicRoots {
  /** By falling real part; of a pair, the one above the axis first. */
  readonly roots: readonly Root[];
  /** No other root lies to the right of this, which is negative. Infinity if that could not be shown. */
  readonly rest: number;
}

/** The decaying roots, real ones or pairs, that are wanted so that a crossing is foreseen; and those carried beyond them. */
const WANTED = 3;
const SPARE = 3;
/** In units: the line goes no further left than this, unless no root lies there. Roots multiply as exp(depth). */
const DEPTH = 3;
/** Beyond this depth, the squares of the terms overflow. */
const MOST_DEPTH = 300;
/** The depth of the line that stands for the axis, on which a root often lies. */
const AT_AXIS = 1e-7;
/** Real parts within this part of their size are equal by symmetry, and the line does not pass between them. */
const TOGETHER = 1e-6;
/** A line that leaves more unknown decaying roots than this to its right, besides one for each variable, is moved. */
const MOST_NEW = 16;
const MOST_LINES = 14;
/** The most roots that are found. The work of dividing them out grows as the square. */
const MOST_ROOTS = 500;
/** The samples that a count may take, for each root that is expected. */
const SAMPLES_PER_ROOT = 40;
/** Starts that may fail, in one search. */
const MOST_FAILURES = 40;
/** In units: how far to the right of the line Newton's method starts, in turn. */
const SHIFTS: readonly number[] = [0, 1, 3];

function countRightOf(roots: readonly Complex[], line: number): number {
  return roots.reduce((count, { re, im }) => count + (re > line ? (im === 0 ? 1 : 2) : 0), 0);
}

function byFallingRealPart(a: Complex, b: Complex): number {
  return b.re - a.re || b.im - a.im;
}

/** The search for one matrix, none of whose lags is negative. */
class Search {
  readonly found: Root[] = [];
  private readonly matrix: CharacteristicMatrix;
  private readonly counter: RootCounter;
  /** The roots for no delay and for an infinite one, above the axis. */
  private limits: Complex[] | undefined;

  constructor(matrix: CharacteristicMatrix, starts: readonly Complex[]) {
    this.matrix = matrix;
    this.counter = new RootCounter(matrix);
    for (const start of starts.length > 0 ? starts : this.limitingRoots()) this.tryFrom(start);
  }

  /** A line to the right of which every root has been found, or infinity. */
  complete(): number {
    const { matrix, counter, found } = this;
    const { n, unit } = matrix;
    let [line, deep, shallow, proven] = [this.firstLine(), -Infinity, 0, Infinity];
    let hasAxis = false;
    for (let tries = 0; tries < MOST_LINES; tries++) {
      const known = countRightOf(found, line);
      const count = counter.rightOf(line, SAMPLES_PER_ROOT * (known + n + MOST_NEW));
      if (count && count.roots <= known + n + MOST_NEW && this.findAll(line, count)) {
        proven = shallow = line;
        if (count.roots > 0 || line <= -MOST_DEPTH * unit) break;
      } else if (proven === Infinity && !hasAxis) {
        hasAxis = true;
        const growing = counter.rightOf(-AT_AXIS * unit, SAMPLES_PER_ROOT * MOST_ROOTS);
        if (!growing || growing.roots > MOST_ROOTS || !this.findAll(-AT_AXIS * unit, growing)) break;
        proven = -AT_AXIS * unit;
        deep = line;
      } else deep = line;
      const preferred = this.firstLine();
      const between = deep === -Infinity ? Math.max(2 * line, -MOST_DEPTH * unit) : (deep + shallow) / 2;
      line = preferred > deep && preferred < shallow ? preferred : between;
    }
    // Roots that cannot be counted off lie in chains, a turn of the delayed terms apart, and one that grows settles stability.
    if (proven === Infinity || found.length === 0)
      for (let k = 0; k < WANTED; k++) this.tryFrom({ re: 0, im: (k + 0.5) * Math.PI * unit });
    return proven;
  }

  /** In a gap after the wanted roots. */
  private firstLine(): number {
    const { unit } = this.matrix;
    const parts = this.found.map(({ re }) => re).sort((a, b) => b - a);
    const decaying = parts.filter((re, k) => re < -AT_AXIS * unit && !(re > parts[k - 1] * (1 + TOGETHER)));
    const after = (k: number): number =>
      Math.max((decaying[k] + (decaying[k + 1] ?? -Infinity)) / 2, decaying[k] - unit);
    if (parts[0] < -DEPTH * unit) return Math.max(after(0), -MOST_DEPTH * unit);
    return Math.max(decaying.length >= WANTED ? after(WANTED - 1) : -Infinity, -DEPTH * unit);
  }

  private limitingRoots(): Complex[] {
    const { matrix, counter } = this;
    this.limits ??= [...(eigenvalues(matrix.withoutDelays(), matrix.n)?.values ?? []), ...(counter.poles ?? [])]
      .filter(({ im }) => im >= 0)
      // Far to the left the delayed terms outweigh all others, and Newton's method gains one unit in a step.
      .map(({ re, im }) => ({ re: Math.max(re, -DEPTH * matrix.unit), im }));
    return this.limits;
  }

  private tryFrom(start: Complex): Root | undefined {
    const root = rootFrom(this.matrix, start, this.found);
    if (root) this.found.push(root);
    return root;
  }

  /** A root to the right of a sample makes the real part of the slope there negative, so the least is tried first. */
  private findAll(line: number, { roots, samples }: Count): boolean {
    const { found } = this;
    const missing = (): number => roots - countRightOf(found, line);
    for (const shift of SHIFTS) {
      if (missing() <= 0) break;
      let starts = samples.map((sample) => ({ at: sample.at, slope: deflatedSlope(sample, found) }));
      for (let failures = 0; missing() > 0 && starts.length > 0 && failures < MOST_FAILURES / SHIFTS.length; ) {
        const best = starts.reduce((a, b) => (b.slope.re < a.slope.re ? b : a));
        const root = this.tryFrom({ re: line + shift * this.matrix.unit, im: best.at.im });
        if (root) starts = starts.map((start) => ({ at: start.at, slope: deflatedSlope(start, [root]) }));
        if (root && root.re > line) continue;
        starts = starts.filter(({ at }) => at !== best.at);
        failures++;
      }
      if (shift === 0) for (const start of this.limitingRoots()) if (missing() > 0) this.tryFrom(start);
    }
    return missing() === 0;
  }
}

/** For the matrices along one curve. */
export class RootSearch {
  private carried: readonly Root[] = [];

  /**
   * A negative lag has roots without end to the right. It is met only just beyond the end of a range, and there the
   * roots are those that a lag of 0 has, moved on.
   */
  find(matrix: CharacteristicMatrix): CharacteristicRoots {
    if (matrix.terms.every(({ lag }) => lag > 0)) return withConjugates(this.search(matrix));
    const terms = matrix.terms.map((term) => ({ ...term, lag: Math.max(0, term.lag) }));
    const { roots, rest } = this.search(new CharacteristicMatrix(matrix.present, terms));
    const moved: Root[] = [];
    for (const root of roots) moved.push(rootFrom(matrix, root, moved) ?? root);
    return withConjugates({ roots: moved, rest });
  }

  private search(matrix: CharacteristicMatrix): CharacteristicRoots {
    let search = new Search(matrix, this.carried);
    let rest = search.complete();
    if (rest === Infinity && this.carried.length > 0) {
      search = new Search(matrix, []);
      rest = search.complete();
    }
    const found = search.found.sort(byFallingRealPart);
    // Where roots are too many or too close in real part to be counted off, one still shows the rate.
    const count = Math.max(1, found.filter(({ re }) => re > (rest === Infinity ? 0 : rest)).length);
    this.carried = rest === Infinity ? [] : found.slice(0, count + SPARE);
    return { roots: found.slice(0, count), rest };
  }
}

function withConjugates({ roots, rest }: CharacteristicRoots): CharacteristicRoots {
  const all = roots.flatMap((root) => (root.im === 0 ? [root] : [root, { ...root, im: -root.im }]));
  return { roots: all.sort(byFallingRealPart), rest };
}
