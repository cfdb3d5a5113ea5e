/** An angle within [0, period), as XPPAUT's `fold` keeps it. */
export function wrap(angle: number, period: number): number {
  const within = angle - period * Math.floor(angle / period);
  // Rounding takes an angle just below 0 to a whole period.
  return within < 0 || within >= period ? 0 : within;
}
