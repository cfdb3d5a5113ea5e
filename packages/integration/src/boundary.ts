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
