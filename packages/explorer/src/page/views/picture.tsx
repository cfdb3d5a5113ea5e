import { InputError } from '@bautin/equations';
import { type Drawing, type Figure, render } from '@bautin/plot';
import type { JSX, RefObject } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';

/** A figure, or the reason why there is none. */
export type Subject = Figure | string;

/** A figure that cannot be made takes nothing else of the page with it. */
export function orReason<T>(make: () => T): T | string {
  try {
    return make();
  } catch (error) {
    return error instanceof InputError ? error.message : `This could not be drawn: ${error}`;
  }
}

/** Below this width in pixels, the axes would leave no room for a frame. */
const NARROWEST = 220;

/** Draws a figure as wide as the element that gets the reference, or gives the reason why not. */
export function useDrawing(subject: Subject, height: number): [RefObject<HTMLDivElement | null>, Drawing | string] {
  const host = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const element = host.current as HTMLDivElement;
    const measure = (): void => setWidth(Math.max(NARROWEST, element.clientWidth));
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, []);
  const drawing = useMemo(
    () => (typeof subject === 'string' ? subject : width ? orReason(() => render(subject, { width, height })) : ''),
    [subject, width, height],
  );
  // Legends come and go as a slider moves. If the height followed them down, what lies below would shake.
  useLayoutEffect(() => {
    (host.current as HTMLDivElement).style.minHeight = '';
  }, [width, height]);
  useLayoutEffect(() => {
    const element = host.current as HTMLDivElement;
    if (typeof drawing !== 'string') element.style.minHeight = `${element.getBoundingClientRect().height}px`;
  }, [drawing]);
  return [host, drawing];
}

export function Drawn({ drawing }: { drawing: Drawing }): JSX.Element {
  // The plot package escapes every text that it writes.
  return <div class="drawn" dangerouslySetInnerHTML={{ __html: drawing.svg }} />;
}

export function Absent({ reason, height }: { reason: string; height: number }): JSX.Element {
  return (
    <p class="absent" style={{ minHeight: `${height + 90}px` }}>
      {reason}
    </p>
  );
}

/** A figure that only is looked at. */
export function Picture({ subject, height }: { subject: Subject; height: number }): JSX.Element {
  const [host, drawing] = useDrawing(subject, height);
  return (
    <div ref={host}>
      {typeof drawing === 'string' ? <Absent reason={drawing} height={height} /> : <Drawn drawing={drawing} />}
    </div>
  );
}
