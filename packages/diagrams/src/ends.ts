import type { BranchEnd, EndReason } from '@bautin/results';
import { describeParameters } from './naming.ts';

const MESSAGES: Readonly<Record<EndReason, (where: string) => string>> = {
  range: (where) => `It reaches the edge of the range at ${where}.`,
  bounds: (where) => `It leaves the bounds on the state at ${where}.`,
  hopf: (where) => `The cycles shrink to the Hopf point at ${where}.`,
  closed: (where) => `It is a closed loop, and comes back to its start at ${where}.`,
  known: (where) => `It joins another branch at ${where}.`,
  HOM: (where) => `The period grows without bound as the cycles reach a saddle, at ${where}.`,
  SNIC: (where) => `The period grows without bound as a saddle-node appears on the cycle, at ${where}.`,
  BT: (where) => `It ends at the Bogdanov-Takens point at ${where}.`,
  GH: (where) => `The cycles shrink to the Bautin point at ${where}.`,
  resonance: (where) => `The two multipliers meet on the real axis at ${where}.`,
  'saddle-node': (where) => `The saddle meets a fold at ${where}.`,
  doubling: (where) => `The cycles join those of half their period at ${where}.`,
  unbounded: (where) => `The solutions grow without bound near ${where}.`,
  jump: (where) =>
    `The equations jump at ${where}, and the branch ends there. Equilibria beyond the jump are not connected to it.`,
  winding: (where) => `It is unfinished: it winds to and fro with a growing period, and was cut off at ${where}.`,
  'period-limit': (where) => `It reaches the limit on the period at ${where}.`,
  'step-limit': (where) =>
    `It is unfinished: it reaches the limit on steps at ${where}. Raise the limit to go further.`,
  stopped: (where) => `It is unfinished: the run was stopped at ${where}.`,
  failed: (where) => `It is unfinished: it could not be followed beyond ${where}.`,
};

const REMEDY = 'Check that the model is finite and smooth there; for cycles, try a finer accuracy.';

export function endAt(reason: EndReason, parameters: Readonly<Record<string, number>>, detail?: string): BranchEnd {
  const more = detail ?? (reason === 'failed' ? REMEDY : undefined);
  return { reason, message: [MESSAGES[reason](describeParameters(parameters)), ...(more ? [more] : [])].join(' ') };
}

/** Whether more of the diagram may lie beyond this end. */
export function isUnfinished({ reason }: BranchEnd): boolean {
  return ['failed', 'step-limit', 'stopped', 'winding', 'jump'].includes(reason);
}
