// The first point of a curve of special cycles that leaves a `GH`, `ZH` or `HH`.
import { zeroHopfForm } from '@bautin/bifurcations';
import { withLastHeld } from '@bautin/equations';
import {
  cycleOf,
  type SpecialCycle,
  type SpecialCycleType,
  smallCycleAt,
  smallSpecialCycle,
  specialCurveThrough,
} from '@bautin/orbits';
import type { Problem } from '../../options/problem.ts';
import type { Opening, Refusal } from '../../planner/branch-kind.ts';
import { type Emanation, openAtSomeSize } from '../codimension-two.ts';
import { cycleSettings } from '../cycles/records.ts';
import { curveThrough } from '../equilibrium-curves/open.ts';
import { zPart } from '../equilibrium-curves/records.ts';
import { openCurve, pointNear } from '../two-parameters.ts';

export function openBesideHopf(
  name: SpecialCycleType,
  { leaves, omega = 0 }: Emanation,
  problem: Problem,
): Opening<SpecialCycle> | Refusal {
  const { system, ranges } = problem;
  const { expansion } = leaves.point.solution;
  const made = curveThrough(problem, 'HB', expansion.z, expansion.scales.slice(0, system.dimension), omega);
  const onHopf = made && pointNear(made.curve, made.u);
  const settings = cycleSettings(problem);
  return openAtSomeSize(name, leaves, problem, (size) => {
    if (!onHopf?.solution.hopf) return undefined;
    const { hopf, expansion: own } = onHopf.solution;
    const second = own.z[own.z.length - 1];
    const { reach } = (leaves.special.type === 'ZH' && zeroHopfForm(own, omega)) || hopf;
    const small = smallCycleAt(
      { ...hopf, reach, omega, z: own.z.slice(0, -1), scales: own.scales.slice(0, -1) },
      { ...settings, system: withLastHeld(system, second), ranges: ranges.slice(0, 1) },
      size,
    );
    const found = smallSpecialCycle(name, small, second, zPart(system, onHopf.tangent), settings);
    if (!found) return undefined;
    const { u, solution } = found.point;
    const make = (): ReturnType<typeof specialCurveThrough> =>
      specialCurveThrough(name, cycleOf(found.point), { index: 1, value: u[u.length - 1] }, settings, solution.surface);
    return { ...found, open: () => openCurve<SpecialCycle>(problem, make) };
  });
}
