import { InputError } from '@bautin/equations';
import type { Range } from '@bautin/results';

/** The range with its lower end first. */
export function checkRange(name: string, given: unknown): Range {
  if (
    !Array.isArray(given) ||
    given.length !== 2 ||
    !given.every(Number.isFinite) ||
    !Number.isFinite(given[1] - given[0])
  ) {
    throw new InputError(`The range of "${name}" must be two finite numbers.`);
  }
  const [low, high] = [Math.min(...given), Math.max(...given)];
  if (low === high) throw new InputError(`The range of "${name}" is empty: it begins and ends at ${low}.`);
  if (high - low < 1e-10 * Math.abs(low) || high - low < 1e-100 || high - low > 1e100) {
    throw new InputError(
      `The range of "${name}", ${low} to ${high}, is too ${high - low > 1e100 ? 'wide' : 'narrow'} to compute with.`,
    );
  }
  return [low, high];
}
