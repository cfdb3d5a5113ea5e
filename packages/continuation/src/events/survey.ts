// What lies on one step: the zeros of the curve's tests, and the crossings that its changes of stability call for.

import type { Curve, Detection, Event, Point, Spectrum, StabilityRule } from '../curve.ts';
import type { Arc, Station } from '../steps/arc.ts';
import { errorOf, type Located, locateSingular, locateZero } from './locate.ts';
import { type Refined, refineSingular, refineZero } from './refine.ts';
import { pairsCrossedBothWays, unstableCount, withCriticalModes } from './spectrum.ts';

/** A special point on an arc. */
export interface Finding<S> extends Located<S> {
  readonly type: string;
  readonly multiplicity?: number;
  readonly ending?: string;
  readonly crossing?: boolean;
  readonly turning?: string;
  /** Work that is put off until the step is accepted. */
  refine(): Refined<S> | undefined;
}

export interface Survey<S> {
  /** In order along the arc. */
  readonly findings: Finding<S>[];
  /** False if something happens on the arc that the findings do not explain. */
  readonly complete: boolean;
}

/** -1 or 1, or 0 if the test's sign is not to be trusted. */
export function signOf<S>(event: Event<S>, point: Point<S>): number {
  const value = event.test(point);
  return Math.abs(value) > (event.noise?.(point) ?? 0) ? Math.sign(value) : 0;
}

export function changesSign<S>(event: Event<S>, a: Point<S>, b: Point<S>): boolean {
  return signOf(event, a) * signOf(event, b) < 0;
}

/** The point as it is reported: refined if the curve can do that, and with its error. */
export function report<S>(curve: Curve<S>, finding: Finding<S>): { point: Point<S>; detection: Detection<S> } {
  const refined = finding.refine();
  const { point, uncertainty } = refined ?? finding;
  const { type, multiplicity, turning } = finding;
  const error = errorOf((refined ?? curve).weights, point, uncertainty);
  return { point, detection: { type, multiplicity, turning, error, coarse: refined && finding.point } };
}

/** A test that grows toward its change of sign goes through infinity. That of a crossing cannot, however steep it is. */
function isPole<S>(event: Event<S>, left: Station<S>, found: Station<S>, right: Station<S>): boolean {
  const [before, here, after] = [left, found, right].map(({ point }) => Math.abs(event.test(point)));
  return !event.crossing && here > Math.max(before, after);
}

class Surveyor<S> {
  readonly findings: Finding<S>[] = [];
  complete: boolean = true;
  private readonly arc: Arc<S>;
  private readonly curve: Curve<S>;

  constructor(arc: Arc<S>) {
    this.arc = arc;
    this.curve = arc.curve;
  }

  cover(left: Station<S>, right: Station<S>): void {
    const event = this.curve.events.find((each) => each.singular && changesSign(each, left.point, right.point));
    const found = event && locateSingular(this.arc, left, right, event);
    if (!event) {
      this.coverRegular(left, right);
    } else if (!found || event.confirm?.(found.point) === false) {
      this.complete = false;
    } else {
      const [before, after] = [this.countAt(found.before), this.countAt(found.after)];
      const crossed = before && after ? Math.max(before[0] - after[1], after[0] - before[1]) : 0;
      const refine = (): Refined<S> | undefined => refineSingular(this.curve, found, event.test);
      this.findings.push({
        ...found,
        type: event.type,
        ending: event.ending,
        multiplicity: crossed > 1 ? crossed : undefined,
        refine,
      });
      if (found.before.s > left.s) this.coverRegular(left, found.before);
      if (found.after.s < right.s) this.coverRegular(found.after, right);
    }
  }

