import type { Dynamics } from '@bautin/equations';

/** The last time at which `holds` does, and the next number after it. It holds at `from` and not at `to`. */
export function boundary(from: number, to: number, holds: (time: number) => boolean): [number, number] {
  let [before, after] = [from, to];
  for (let round = 0; round < 100; round++) {
    const middle = (before + after) / 2;
    if (middle === before || middle === after) break;
    if (holds(middle)) before = middle;
    else after = middle;
  }
  return [before, after];
}

/** The two sides of the first landmark from z up to the time `to`, if there is one. */
export type NextLandmark = (z: Float64Array, to: number) => [number, number] | undefined;

export function landmarkSearch({ landmarks, start }: Dynamics): NextLandmark {
  if (landmarks.count === 0) return () => undefined;
  const [here, there] = [new Float64Array(landmarks.count), new Float64Array(landmarks.count)];
  const scratch = start.slice();
  const unchanged = (time: number): boolean => {
    scratch[scratch.length - 1] = time;
    landmarks.read(scratch, there);
    return here.every((mark, i) => mark === there[i] || Number.isNaN(mark + there[i]));
  };
  return (z, to) => {
    scratch.set(z);
    landmarks.read(scratch, here);
    return unchanged(to) ? undefined : boundary(z[z.length - 1], to, unchanged);
  };
}
