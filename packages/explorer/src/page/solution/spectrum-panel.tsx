import { eigenvalueFigure, multiplierFigure } from '@bautin/plot';
import { hasTrivialMultiplier, type Result, type ShapedPoint } from '@bautin/results';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { eigenvaluesOf, multipliersOf, spectrumOf } from '../../describe.ts';
import { classOf } from '../../problems/classes.ts';
import { Picture, type Subject } from '../views/picture.tsx';

const HEIGHT = 125;
const UNKNOWN = 'They could not be computed.';

function spectrumFigure(point: ShapedPoint): Subject {
  if (point.shape === 'state') return point.eigenvalues.length ? eigenvalueFigure(eigenvaluesOf(point)) : UNKNOWN;
  return point.shape === 'orbit' && point.multipliers.length ? multiplierFigure(multipliersOf(point)) : UNKNOWN;
}

export function SpectrumPanel({ result, point }: { result: Result; point: ShapedPoint }): JSX.Element {
  const subject = useMemo(() => spectrumFigure(point), [point]);
  const isCycle = point.shape === 'orbit';
  return (
    <div class="panel">
      <h3>{classOf(result).spectrum[Number(isCycle)]}</h3>
      <Picture subject={subject} height={HEIGHT} />
      <p class="note">
        {spectrumOf(point)}
        {isCycle && point.multipliers.length > 0 && hasTrivialMultiplier(result) && ', and the trivial 1'}
      </p>
    </div>
  );
}
