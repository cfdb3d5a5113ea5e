// Curves of folds of cycles, doublings, torus points and homoclinic loops, as branches of a result.
import type { Detection, Point, Step } from '@bautin/continuation';
import {
  type Cycle,
  cycleOf,
  profileOf,
  type SpecialCycle,
  type SpecialCycleCurve,
  saddleOfLoop,
  specialCurveThrough,
} from '@bautin/orbits';
import type { CycleCurveKind, CycleCurvePoint, EndReason } from '@bautin/results';
import { type AnyPoint, type Atlas, type Origin, seedOnCurve } from './curve-atlas.ts';
import { endPointNear } from './curve-seeds.ts';
import { cyclePlace, cyclePoint, cycleSettings, saddleRecord, specialCycle } from './cycle-records.ts';
import { cycleFence } from './fences.ts';
import { named, stateOf } from './naming.ts';
import type { Found, Stop, Unplaced, Visit } from './seed.ts';

const NEAREST = 'The last point is the nearest to it that can be resolved.';

function visit(atlas: Atlas, kind: CycleCurveKind, step: Step<SpecialCycle>): Visit<AnyPoint> {
  const { problem } = atlas;
  const cycle = cycleOf(step.point);
  const profile = profileOf(cycle);
  const saddle = kind === 'HOM' ? saddleOfLoop(cycle.solution.curve, cycle.u) : undefined;
  const ofLoop = saddle && { state: stateOf(problem.system, saddle.z), saddle: saddleRecord(saddle) };
  const point: CycleCurvePoint = { ...cyclePoint(problem, cycle, profile), ...ofLoop };
  const foundOf = (detection: Detection<SpecialCycle>): Found<AnyPoint> => {
    const own = {
      ...detection,
      error: detection.error.subarray(-cycle.u.length),
      coarse: detection.coarse && cycleOf(detection.coarse),
    };
    return { special: { ...specialCycle(problem, cycle, profile, own), ...ofLoop } };
  };
  return {
    point,
    found: atlas.sift(kind, step.detections, () => cyclePlace(kind, point, problem, cycle)).map(foundOf),
  };
}

/** The Bautin or Bogdanov-Takens point that the last cycle of a curve is about to shrink into. */
function pointAtEnd(atlas: Atlas, type: 'GH' | 'BT', { u, solution }: Point<Cycle>): Found<AnyPoint> | undefined {
  const { scales } = solution.curve;
  const centre = solution.mesh.mean(u);
  const sizes = centre.map((value, i) => Math.max(Math.abs(value), 4 * scales[i]));
  const found = endPointNear(atlas, type, Float64Array.of(...centre, ...u.subarray(-2)), sizes);
  const near = (value: number, k: number): boolean =>
    Math.abs(value - u[u.length - 2 + k]) < (type === 'GH' ? 1e-3 : 2e-2) * scales[centre.length + k];
  return found && Object.values(found.special.parameters).every(near) ? found : undefined;
}

function stop(atlas: Atlas, kind: CycleCurveKind, reason: string, last: Point<SpecialCycle>): Stop<AnyPoint> {
  // Rounding can stop a curve of folds just before its cycles count as vanished.
  const type = reason === 'failed' && kind === 'LPC' ? 'GH' : reason;
  const found = type === 'GH' || type === 'BT' ? pointAtEnd(atlas, type, cycleOf(last)) : undefined;
  if (found) return { reason: type as EndReason, found };
  const plain = (reason === 'GH' ? 'hopf' : reason) as EndReason;
  return { reason: plain, detail: ['BT', 'saddle-node', 'hopf', 'HOM'].includes(plain) ? NEAREST : undefined };
}

/** A special cycle of the diagram at the second parameter `home`, as the origin of its curve. */
export function cycleOrigin(atlas: Atlas, home: number, special: Unplaced, cycle: Point<Cycle>): Origin {
  const { problem } = atlas;
  const kind = special.type as CycleCurveKind;
  const parameters = named(problem.names, [...Object.values(special.parameters), home]);
  const recipe = {
    begin: () => specialCurveThrough(kind, cycle, home, cycleSettings(problem)),
    allows: () => true,
    closing: () => [-1, -2],
    fence: cycleFence(problem, cycleOf),
    visit: (_: SpecialCycleCurve, step: Step<SpecialCycle>) => visit(atlas, kind, step),
    stop: (reason: string, last: Point<SpecialCycle>) => stop(atlas, kind, reason, last),
  };
  return {
    kind,
    parameters,
    place: cyclePlace(kind, { ...special, parameters }, problem, cycle),
    seed: () => (special.multiplicity ? undefined : seedOnCurve<SpecialCycle, SpecialCycleCurve>(atlas, kind, recipe)),
  };
}
