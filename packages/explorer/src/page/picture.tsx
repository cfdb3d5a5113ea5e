import { InputError } from '@bautin/equations';
import { type Drawing, type Figure, render } from '@bautin/plot';
import type { JSX, RefObject } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';

/** A figure, or the reason why there is none. */
export type Subject = Figure | string;

export function orReason(make: () => Figure): Subject {
  try {
    return make();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** Below this width in pixels, the axes would leave no room for a frame. */
const NARROWEST = 220;

/** Draws a figure as wide as the element that gets the reference. */
export function useDrawing(subject: Subject, height: number): [RefObject<HTMLDivElement | null>, Drawing | undefined] {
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
    () => (typeof subject === 'string' || width === 0 ? undefined : render(subject, { width, height })),
    [subject, width, height],
  );
  return [host, drawing];
}

export function Drawn({ drawing }: { drawing: Drawing }): JSX.Element {
  // The plot package escapes every text that it writes.
  return <div class="drawn" dangerouslySetInnerHTML={{ __html: drawing.svg }} />;
}

export function Absent({ subject, height }: { subject: Subject; height: number }): JSX.Element {
  return (
    <p class="absent" style={{ minHeight: `${height + 90}px` }}>
      {typeof subject === 'string' && subject}
    </p>
  );
}

/** A figure that only is looked at. */
export function Picture({ subject, height }: { subject: Subject; height: number }): JSX.Element {
  const [host, drawing] = useDrawing(subject, height);
  return <div ref={host}>{drawing ? <Drawn drawing={drawing} /> : <Absent subject={subject} height={height} />}</div>;
}
