// Where in time the forcing jumps or has a corner.
import { expressionsOf } from '../define-model.ts';
import { bind, generate } from '../graph/generate.ts';
import type { Node } from '../graph/graph.ts';
import { isNonsmooth, landmarksOf } from '../graph/landmarks.ts';
import { evaluator } from '../graph/traverse.ts';
import type { Model } from '../model.ts';
import { TIME } from '../names.ts';
import type { Landmarks } from '../system.ts';
import { lazy } from '../systems/kernels.ts';
import { inputValues } from '../systems/stabilise.ts';

/** A period is scanned in this many parts, for a mark that changes and changes back between two others. */
const PARTS = 16;
/** Times that differ by less than this part of the period are one. */
const SAME_TIME = 1e-9;
/** With more landmarks than this in a period, as in a long table, the forcing is taken to be smooth. */
const MOST_LANDMARKS = 400;

/** Of the formulas. A plain function has none that can be seen. `names` are those of z, the last of which is the time. */
export function landmarksIn(model: Model, names: readonly string[], dimension: number): Landmarks {
  if (model.rhs) return { count: 0, breaks: 0, read: () => {} };
  const { graph, inputs, equations } = expressionsOf(model);
  const time = inputs.get(TIME) as Node;
  const z = names.map((name, i) => inputs.get(name) ?? graph.input(-1 - i));
  const state = Object.keys(model.variables).filter((name) => !names.includes(name, dimension));
  const roots = names.slice(0, dimension).map((name) => equations.get(name) as Node);
  const stateNodes = state.map((name) => inputs.get(name) as Node);
  const breaks = landmarksOf(graph, roots, time, stateNodes, isNonsmooth);
  const all = [...new Set([...breaks, ...landmarksOf(graph, roots, time, stateNodes)])];
  const program = lazy(() => bind(generate([z], [new Map(all.entries())]), evaluator(inputValues(model))));
  return { count: all.length, breaks: breaks.length, read: (at, out) => program().kernel(program().bound, at, out) };
}

/** The rising times strictly inside (0, `span`) at which one of the first `wanted` landmarks changes, to rounding. */
export function changesOf(landmarks: Landmarks, wanted: number, place: Float64Array, span: number): number[] {
  if (wanted === 0 || !(span > 0)) return [];
  const z = Float64Array.of(...place, 0);
  const [here, there] = [new Float64Array(landmarks.count), new Float64Array(landmarks.count)];
  const readAt = (time: number, out: Float64Array): void => {
    z[place.length] = time;
    landmarks.read(z, out);
  };
  const differsAt = (time: number, count: number): boolean => {
    readAt(time, there);
    for (let i = 0; i < count; i++) if (here[i] !== there[i] && !Number.isNaN(here[i] + there[i])) return true;
    return false;
  };
  const [gap, times]: [number, number[]] = [SAME_TIME * span, []];
  let passed = 0;
  for (let from = gap; from < span - gap; ) {
    readAt(from, here);
    let to = Math.min(span - gap, from + span / PARTS);
    if (differsAt(to, here.length)) {
      if (++passed > MOST_LANDMARKS) return [];
      for (let middle = (from + to) / 2; middle > from && middle < to; middle = (from + to) / 2) {
        if (differsAt(middle, here.length)) to = middle;
        else from = middle;
      }
      if (differsAt(to + gap, wanted)) times.push(to);
      to += gap;
    }
    from = to;
  }
  return times;
}
