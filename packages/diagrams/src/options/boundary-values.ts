// What goes with the option `bvp`, and what does not.
import { InputError, type Model } from '@bautin/equations';
import type { CheckedOptions, Task } from './table.ts';

export function checkBoundaryOptions(options: CheckedOptions, task: Task): void {
  const { follow = [], isoPeriod, neutralSaddles, switchCurves, nodeFocus, verify, search, fromCycle } = options;
  const own = task === 'curves' ? 'LP' : 'BP';
  const foreign = follow.find((type) => type !== own);
  if (foreign) throw new InputError(`A boundary-value problem has no ${foreign} to follow. Only ${own} can be.`);
  const asked = {
    'cycle to start from': fromCycle,
    'curves of fixed period': isoPeriod?.length,
    'BT or ZH point at which to go on along another curve': neutralSaddles || switchCurves,
    'stable states to count in regions': options.regions,
    'nodes or foci': nodeFocus,
    'stability that integration could verify': verify,
    'search for disconnected branches. Give another initial state or guess': search,
  };
  const lacking = Object.entries(asked).find(([, isAsked]) => isAsked);
  if (lacking) throw new InputError(`A boundary-value problem has no ${lacking[0]}.`);
}

/** For a run without `bvp`. */
export function unusedConditionWarnings({ boundary, discrete, forcing }: Model, task: Task): string[] {
  return boundary && !discrete && forcing === undefined && (task === 'diagram' || task === 'curves')
    ? ['The boundary conditions of the model are not used. To solve its boundary-value problem, give --bvp.']
    : [];
}

/** For a run with `bvp`. */
export function unusedAngleWarnings({ angles }: Model): string[] {
  return Object.keys(angles ?? {}).map(
    (name) =>
      `In a boundary-value problem "${name}" is not an angle: values that differ by whole turns are distinct. Write any turn into the conditions.`,
  );
}
