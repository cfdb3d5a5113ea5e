import { axesOf, quantityNames, type Result } from '@bautin/results';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { type Axes, type View, withAxes } from '../../work.ts';
import { NameChoice, Switch } from '../controls/fields.tsx';
import type { Editing } from '../editing.ts';

interface Props extends Editing {
  view: View;
  result: Result | undefined;
  /** What is drawn upward. */
  y: string;
}

/** The choice of the vertical axis, among all that `plot` can draw for the result, and of the scales. */
export function AxisControls({ work, update, view, result, y }: Props): JSX.Element {
  const axes = work.axes[view];
  // Finding the outputs reads the model's formulas, which a slider does not change.
  const shape = result && JSON.stringify([result.variables, axesOf(result), result.model.angles, result.options?.bvp]);
  const quantities = useMemo(
    () => (result ? quantityNames(result).filter((name) => name !== axesOf(result)[0]) : []),
    [work.source.text, shape],
  );
  const setAxes = (change: Axes): void => update((now) => withAxes(now, view, change));
  return (
    <div class="axes">
      Show
      <NameChoice
        label="Vertical axis"
        value={y}
        names={[...new Set([...quantities, y])]}
        onChange={(name) => setAxes({ y: name, ylim: undefined })}
      />
      <Switch label="log x" isOn={axes.xlog === true} onChange={(xlog) => setAxes({ xlog, xlim: undefined })} />
      <Switch label="log y" isOn={axes.ylog === true} onChange={(ylog) => setAxes({ ylog, ylim: undefined })} />
      {result?.kind !== 'curves' && view === 'diagram' && (
        <Switch label="all points" isOn={axes.allPoints === true} onChange={(allPoints) => setAxes({ allPoints })} />
      )}
    </div>
  );
}
