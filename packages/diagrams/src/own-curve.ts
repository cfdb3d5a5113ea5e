// Any curve F(u) = 0 that a user gives as a function.
import {
  type Bound,
  type Coordinate,
  correct,
  DenseCurve,
  type Event,
  follow,
  normalTo,
  noWork,
  nullDirection,
  Scales,
  slackAt,
  trailingCoordinates,
  unlessFailed,
} from '@bautin/continuation';
import { buildSystem, defineModel, InputError, named, type System } from '@bautin/equations';
import { rescale } from '@bautin/linalg';
import { checkOptions } from '@bautin/options';
import type { EndReason } from '@bautin/results';
import { endAt } from '@bautin/results';
import { OWN_CURVE_OPTIONS, type OwnCurve } from './options/own-curve.ts';
import { boxOf } from './options/ranges.ts';

export interface CurveStep<U extends string = string> {
  u: Record<U, number>;
  /** The direction of travel, of no particular length. */
  tangent: Record<U, number>;
  /** The names of the events that happen here. */
  special: string[];
}

export type CurveSteps<U extends string = string> = Generator<
  CurveStep<U>,
  { reason: EndReason; message: string },
  void
>;

class FunctionCurve extends DenseCurve<true> {
  override readonly events: readonly Event<true>[];
  private readonly system: System;
  readonly parameters: readonly Coordinate[];

  constructor(system: System, scales: Scales, events: OwnCurve['events']) {
    super(scales, noWork());
    this.system = system;
    this.parameters = trailingCoordinates(system.names.slice(system.dimension));
    this.events = Object.entries(events ?? {}).map(([type, test]) => ({
      type,
      watch: true,
      test: ({ u, tangent }) => test(named(system.names, u), named(system.names, tangent)),
    }));
  }

  residual(u: Float64Array, out: Float64Array): void {
    this.system.rhs(u, out);
  }

  protected differentiate(u: Float64Array, out: Float64Array, jacobian: Float64Array): void {
    this.system.setScales(this.scales.values);
    this.system.linearise(u, out, jacobian);
  }

  describe(): true {
    return true;
  }
}

/** The equations as a model whose parameter is the last unknown, which gives them numerical derivatives. */
function systemOf({ start = {}, equations }: Partial<OwnCurve>): System {
  const entries = Object.entries(start);
  if (!equations || entries.length < 2 || equations(start)?.length !== entries.length - 1) {
    throw new InputError(
      'A curve needs a "start" with two or more unknowns, and a function "equations" that returns one value fewer.',
    );
  }
  const variables = Object.fromEntries(entries.slice(0, -1));
  const model = defineModel({
    name: 'curve',
    variables,
    parameters: Object.fromEntries(entries.slice(-1)),
    rhs: (state, parameters) => named(Object.keys(variables), equations({ ...state, ...parameters })),
  });
  return buildSystem(model, Object.keys(model.parameters));
}

/** Follows the curve on which `equations` are 0, one point at a time. The iterator's return value says why it ended. */
export function followCurve<U extends string>(definition: OwnCurve<U>): CurveSteps<U> {
  const own = checkOptions(OWN_CURVE_OPTIONS, definition);
  const system = systemOf(own);
  const { names, start } = system;
  const sizes = start.map(Math.abs);
  const bounds = boxOf(own.bounds ?? {}, names, 'unknown').flatMap((range, index) => {
    if (!Number.isFinite(range[0])) return [];
    sizes[index] = (range[1] - range[0]) / 4;
    return range.map(
      (value, end): Bound => ({ index, value, slack: slackAt(range, value), outside: end ? 1 : -1, reason: 'range' }),
    );
  });
  const curve = new FunctionCurve(
    system,
    new Scales(
      sizes.map((size) => size || 1),
      [],
      start,
    ),
    own.events,
  );
  system.setScales(curve.scales.values);
  const along = nullDirection(system, start, curve.scales.values);
  const sign =
    own.direction * Math.sign(along?.findLast((entry, i) => Math.abs(entry) > 1e-8 * curve.scales.values[i]) ?? 1);
  const first = along && unlessFailed(correct(curve, start.slice(), normalTo(curve, rescale(along, sign)), Infinity));
  if (!first) throw new InputError('No regular point of the curve was found near "start".');
  const walk = follow(curve, first, {
    bounds,
    levels: [],
    maxSteps: own.maxSteps,
    mayClose: true,
  });
  return (function* (): CurveSteps {
    let step: CurveStep = { u: named(names, first.u), tangent: named(names, first.tangent), special: [] };
    while (true) {
      yield step;
      const next = walk.next();
      if (next.done) return endAt(next.value.reason as EndReason, step.u);
      const { point, detections } = next.value;
      step = {
        u: named(names, point.u),
        tangent: named(names, point.tangent),
        special: detections.map(({ type }) => type),
      };
    }
  })() as CurveSteps<U>;
}
