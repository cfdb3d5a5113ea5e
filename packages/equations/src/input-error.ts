/** The user's input is at fault. The message names the cause and the place, and is complete without a stack trace. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

/** A fault in one field of a model. The parts are kept so that the reader of a file can put a line in place of the field. */
export class FieldError extends InputError {
  /** The path of the field, such as `equations.x`. */
  readonly field: string;
  readonly problem: string;

  constructor(field: string, problem: string) {
    super(`Model field ${field}: ${problem}`);
    this.field = field;
    this.problem = problem;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
