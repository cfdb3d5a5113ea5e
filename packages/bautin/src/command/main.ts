import { InputError, messageOf } from '@bautin/equations';
import { CommanderError } from 'commander';
import { createProgram } from './program.ts';
import { exit } from './terminal/interrupt.ts';
import { BAD_INPUT, complain, FAILED, flush, watchStreams } from './terminal/terminal.ts';

function statusOf(error: unknown): number {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  complain(process.env.BAUTIN_DEBUG && error instanceof Error ? `${error.stack}` : messageOf(error));
  return error instanceof InputError ? BAD_INPUT : FAILED;
}

/** Runs the command, and ends the process. */
export async function main(args: readonly string[]): Promise<never> {
  watchStreams();
  try {
    await createProgram().parseAsync(args, { from: 'user' });
  } catch (error) {
    // If a computation failed early and left nothing to draw, it is not the input that is at fault.
    const status = statusOf(error);
    process.exitCode ||= status;
  }
  // A plugin may have left a timer running, so the process is ended, but only when a slow reader has had everything.
  await flush();
  return exit();
}
