import type { JSX } from 'preact';

/** The style sheet shows the one for the device. */
export function Instructions(): JSX.Element {
  return (
    <div class="instructions note">
      <p class="for-mouse">
        Click a branch, or use the arrow keys. Scroll to zoom, over an axis for that one alone; drag to pan, with Shift
        for a box. Drop an .ode or SBML file, or a saved result, anywhere.
      </p>
      <p class="for-touch">
        Tap a branch to see its solution. Pinch to zoom and drag to pan. Swipe on a legend to scroll the page.
      </p>
    </div>
  );
}
