/** Why a computation has no result. It is returned and not thrown, since most callers have something else to try. */
export class Failure {
  /** What was seen, as a clause that can follow "because". */
  readonly cause: string;

  constructor(cause: string) {
    this.cause = cause;
  }
}

export const POLE: Failure = new Failure('the equations have a pole');

/** For a caller that has no use for the cause. */
export function unlessFailed<T>(outcome: T | Failure): T | undefined {
  return outcome instanceof Failure ? undefined : outcome;
}

/** Thrown, since no search that it cuts short may be taken to have found nothing. */
export class OutOfWork extends Error {}
