/** The powers of ten that are exact. */
const POWERS: readonly number[] = Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));

/** To 15 digits, so that 3 × 0.1 is 0.3. `toPrecision` takes as long as a step of a small model. */
export function toDecimal(time: number): number {
  const scale = POWERS[14 - Math.floor(Math.log10(Math.abs(time)))];
  return scale ? Math.round(time * scale) / scale : Number(time.toPrecision(15));
}
