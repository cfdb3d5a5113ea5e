import { type Drawing, symbolOf } from '@bautin/plot';
import type { JSX } from 'preact';
import { short } from '../../describe.ts';

interface Props {
  drawing: Drawing;
  name: string;
  value: number;
}

/** The line across two parameters at which the slice is taken. */
export function SliceLine({ drawing, name, value }: Props): JSX.Element | null {
  const { left, right, top, bottom } = drawing.frame;
  const [, y] = drawing.project([drawing.x.limits[0], value]);
  if (!(y >= top && y <= bottom)) return null;
  const baseline = y < top + 20 ? y + 16 : y - 7;
  return (
    <g class="slice">
      <path d={`M${left} ${y}H${right}`} />
      <g class="handle" transform={`translate(${right - 24} ${y})`}>
        <rect x={-7} y={-11} width={14} height={22} rx={7} />
        <polygon points="0,-8 4,-2 -4,-2" />
        <polygon points="0,8 4,2 -4,2" />
      </g>
      <text x={left + 8} y={baseline}>
        {symbolOf(name)} = {short(value)}
      </text>
    </g>
  );
}
