// The heat equation on a line with its ends held, and its closed forms.

/** `sine` is the slowest mode, between ends at 0. `front` starts at 0, with the first end at 1. */
export type Start = 'sine' | 'front';

export function heatLine(cells: number, start: Start): string {
  return [
    `par d=${(cells + 1) ** 2}`,
    `u1'=d*(${start === 'front' ? 1 : 0}-2*u1+u2)`,
    `u[2..${cells - 1}]'=d*(u[j-1]-2*u[j]+u[j+1])`,
    `u${cells}'=d*(u${cells - 1}-2*u${cells})`,
    ...(start === 'sine' ? heatAt(cells, start, 0).map((value, i) => `init u${i + 1}=${value}`) : []),
    '@ total=1,dt=0.01',
    '',
  ].join('\n');
}

/** The steady line, and the sine modes of the grid that have yet to decay. */
export function heatAt(cells: number, start: Start, time: number): number[] {
  const intervals = cells + 1;
  const isFront = start === 'front';
  const modes = Array.from({ length: isFront ? cells : 1 }, (_, k) => {
    const angle = ((k + 1) * Math.PI) / intervals;
    const decay = Math.exp(-((2 * intervals * Math.sin(angle / 2)) ** 2) * time);
    return { angle, size: isFront ? -decay / (intervals * Math.tan(angle / 2)) : decay };
  }).filter(({ size }) => size !== 0);
  return Array.from({ length: cells }, (_, i) =>
    modes.reduce(
      (sum, { angle, size }) => sum + size * Math.sin((i + 1) * angle),
      isFront ? 1 - (i + 1) / intervals : 0,
    ),
  );
}
