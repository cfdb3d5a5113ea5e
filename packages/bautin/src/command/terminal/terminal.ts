export const FAILED = 1;
export const BAD_INPUT = 2;

/** Control characters in a model's text must not drive the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '?');
}

/** Text for a person, on standard output. */
export function print(text: string): void {
  process.stdout.write(printable(text));
}

/** Text for a program, on standard output. Each piece waits for the reader, so that none pile up in memory. */
export async function send(pieces: Iterable<string>): Promise<void> {
  for (const piece of pieces) {
    const failure = await new Promise((resolve) => process.stdout.write(piece, resolve));
    if (failure) return;
  }
}

export function complain(message: string): void {
  process.stderr.write(`bautin: ${printable(message)}\n`);
}

export function watchStreams(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` has had all that it wants.
    if (error.code === 'EPIPE' || process.exitCode === FAILED) return;
    complain(`Cannot write the output: ${error.message}`);
    process.exitCode = FAILED;
  });
  // There is nowhere left to report this one.
  process.stderr.on('error', () => {});
}

export async function flush(): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) {
    // A stream's error is emitted after the callback of its write.
    await new Promise((resolve) => stream.write('', () => setImmediate(resolve)));
  }
}
