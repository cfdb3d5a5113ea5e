import type { Progress } from '@bautin/diagrams';

const DELAY_MS = 1000;
const REFRESH_MS = 100;
const ERASE_LINE = '\r\x1b[K';

/** That of a diagram, or of a simulation. */
type AnyProgress = Progress | { t: number; run?: number };

export interface ProgressLine {
  update(progress: AnyProgress): void;
  clear(): void;
}

type Terminal = Pick<NodeJS.WriteStream, 'isTTY' | 'columns' | 'write'>;

function describe(progress: AnyProgress): string {
  if ('t' in progress) return `${progress.run ? `run ${progress.run} ` : ''}at t = ${progress.t.toPrecision(6)}`;
  const { branch, kind, parameters, statistics } = progress;
  const place = Object.entries(parameters).map(([name, value]) => `${name} = ${value.toPrecision(6)}`);
  return `${statistics.steps} steps: branch ${branch} (${kind}) at ${place.join(', ')}`;
}

/** One line that is rewritten while a long run lasts. Quick runs, files and pipes get nothing. */
export function progressLine(terminal: Terminal, now: () => number = Date.now): ProgressLine {
  const start = now();
  let due = terminal.isTTY ? start + DELAY_MS : Infinity;
  let shown = false;
  return {
    update(progress: AnyProgress): void {
      const time = now();
      if (time < due) return;
      due = time + REFRESH_MS;
      shown = true;
      const line = `${((time - start) / 1000).toFixed(0)} s, ${describe(progress)}`;
      // A line that wraps could not be erased.
      terminal.write(ERASE_LINE + line.slice(0, (terminal.columns || 80) - 1));
    },
    clear(): void {
      if (shown) terminal.write(ERASE_LINE);
    },
  };
}
