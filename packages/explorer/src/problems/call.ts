// What the page asks of the engine.
import type { BranchTask, CurvesOptions, Result, ResultOptions } from '@bautin/diagrams';
import type { SavedModel } from '@bautin/equations';
import type { Excerpt } from './excerpt.ts';

/** A call of `diagram`, `curves` or `connect`. With `from`, its result stands for the model. */
export interface Call {
  kind: BranchTask;
  model: SavedModel;
  options: Omit<CurvesOptions, 'progress'> & Pick<ResultOptions, 'point'> & Record<string, unknown>;
  from?: Origin;
}

export interface Origin extends Excerpt {
  /** The view that begins there. */
  view: Result['kind'];
  /** What gives the whole result again: a call, or the name of its file. */
  madeBy: Call | string;
  /** The value of each parameter and total at the point. */
  values: Record<string, number>;
  /** What the point holds for, as `basisOf` in going-on.ts writes it. */
  basis: string;
}
