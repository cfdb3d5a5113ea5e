import { type Equilibrium, jumpsAfter, POLE } from '@bautin/continuation';
import { fullState } from '@bautin/equations';
import type { EquilibriumPoint } from '@bautin/results';
import type { BranchKind } from '../../planner/branch-kind.ts';
import { cyclesFrom, type EquilibriumOrigin, equilibriaFrom } from '../origins.ts';
import { watchForCancellation } from './cancellation.ts';
import { openEquilibria } from './open.ts';
import { describeEquilibrium, equilibriumFingerprint, equilibriumPoint } from './records.ts';

const UNSEEN_MODES =
  'At some points the growing modes were too many or too close together to be found, so Hopf points there would be missed.';

export const equilibria: BranchKind<EquilibriumOrigin, Equilibrium, EquilibriumPoint> = {
  name: 'equilibrium',
  junctions: { HB: 1, BP: 2 },
  open: openEquilibria,
  record: equilibriumPoint,
  describe: describeEquilibrium,
  identify: ({ u, tangent, solution }, { system }, detection) =>
    equilibriumFingerprint(system, u, solution.scales, detection?.error, tangent),
  scales: ({ solution }) => solution.scales,
  extent: ({ u }, { system }) => {
    const state = fullState(system, u);
    return { min: state, max: state };
  },
  offspring: (site) => {
    if (site.special.type === 'HB') return [cyclesFrom({ from: 'HB', site })];
    return site.special.type === 'BP' ? [equilibriaFrom({ from: 'BP', site })] : [];
  },
  monitor: (problem) => {
    const watch = watchForCancellation(problem);
    return {
      see: ({ point, neutral }) => {
        const { spectrum } = point.solution;
        if (!neutral) watch(spectrum);
        if (spectrum.rest === Infinity) problem.warnings.add(UNSEEN_MODES);
        return undefined;
      },
    };
  },
  conclude: ({ reason, failure }, last, _, { system }) =>
    reason === 'failed' && failure !== POLE && jumpsAfter(system, last) ? { reason: 'jump' } : undefined,
};
