// The four kinds of curve of special cycles, and their start.
import { type Coordinate, type Event, type Point, turningEvents } from '@bautin/continuation';
import { resized, unitVector } from '@bautin/linalg';
import { type CycleSettings, creepsToEdge, hasEscaped } from '../cycles/cycle-branch.ts';
import type { Cycle } from '../cycles/cycle-curve.ts';
import { saddleNear, standstill } from '../cycles/infinite-period.ts';
import { loopSingularity, multiplierSingularity, saddleOfLoop } from './singularities.ts';
import { type SpecialCycle, SpecialCycleCurve, type SpecialKind, withAngles } from './special-cycle-curve.ts';

export type SpecialCycleType = 'LPC' | 'PD' | 'NS' | 'HOM';

/** A curve ends this near, along it, to where its cycles vanish. The parameters are then within about the square of it. */
const NEAR_REST = 5e-3;
/** A homoclinic curve ends where the saddle's slowest rate has fallen to this part of the largest it has had. */
const FADED = 0.02;
/** Toward a Bogdanov-Takens point both rates fall, as the root of the distance, and the loop shrinks as their square. */
const BOTH_FADED = 0.08;
const SHALLOWEST = 14;
const LONGEST_PERIOD = 1000;
/** Beside a saddle, the multiplier is lost in rounding once the cycle passes this near or the tangent is this uncertain. */
const CLOSEST = 1e-7;
const MOST_BLUR = 1e-3;

function slopeOf({ tangent, solution: { cycle } }: Point<SpecialCycle>, index: number): number {
  return tangent[tangent.length + index] / cycle.curve.scales[cycle.curve.scales.length + index];
}

/** Along a canard the parameters stand still, to within the error of the mesh. */
function slopeNoise({ solution: { cycle, blur } }: Point<SpecialCycle>): number {
  const { tolerance, system } = cycle.curve.family;
  return Math.max(3e-6, 3 * tolerance, 3 * blur, 10 * Math.sqrt(system.derivativeError[0]));
}

function turns(parameters: readonly Coordinate[]): Event<SpecialCycle>[] {
  return turningEvents(parameters, slopeOf, slopeNoise);
}

const cusp: Event<SpecialCycle> = {
  type: 'CPC',
  watch: true,
  test: (point) => slopeOf(point, -2) * point.solution.heading[0] + slopeOf(point, -1) * point.solution.heading[1],
  noise: slopeNoise,
};

/** At the angles 0 and π the equations are those of a fold or a doubling too, whose curve crosses there. */
const resonances: Event<SpecialCycle>[] = [
  { type: 'R1', test: ({ u }) => u[0], singular: true, ending: 'resonance' },
  ...[2, 3, 4].map((order) => ({
    type: `R${order}`,
    test: ({ u }: Point<SpecialCycle>) => u[0] - (2 * Math.PI) / order,
    ...(order === 2 && { singular: true, ending: 'resonance' }),
  })),
];

function commonEnd(point: Point<Cycle>): string | undefined {
  const { curve } = point.solution;
  if (creepsToEdge(point)) return 'range';
  if (hasEscaped(point)) return 'unbounded';
  return Math.exp(point.u[curve.mesh.periodAt]) > LONGEST_PERIOD * curve.family.firstPeriod
    ? 'period-limit'
    : undefined;
}

function multiplierKind(events: readonly Event<SpecialCycle>[], atRest: string, fixed?: number): SpecialKind {
  return {
    angles: fixed === undefined ? 1 : 0,

    events: (parameters) => [...events, ...turns(parameters)],
    singularity: (cycles, u, angle) => multiplierSingularity(cycles, u, angle, fixed),
    end: (point, blur) => {
      const { curve } = point.solution;
      if (curve.distanceToRest(point) < NEAR_REST) return atRest;
      const slow = point.tangent[curve.mesh.periodAt] > 0 ? standstill(curve, point.u, 0.1) : undefined;
      if (slow && saddleNear(curve, slow, blur > MOST_BLUR ? 1e-2 : CLOSEST)) return 'HOM';
      return blur > 1 ? 'failed' : commonEnd(point);
    },
  };
}

function loopKind(): SpecialKind {
  let fastest = 0;
  return {
    angles: 0,

    events: turns,
    singularity: (cycles, u, _, heading) => loopSingularity(cycles, u, heading),
    // Squared, so that no step reaches the place where a rate is 0 and the saddle is gone.
    margins: (cycles, u) => {
      const saddle = saddleOfLoop(cycles, u);
      return [saddle ? (saddle.unstable.re * saddle.stable.re) ** 2 : Number.NaN];
    },
    end: (point) => {
      const saddle = saddleOfLoop(point.solution.curve, point.u);
      if (!saddle) return 'failed';
      const [slower, faster] = [saddle.unstable.re, -saddle.stable.re].sort((a, b) => a - b);
      fastest = Math.max(fastest, slower);
      if (faster < 3 * slower && slower < BOTH_FADED * fastest) return 'BT';
      // If the period cannot keep up with a fading rate, the cycle no longer stands for a loop.
      const lags = slower < 0.2 * fastest && slower * Math.exp(point.u[point.solution.mesh.periodAt]) < SHALLOWEST;
      if (slower > FADED * fastest && !lags) return commonEnd(point);
      return faster < 10 * slower ? 'BT' : 'saddle-node';
    },
  };
}

const KINDS: Readonly<Record<SpecialCycleType, () => SpecialKind>> = {
  LPC: () => multiplierKind([cusp], 'GH', 0),
  PD: () => multiplierKind([], 'hopf', Math.PI),
  NS: () => multiplierKind(resonances, 'hopf'),
  HOM: loopKind,
};

/** The curve through a special cycle of a diagram, which was made with the second parameter at `second`. */
export function specialCurveThrough(
  type: SpecialCycleType,
  { u, tangent, solution }: Point<Cycle>,
  second: number,
  settings: CycleSettings,
): { curve: SpecialCycleCurve; u: Float64Array } {
  const kind = KINDS[type]();
  const reference = resized(u, u.length + 1).with(-1, second);
  const firstPeriod = Math.exp(u[solution.mesh.periodAt]);
  const family = {
    ...solution.curve.family,
    ...settings,
    firstStep: 0.02,
    firstPeriod,
    resolvesRates: type !== 'HOM',
    stepLimit: () => Infinity,
  };
  const cycles = solution.curve.offshoot(family, solution.mesh, reference);
  const pairs = (solution.spectrum?.modes ?? []).filter(({ im }) => im > 0 && im < Math.PI);
  const start = withAngles(
    Float64Array.of(pairs.sort((a, b) => Math.abs(a.re) - Math.abs(b.re))[0]?.im ?? 0),
    kind.angles,
    reference,
  );
  const surface = [resized(tangent, reference.length), unitVector(reference.length, u.length)];
  return { curve: new SpecialCycleCurve(kind, cycles, start, surface), u: start };
}
