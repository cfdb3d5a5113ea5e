import type { BranchEnd, SpecialPoint } from '@bautin/results';
import { ENDS } from '@bautin/results';

/** What points of every kind have, or may have. */
type Values = Pick<SpecialPoint, 'parameters' | 'max' | 'min' | 'state' | 'period' | 'omega'>;

/** What the y axis shows. Each height is a list: none, one value, or the maximum and minimum over a cycle. */
export interface Quantity {
  /** `isLoop`: the period is infinite, and the point's own is that of a long cycle which stands for it. */
  ofPoint(point: Values, isLoop?: boolean): number[];
  /** Whether it may grow without bound toward this end of a branch. */
  runsOff(end: BranchEnd): boolean;
  /** Whether a curve has a corner at a cusp. Against a variable it turns smoothly there. */
  hasCusps?: boolean;
}

export function parameterQuantity(name: string): Quantity {
  const heights = ({ parameters }: Values): number[] => [parameters[name]];
  return { ofPoint: heights, runsOff: () => false, hasCusps: true };
}

export function variableQuantity(name: string): Quantity {
  const heights = ({ max, min, state }: Values): number[] => {
    if (max && min) return [max[name], min[name]];
    return state ? [state[name]] : [];
  };
  return { ofPoint: heights, runsOff: ({ reason }) => ENDS[reason].diverges === 'everything' };
}

function ofPeriod(height: (period: number) => number): Quantity {
  const heights = ({ period, omega }: Values): number[] => {
    if (period !== undefined) return [height(period)];
    return omega === undefined ? [] : [height((2 * Math.PI) / omega)];
  };
  return {
    ofPoint: (point, isLoop) => (isLoop ? [height(Infinity)] : heights(point)),
    runsOff: ({ reason }) =>
      ENDS[reason].diverges === 'everything' || (ENDS[reason].diverges === 'period' && height(Infinity) === Infinity),
  };
}

export const CYCLE_QUANTITIES: ReadonlyMap<string, Quantity> = new Map([
  ['period', ofPeriod((period) => period)],
  ['frequency', ofPeriod((period) => 1 / period)],
]);
