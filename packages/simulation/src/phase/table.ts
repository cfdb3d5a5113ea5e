import { MODEL_OPTIONS, RANGE, STATES, type TableOf, text } from '@bautin/options';
import { DURATION } from '../duration.ts';
import type { PhaseOptions } from './types.ts';

export const PHASE_OPTIONS = {
  x: { ...text('the name of a variable'), argument: 'name', help: 'the variable across (default: the first)' },
  y: { ...text('the name of a variable'), argument: 'name', help: 'the variable up (default: the second)' },
  xlim: {
    ...RANGE,
    argument: 'low:high',
    help: 'the range across (default: what holds the equilibria and trajectories)',
  },
  ylim: { ...RANGE, argument: 'low:high', help: 'the range up, likewise' },
  from: {
    ...STATES,
    default: [{}],
    argument: 'name=value,...',
    help: 'the start of a trajectory; repeatable (default: the initial state)',
  },
  time: { ...DURATION, help: 'the duration of each trajectory, or the iterations of a map' },
  ...MODEL_OPTIONS,
} satisfies TableOf<PhaseOptions>;
