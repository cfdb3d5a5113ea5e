import { contains, type Drawing, type Point, symbolOf } from '@bautin/plot';
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { short } from '../../describe.ts';
import { middleOf, moved, rounded, unproject, type Viewport } from '../../viewport.ts';
import { Gestures, legendTop, zoomed } from './gestures.ts';
import { isPlain, usePageKeys } from './page-keys.ts';
import { Absent, Drawn, type Subject, useDrawing } from './picture.tsx';

export interface Hint {
  at: Point;
  lines: readonly string[];
}

interface Props {
  subject: Subject;
  height: number;
  /** What it is, and which keys it takes. */
  label: string;
  /** Of the two axes. */
  names: readonly [string, string];
  isZoomed: boolean;
  /** The places of the chosen point, in the units of the data. */
  marked?: readonly Point[];
  /** Each time that this number rises, the marked point is brought into view. */
  reveals?: number;
  /** What is drawn, once it is whole. A zoom that shows nothing of a new one is dropped. */
  content?: object;
  /** It takes the arrow keys without having the focus. */
  hasArrows?: boolean;
  onView(viewport: Viewport | undefined): void;
  onClick(pixel: Point, drawing: Drawing): void;
  /** Gives whether it has used the key. */
  onKey(event: KeyboardEvent, drawing: Drawing): boolean;
  hintAt?(pixel: Point, drawing: Drawing): Hint | undefined;
  grab?(pixel: Point, drawing: Drawing): ((to: Point) => void) | undefined;
  overlay?(drawing: Drawing): ComponentChildren;
  /** Further buttons. */
  children?: ComponentChildren;
}

function Tooltip({ hint: { at, lines }, drawing }: { hint: Hint; drawing: Drawing }): JSX.Element {
  const [isRight, isLow] = middleOf(drawing).map((middle, k) => at[k] > middle);
  const shift = (isFar: boolean): string => (isFar ? 'calc(-100% - 12px)' : '12px');
  const style = { left: `${at[0]}px`, top: `${at[1]}px`, translate: `${shift(isRight)} ${shift(isLow)}` };
  return (
    <div class="tooltip" role="tooltip" style={style}>
      {lines.join('\n')}
    </div>
  );
}

/** A figure that can be zoomed, panned, hovered over and clicked. */
export function Chart(props: Props): JSX.Element {
  const { subject, height, names, onView } = props;
  const [host, drawn] = useDrawing(subject, height);
  const drawing = typeof drawn === 'string' ? undefined : drawn;
  const gestures = useMemo(() => new Gestures(), []);
  const [pointer, hover] = useState<Point | undefined>(undefined);
  const [corners, box] = useState<readonly [Point, Point] | undefined>(undefined);
  const [drawsBox, setDrawsBox] = useState(false);
  const places = drawing ? (props.marked ?? []).map(drawing.project) : [];
  const visible = places.filter((at) => drawing && contains(drawing.frame, at));
  useLayoutEffect(() => {
    if (props.content && props.isZoomed && drawing?.isBlank) onView(undefined);
  }, [props.content]);
  useLayoutEffect(() => {
    const target = places.find((at) => at.every(Number.isFinite));
    if (props.reveals && drawing && target && visible.length === 0) onView(moved(drawing, target, middleOf(drawing)));
  }, [props.reveals]);

  gestures.reactions = drawing && {
    drawing,
    drawsBox,
    hover,
    box,
    view: (viewport) => {
      setDrawsBox(false);
      onView(viewport);
    },
    click: (pixel) => props.onClick(pixel, drawing),
    grab: (pixel) => props.grab?.(pixel, drawing),
  };
  useLayoutEffect(() => gestures.settle(), [drawing]);
  const onKeyDown = (event: KeyboardEvent): void => {
    if (drawing && isPlain(event) && (gestures.key(event, visible[0]) || props.onKey(event, drawing)))
      event.preventDefault();
  };
  usePageKeys((event) => {
    if (props.hasArrows && event.key.startsWith('Arrow')) onKeyDown(event);
    if (event.key !== 'Escape') return;
    gestures.cancel();
    setDrawsBox(false);
  });
  const reset = (
    <button type="button" disabled={!props.isZoomed} onClick={() => onView(undefined)} title="Show all (0)">
      Fit
    </button>
  );
  if (!drawing) {
    return (
      <div class="chart" ref={host}>
        <div class="zoom">
          {props.children}
          <span class="readout" />
          {props.isZoomed && reset}
        </div>
        <Absent reason={drawn as string} height={height} />
      </div>
    );
  }

  const isInside = pointer !== undefined && contains(drawing.frame, pointer);
  const hint = isInside ? props.hintAt?.(pointer, drawing) : undefined;
  const under = isInside ? unproject(drawing, pointer) : [];
  const readout = under.map(
    (value, k) => `${symbolOf(names[k])} = ${short(rounded(value, k ? drawing.y : drawing.x), 15)}`,
  );
  const cursor = drawsBox
    ? 'zoom-in'
    : hint
      ? 'pointer'
      : isInside && props.grab?.(pointer, drawing)
        ? 'ns-resize'
        : 'crosshair';
  return (
    <div class="chart" ref={host}>
      <div class="zoom">
        {props.children}
        <span class="readout">{readout.join(', ')}</span>
        <button
          type="button"
          aria-label="Zoom in"
          title="Zoom in (+)"
          onClick={() => onView(zoomed(drawing, 1, visible[0]))}
        >
          +
        </button>
        <button
          type="button"
          aria-label="Zoom out"
          title="Zoom out (−)"
          onClick={() => onView(zoomed(drawing, -1, visible[0]))}
        >
          −
        </button>
        <button
          type="button"
          aria-pressed={drawsBox}
          title="Drag a box to zoom to (or hold Shift). Escape leaves it."
          onClick={() => setDrawsBox(!drawsBox)}
        >
          Box
        </button>
        {reset}
      </div>
      <div
        class="surface"
        role="application"
        aria-label={props.label}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes keys, as its label says.
        tabIndex={0}
        style={{ cursor }}
        onPointerDown={(event) => gestures.down(event)}
        onPointerMove={(event) => gestures.move(event)}
        onPointerUp={(event) => gestures.up(event)}
        onPointerCancel={(event) => gestures.up(event)}
        onPointerLeave={() => hover(undefined)}
        onWheel={(event) => gestures.wheel(event)}
        onKeyDown={onKeyDown}
      >
        <Drawn drawing={drawing} />
        <div class="touched" style={{ height: `${legendTop(drawing)}px` }} />
        <svg class="overlay" aria-hidden="true">
          {props.overlay?.(drawing)}
          {visible.map(([x, y]) => (
            <circle key={`${x} ${y}`} class="marked" cx={x} cy={y} r={8} />
          ))}
          {hint && <circle class="hinted" cx={hint.at[0]} cy={hint.at[1]} r={3.5} />}
          {corners && <path class="box" d={`M${corners[0]}H${corners[1][0]}V${corners[1][1]}H${corners[0][0]}z`} />}
        </svg>
        {hint && contains(drawing.frame, hint.at) && <Tooltip hint={hint} drawing={drawing} />}
      </div>
    </div>
  );
}
