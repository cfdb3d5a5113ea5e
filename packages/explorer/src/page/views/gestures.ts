// Pointers, the wheel and keys on a chart.
import { contains, type Drawing, type Point } from '@bautin/plot';
import { distance } from '@bautin/results';
import {
  boxed,
  isViewOf,
  middleOf,
  moved,
  type Pivot,
  pivotAt,
  pixelOfPivot,
  type Viewport,
  zoomedAbout,
} from '../../viewport.ts';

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
/** A correction can change the numbers on the axes, and so the frame, once more. */
const MOST_CORRECTIONS = 2;
/** The height of the horizontal axis, with its numbers and title. */
const AXIS_HEIGHT = 40;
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

/** From here down, gestures are the page's. */
export function legendTop({ frame }: Drawing): number {
  return frame.bottom + AXIS_HEIGHT;
}

export function zoomed(drawing: Drawing, way: 1 | -1, about: Point = middleOf(drawing)): Viewport {
  const factor = ZOOM_STEP ** -way;
  return moved(drawing, about, about, [factor, factor]);
}

export class Gestures {
  /** The chart renews this each time that it is drawn. */
  reactions: Reactions | undefined;
  private readonly pointers: Map<number, { from: Point; to: Point }> = new Map();
  private drag: { drawing: Drawing; hasMoved: boolean; isBox: boolean; carry?: (to: Point) => void } | undefined;
  private wheeled: { pivot: Pivot; viewport: Viewport; corrections: number } | undefined;

  down(event: PointerEvent): void {
    const { reactions, pointers } = this;
    const pixel = pixelOf(event);
    if (!reactions || event.button !== 0 || pixel[1] > legendTop(reactions.drawing)) return;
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
    else if (drag.isBox && drag.hasMoved) reactions?.view(boxed(drag.drawing, from, to));
  }

  /** Drops a drag that is under way. */
  cancel(): void {
    this.drag = undefined;
    this.reactions?.box(undefined);
  }

  /** Over the legend it scrolls the page. */
  wheel(event: WheelEvent): void {
    const { reactions, wheeled } = this;
    const pixel = pixelOf(event);
    if (!reactions || pixel[1] > legendTop(reactions.drawing)) return;
    const { drawing } = reactions;
    event.preventDefault();
    // A pinch on a touchpad comes as small turns of the wheel with Control.
    const turn = event.deltaY * (event.deltaMode ? PIXELS_PER_LINE : event.ctrlKey ? 4 : 1);
    const factor = Math.exp(WHEEL_RATE * Math.max(-400, Math.min(400, turn)));
    // Read anew at each turn, the pivot would be off by a rounding, which all later turns magnify.
    const goesOn = wheeled && isViewOf(drawing, wheeled.viewport) && distance(wheeled.pivot.pixel, pixel) < 1;
    reactions.hover(undefined);
    this.zoom(reactions, goesOn ? wheeled.pivot : pivotAt(drawing, pixel), factor, MOST_CORRECTIONS);
  }

  /** For each new drawing. If the wheel's zoom has moved the frame, this brings the pivot back under the pointer. */
  settle(): void {
    const { reactions, wheeled } = this;
    if (!reactions || !wheeled?.corrections || !isViewOf(reactions.drawing, wheeled.viewport)) return;
    const { pivot, corrections } = wheeled;
    if (distance(pixelOfPivot(reactions.drawing, pivot), pivot.pixel) < 1) wheeled.corrections = 0;
    else this.zoom(reactions, pivot, 1, corrections - 1);
  }

  private zoom(reactions: Reactions, pivot: Pivot, factor: number, corrections: number): void {
    const viewport = zoomedAbout(reactions.drawing, pivot, factor);
    this.wheeled = { pivot, viewport, corrections };
    reactions.view(viewport);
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
