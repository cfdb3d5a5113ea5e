// The character of the irregular motion on which a flow has settled.
import type { Flow } from '../attractors/flow.ts';
import type { History } from '../attractors/history.ts';
import { Tangent } from './tangent.ts';
import { type Character, characterOf } from './verdict.ts';

/** A verdict needs the exponent to one digit. */
const TOLERANCE = 5e-4;
/** In fewer, one passage near a saddle could pass for steady growth. */
const FEWEST_TURNS = 8;

/** Goes on with the run, for at most this much more work. */
export function characterOfFlow(flow: Flow, { run, turnTime, scales }: History, work: number): Character {
  const limit = flow.work + work;
  const settings = { isMap: false, start: run.time, span: turnTime, tolerance: TOLERANCE, scales };
  const tangent = new Tangent(flow.uncounted, settings);
  const z = run.z.slice();
  const at = (time: number): Float64Array => run.at(time, z);
  let due = run.time;
  flow.maxWork = Infinity;
  const turn = (): boolean => {
    for (due += turnTime; run.time < due; ) {
      const from = run.time;
      const isSpent = flow.isSpent || flow.work + tangent.evaluations * flow.costs.product > limit;
      if (isSpent || tangent.trouble || !flow.advance(run)) return false;
      tangent.follow({ from, to: run.time, at, events: [], wraps: false, after: run.z });
    }
    return true;
  };
  const character = characterOf(tangent.growth, turn, FEWEST_TURNS);
  return tangent.trouble ? {} : character;
}
