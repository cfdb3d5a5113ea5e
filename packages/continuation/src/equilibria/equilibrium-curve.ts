import type { System } from '@bautin/equations';
import { type BorderedSystem, combine, copyOf, maxAbs, zeros } from '@bautin/linalg';
import type { Adaptation, Lengths, Point, Spectrum, Work } from '../curve.ts';
import { type Coordinate, trailingCoordinates } from '../curve.ts';
import { type Failure, POLE } from '../failure.ts';
import { jacobiansOf } from '../jacobians/choice.ts';
import type { Jacobians, SpectrumReader } from '../jacobians/jacobians.ts';
import { sensitivityAt } from '../scales/rates.ts';
import { CLOSE_LENGTHS, ScaledCurve } from '../scales/scaled-curve.ts';
import type { Scales } from '../scales/scales.ts';
import { isAtPole } from './residual.ts';

/** exp of this is within the range of numbers, with room for further factors. */
const LARGEST_LOG = 600;
/** Two steps along the tangent, a decade apart. Where f is smooth it grows a hundredfold from one to the other. */
const JUMP_STEPS = [1e-6, 1e-5];
/** At a jump, f after the shorter step is at least this part of f after the longer, */
const JUMP_RATIO = 0.8;
/** and this many times the rounding error of the rates. */
const JUMP_ABOVE_NOISE = 1e3;
/** A variable matters at its size if a rate changes when it is doubled, or falls to a tenth. */
const TRIAL_MOVES = [1, -0.9];
/** An eigenvalue within this many times its error of 0 magnifies rounding into detail, which no smaller scale resolves. */
const CLEAR_OF_SINGULAR = 1e6;
/** Each variable that may be narrowed costs two sets of eigenvalues. A few suffice to show a fold in the metric. */
const MOST_NARROWED = 6;

/** The arithmetic of a factorisation with its share of eigenvalues, by the entries of the Jacobian. Fitted to timings. */
const COST = { fixed: 2e3, perEntry: 200, perProduct: 4 };

export function factorisationCost(entries: number): number {
  return COST.fixed + entries * (COST.perEntry + COST.perProduct * Math.sqrt(entries));
}

export interface Equilibrium {
  readonly spectrum: Spectrum;
  /** The determinant of df/dz bordered by the tangent, up to a positive factor. */
  readonly borderedDeterminant: number;
  /** The scales of z here. */
  readonly scales: Float64Array;
}

/** The curve f(x, p) = 0, with u = z. */
export class EquilibriumCurve extends ScaledCurve<Equilibrium> {
  readonly system: System;
  readonly parameters: readonly Coordinate[];
  override lengths: Lengths;
  private readonly jacobians: Jacobians;
  private readonly bordered: BorderedSystem;
  private readonly spectrumFrom: SpectrumReader;
  private readonly f: Float64Array;
  private readonly entries: Float64Array;
  /** Determinants are given relative to the first, which keeps them within the range of numbers. */
  private logReference: number | undefined;

  constructor(system: System, scales: Scales, work: Work) {
    super(scales, work);
    this.system = system;
    this.parameters = trailingCoordinates(system.names.slice(system.dimension));
    this.jacobians = jacobiansOf(system);
    const { layout, lengths, spectra } = this.jacobians;
    this.lengths = { ...CLOSE_LENGTHS, ...lengths };
    this.bordered = layout.bordered(1);
    this.spectrumFrom = spectra();
    this.f = zeros(system.dimension);
    this.entries = zeros(layout.columns.length);
    system.setScales(scales.values);
  }

  residual(u: Float64Array, out: Float64Array): void {
    this.system.rhs(u, out);
  }

  linearise(u: Float64Array, border: Float64Array, out: Float64Array): boolean {
    this.work.arithmetic += factorisationCost(this.entries.length);
    this.jacobians.linearise(u, out, this.entries);
    return this.bordered.factor(this.entries, [border], this.scales.values);
  }

  solve(x: Float64Array): void {
    this.bordered.solve(x);
  }

  describe(u: Float64Array): Equilibrium | Failure | undefined {
    if (isAtPole(this.system, u, this.scales.sizes())) return POLE;
    this.jacobians.linearise(u, this.f, this.entries);
    const scales = copyOf(this.scales.values);
    const spectrum = this.spectrumFrom(this.entries, scales, u, this.work);
    const { sign, log } = this.bordered.regularity();
    if (sign !== 0) this.logReference ??= log;
    const relative = Math.max(-LARGEST_LOG, Math.min(LARGEST_LOG, log - (this.logReference ?? 0)));
    return spectrum && { spectrum, scales, borderedDeterminant: sign * Math.exp(relative) };
  }

  override stepLimit(point: Point<Equilibrium>): number {
    const { u, tangent, solution } = point;
    return Math.min(
      this.jacobians.slowsNearZero ? super.stepLimit(point) : this.rangeLimit(tangent),
      this.jacobians.stepLimit?.(u, tangent, solution.scales, solution.spectrum) ?? Infinity,
    );
  }

  override adapt(point: Point<Equilibrium>): Adaptation<Equilibrium> {
    const adaptation = super.adapt(point);
    this.system.setScales(this.scales.values);
    return adaptation;
  }

  /** A variable that merely dies away has detail at every size, so it must also matter to the rates at its present one. */
  narrow(point: Point<Equilibrium>, sizes: Float64Array): Adaptation<Equilibrium> | undefined {
    const { system, scales } = this;
    const { modes, noise } = point.solution.spectrum;
    if (modes.some(({ re, im }, k) => Math.hypot(re, im) < CLEAR_OF_SINGULAR * noise[k])) return undefined;
    const small = [...sizes.keys()].filter((i) => scales.canNarrow(i, sizes[i]));
    const variables = small.filter((i) => i < system.dimension).slice(0, MOST_NARROWED);
    const sensitivity = variables.length > 0 ? sensitivityAt(system, point.u, scales.ranges) : undefined;
    const narrowed = [
      ...variables.filter((i) => TRIAL_MOVES.some((part) => sensitivity?.alters(i, part * (point.u[i] || sizes[i])))),
      ...small.filter((i) => i >= system.dimension),
    ];
    for (const i of narrowed) scales.narrow(i, sizes[i]);
    return narrowed.length > 0 ? this.adapt(point) : undefined;
  }
}

/** Whether f is discontinuous just ahead: it is as large after a very short step as after a longer one. */
export function jumpsAfter(system: System, { u, tangent, solution }: Point<Equilibrium>): boolean {
  const f = zeros(system.dimension);
  const [near, far] = JUMP_STEPS.map((step) => {
    system.rhs(combine(u, step, tangent), f);
    return maxAbs(f.map((rate, i) => rate / solution.scales[i]));
  });
  return near > JUMP_RATIO * far && near > JUMP_ABOVE_NOISE * (solution.spectrum.noise[0] ?? 0);
}