  private coverRegular(left: Station<S>, right: Station<S>): void {
    const zeros: Finding<S>[] = [];
    for (const event of this.curve.events) {
      if (event.singular || !changesSign(event, left.point, right.point)) continue;
      const found = locateZero(this.arc, left, right, event.test, event.noise);
      if (!found) this.complete = false;
      if (!found || isPole(event, left, found, right) || event.confirm?.(found.point) === false) continue;
      const refine = (): Refined<S> | undefined => refineZero(this.curve, found, event.test);
      const { type, ending, crossing, turning } = event;
      zeros.push({ ...found, type, ending, crossing, turning, refine });
    }
    this.findings.push(...zeros);
    const rule = this.curve.stability;
    if (!rule || !this.complete) return;
    const stations = zeros.length > 0 ? [left, ...zeros.sort((p, q) => p.s - q.s), right] : [left, right];
    for (let i = 1; i < stations.length; i++) this.explainStability(rule, stations[i - 1], stations[i]);
  }

  private spectrumAt(station: Station<S>): Spectrum | undefined {
    const spectrum = this.curve.stability?.spectrum(station.point.solution);
    return spectrum && 'crossing' in station && station.crossing ? withCriticalModes(spectrum) : spectrum;
  }

  private countAt(station: Station<S>): [number, number] | undefined {
    const spectrum = this.spectrumAt(station);
    return spectrum && unstableCount(spectrum);
  }

  /**
   * Single real modes cross at the zeros of the tests. Any further change in the number of growing modes is made by
   * two or more together, at a zero of the k-th largest real part. A neutral saddle changes no count, so it is never seen.
   */
  private explainStability(rule: StabilityRule<S>, left: Station<S>, right: Station<S>): void {
    const a = this.spectrumAt(left);
    const b = this.spectrumAt(right);
    if (!a || !b) return;
    if (pairsCrossedBothWays(rule, a, b)) this.complete = false;
    const countA = unstableCount(a);
    const countB = unstableCount(b);
    const rank = Math.min(countA[1], countB[1]);
    if (rank >= Math.max(countA[0], countB[0])) return;
    const finding = this.locateCrossing(rule, left, right, rank);
    if (!finding) {
      this.complete = false;
      return;
    }
    this.findings.push(finding);
    this.explainStability(rule, left, finding);
    this.explainStability(rule, finding, right);
  }

  private locateCrossing(
    rule: StabilityRule<S>,
    left: Station<S>,
    right: Station<S>,
    rank: number,
  ): Finding<S> | undefined {
    const test = ({ solution }: Point<S>): number => rule.spectrum(solution)?.modes[rank].re ?? Number.NaN;
    const noise = ({ solution }: Point<S>): number => rule.spectrum(solution)?.noise[rank] ?? 0;
    const found = locateZero(this.arc, left, right, test, noise);
    const spectrum = found && rule.spectrum(found.point.solution);
    if (!found || !spectrum) return undefined;
    // A real part that jumps across the axis, as at a corner of the model, is no crossing.
    const span = Math.abs(test(left.point) - test(right.point));
    if (Math.abs(test(found.point)) > Math.max(1e-3 * span, noise(found.point))) return undefined;
    // A stand-in for modes that were not computed.
    if (Number.isNaN(spectrum.noise[rank])) return undefined;
    const own = spectrum.modes[rank];
    const critical = spectrum.modes.filter(
      ({ re }, i) => Math.abs(re - own.re) <= Math.max(1e-7 * span, spectrum.noise[i]),
    );
    const count = rule.isPair(own) ? critical.filter(rule.isPair).length / 2 : critical.length;
    if (!rule.isPair(own) && count === 1) return undefined;
    const refine = (): Refined<S> | undefined => refineZero(this.curve, found, test);
    return { ...found, type: rule.crossing(own), crossing: true, multiplicity: count > 1 ? count : undefined, refine };
  }
}

export function survey<S>(arc: Arc<S>, last: Station<S>): Survey<S> {
  const surveyor = new Surveyor(arc);
  surveyor.cover(arc.first, last);
  return { findings: surveyor.findings.sort((p, q) => p.s - q.s), complete: surveyor.complete };
}
