// Pointers, the wheel and keys on a chart.
import { contains, type Drawing, type Point } from '@bautin/plot';
import { distance } from '@bautin/results';
import { boxed, middleOf, moved, type Viewport } from '../../viewport.ts';

export interface Reactions {
  drawing: Drawing;
  /** A drag draws a box to zoom to, as it always does with Shift. */
  drawsBox: boolean;
  /** Nothing for the default view. */
  view(viewport: Viewport | undefined): void;
  click(pixel: Point): void;
  hover(pixel: Point | undefined): void;
  box(corners: readonly [Point, Point] | undefined): void;
  /** If something of the chart's own lies at a pixel: what dragging it does. */
  grab(pixel: Point): ((to: Point) => void) | undefined;
}

/** A pointer that moves less than this many pixels has clicked. */
const SLIP = 4;
const ZOOM_STEP = 1.6;
const PAN_STEP = 60;
/** The logarithm of the zoom for each pixel that the wheel would scroll. */
const WHEEL_RATE = 0.0025;
const PIXELS_PER_LINE = 30;
const PANS: ReadonlyMap<string, Point> = new Map([
  ['ArrowLeft', [PAN_STEP, 0]],
  ['ArrowRight', [-PAN_STEP, 0]],
  ['ArrowUp', [0, PAN_STEP]],
  ['ArrowDown', [0, -PAN_STEP]],
]);

function pixelOf(event: MouseEvent): Point {
  const { left, top } = (event.currentTarget as Element).getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

const midway = (a: Point, b: Point): Point => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];

export function zoomed(drawing: Drawing, way: 1 | -1, about: Point = middleOf(drawing)): Viewport {
  const factor = ZOOM_STEP ** -way;
  return moved(drawing, about, about, [factor, factor]);
}

export class Gestures {
  /** The chart renews this each time that it is drawn. */
  reactions: Reactions | undefined;
  private readonly pointers: Map<number, { from: Point; to: Point }> = new Map();
  private drag: { drawing: Drawing; hasMoved: boolean; isBox: boolean; carry?: (to: Point) => void } | undefined;

  down(event: PointerEvent): void {
    const { reactions, pointers } = this;
    if (!reactions || event.button !== 0) return;
    const pixel = pixelOf(event);
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    for (const pointer of pointers.values()) pointer.from = pointer.to;
    pointers.set(event.pointerId, { from: pixel, to: pixel });
    const isAlone = pointers.size === 1;
    const isBox = isAlone && (event.shiftKey || reactions.drawsBox);
    const carry = isAlone && !isBox ? reactions.grab(pixel) : undefined;
    this.drag = { drawing: reactions.drawing, hasMoved: !isAlone, isBox, carry };
  }

  move(event: PointerEvent): void {
    const { reactions, drag } = this;
    const pointer = this.pointers.get(event.pointerId);
    if (!drag || !pointer) {
      reactions?.hover(pixelOf(event));
      return;
    }
    pointer.to = pixelOf(event);
    drag.hasMoved ||= distance(pointer.from, pointer.to) > SLIP;
    if (!drag.hasMoved) return;
    reactions?.hover(undefined);
    const [a, b] = this.pointers.values();
    if (b) {
      const factor = distance(a.from, b.from) / Math.max(1, distance(a.to, b.to));
      reactions?.view(moved(drag.drawing, midway(a.from, b.from), midway(a.to, b.to), [factor, factor]));
    } else if (drag.carry) drag.carry(a.to);
    else if (drag.isBox) reactions?.box([a.from, a.to]);
    else reactions?.view(moved(drag.drawing, a.from, a.to));
  }

  up(event: PointerEvent): void {
    const { reactions, drag } = this;
    const pointer = this.pointers.get(event.pointerId);
    this.pointers.delete(event.pointerId);
    this.drag = undefined;
    reactions?.box(undefined);
    if (!drag || !pointer || event.type === 'pointercancel') return;
    const { from, to } = pointer;
    if (!drag.hasMoved && contains(drag.drawing.frame, to)) reactions?.click(to);
    else if (drag.isBox && from.every((start, k) => Math.abs(to[k] - start) > SLIP))
      reactions?.view(boxed(drag.drawing, from, to));
  }

  /** Over the frame it zooms both axes, over an axis that one, and over the legend it scrolls the page. */
  wheel(event: WheelEvent): void {
    const { reactions } = this;
    if (!reactions) return;
    const { frame } = reactions.drawing;
    const pixel = pixelOf(event);
    if (pixel[1] > frame.bottom + 40) return;
    event.preventDefault();
    // A pinch on a touchpad comes as small turns of the wheel with Control.
    const turn = event.deltaY * (event.deltaMode ? PIXELS_PER_LINE : event.ctrlKey ? 4 : 1);
    const factor = Math.exp(WHEEL_RATE * Math.max(-400, Math.min(400, turn)));
    reactions.hover(undefined);
    reactions.view(
      moved(reactions.drawing, pixel, pixel, [
        pixel[0] < frame.left ? 1 : factor,
        pixel[1] > frame.bottom ? 1 : factor,
      ]),
    );
  }

  /** Whether the key is one of those that move the view. Zooming keeps `focus` where it is. */
  key({ key, shiftKey }: KeyboardEvent, focus: Point | undefined): boolean {
    const { reactions } = this;
    if (!reactions) return false;
    const { drawing } = reactions;
    const [pan, [x, y]] = [shiftKey ? PANS.get(key) : undefined, middleOf(drawing)];
    if (pan) reactions.view(moved(drawing, [x, y], [x + pan[0], y + pan[1]]));
    else if (key === '+' || key === '=' || key === '-') reactions.view(zoomed(drawing, key === '-' ? -1 : 1, focus));
    else if (key === '0') reactions.view(undefined);
    else return false;
    return true;
  }
}
