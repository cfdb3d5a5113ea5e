/** Between repeats, in milliseconds, so that a real task gets its turn. */
const PAUSE = 10;

/**
 * Code that is not yet optimised takes many times as long, and the first move of a slider would pay for that. The
 * function returned repeats a task while nothing else happens, `count` times in all. It gives a way to stop.
 */
export function rehearser(count: number): (task: () => unknown) => () => void {
  let left = count;
  return (task) => {
    const timer = setInterval(() => (left-- > 0 ? task() : clearInterval(timer)), PAUSE);
    return () => clearInterval(timer);
  };
}
