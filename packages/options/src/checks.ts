import { InputError, resolveName } from '@bautin/equations';
import type { Range } from '@bautin/results';

export function checkOptionNames(options: object, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null) {
    throw new InputError('The options must be an object.');
  }
  for (const given of Object.keys(options)) {
    const name = resolveName(given, known, 'option');
    if (name !== given) throw new InputError(`Unknown option "${given}". Did you mean "${name}"?`);
  }
}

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

export function checkNumber(
  name: string,
  value: number | undefined,
  byDefault: number,
  allowed: (value: number) => boolean,
  wanted: string,
): number {
  if (value === undefined) return byDefault;
  if (typeof value !== 'number' || !allowed(value))
    throw new InputError(`${name} must be ${wanted}, not ${String(value)}.`);
  return value;
}

export function checkProgress<Callback>(progress: Callback): Callback {
  if (progress !== undefined && typeof progress !== 'function') throw new InputError('"progress" must be a function.');
  return progress;
}
