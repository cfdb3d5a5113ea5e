// How much work goes to finding what the model does, and how closely the gaps are sampled, for each class of problem.
import type { System } from '@bautin/equations';
import { workOfIterates } from '@bautin/simulation';

export interface Budget {
  /** The arithmetic at the model's own value, at each value asked for, at one sample, and in one round of samples. */
  readonly own: number;
  readonly asked: number;
  readonly sample: number;
  readonly samples: number;
}

/** Gaps are sampled until no part of the range wider than this is left. */
export const SPACING: number = 1 / 12;
/** An orbit diagram has about one sample for each pixel of a picture. */
export const ORBIT_DIAGRAM_SPACING: number = 1 / 720;

export const OF_FLOW: Budget = { own: 1e9, asked: 3.5e8, sample: 1e8, samples: 2e8 };
/** Only a whole period shows a return, and a sample of a small model has some five hundred. */
export const OF_FORCING: Budget = { own: 1e8, asked: 5e7, sample: 2.5e7, samples: 2e8 };

/** The iterations at each sample reach the end of a segment. */
const OF_MAP = { given: 2 ** 16, sample: 2 ** 11 + 64, samples: 6e8 };

export function budgetOfMap(system: System): Budget {
  const own = Math.min(OF_FLOW.sample, workOfIterates(system, OF_MAP.given));
  const { sample, samples } = OF_MAP;
  return { own, asked: own, sample: workOfIterates(system, sample), samples };
}
