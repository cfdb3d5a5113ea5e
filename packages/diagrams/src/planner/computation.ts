/**
 * A computation that pauses after each step, so that a caller can attend to signals or show what there is so far.
 * `Pause` is what it offers then.
 */
export type Computation<Result = void, Pause = void> = Generator<Pause, Result, void>;

export function runToEnd<Result>(computation: Computation<Result, unknown>): Result {
  for (let next = computation.next(); ; next = computation.next()) if (next.done) return next.value;
}

/** The same computation, offering `pause` each time. */
export function* offering<Result, Pause>(computation: Computation<Result>, pause: Pause): Computation<Result, Pause> {
  for (let next = computation.next(); ; next = computation.next()) {
    if (next.done) return next.value;
    yield pause;
  }
}
