// Ctrl-C during a computation. Node runs a signal's listener only when its event loop turns.
import { setImmediate, setTimeout } from 'node:timers/promises';
import type { Computation } from '@bautin/diagrams';

/** The event loop turns this often. A run that ends sooner never listens, and Ctrl-C ends it as it does any program. */
const SLICE_MS = 50;
/** npm passes on the signal that the terminal has already sent here. One that comes this soon is not a second Ctrl-C. */
const ECHO_MS = 100;
/** As a shell reports a program that SIGINT has ended. */
const INTERRUPTED = 130;

let interrupted: boolean = false;

function noteInterrupt(): void {
  interrupted = true;
}

export function wasInterrupted(): boolean {
  return interrupted;
}

/**
 * Runs a computation to its end, which is near once its progress callback sees `wasInterrupted`.
 * From then on nothing listens, so a second Ctrl-C ends the process whatever it is doing.
 */
export async function runInterruptibly<R>(computation: Computation<R, unknown>): Promise<R> {
  let due = Date.now() + SLICE_MS;
  let isListening = false;
  const listen = async (): Promise<void> => {
    if (!isListening) process.on('SIGINT', noteInterrupt);
    isListening = true;
    await setImmediate();
    due = Date.now() + SLICE_MS;
    if (!interrupted) return;
    await setTimeout(ECHO_MS);
    process.off('SIGINT', noteInterrupt);
  };
  try {
    for (;;) {
      const next = computation.next();
      if (!interrupted && Date.now() >= due && (isListening || !next.done)) await listen();
      if (next.done) return next.value;
    }
  } finally {
    if (isListening) process.off('SIGINT', noteInterrupt);
  }
}

/** For work on other threads, which ends soon after it sees `wasInterrupted`. A second Ctrl-C ends the process. */
export async function whileListening<R>(work: Promise<R>): Promise<R> {
  const note = (): void => {
    noteInterrupt();
    void setTimeout(ECHO_MS).then(() => process.off('SIGINT', note));
  };
  process.on('SIGINT', note);
  try {
    return await work;
  } finally {
    if (!interrupted) process.off('SIGINT', note);
  }
}

/** After Ctrl-C the process ends by that signal, since a shell's loop goes on after a mere exit status. */
export function exit(): never {
  if (!interrupted) process.exit();
  if (process.platform !== 'win32') process.kill(process.pid, 'SIGINT');
  process.exit(INTERRUPTED);
}
