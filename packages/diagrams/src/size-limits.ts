// What is not asked of a large model, since it would take hours.
import { MOST_DENSE_VARIABLES } from '@bautin/continuation';
import { InputError, type System } from '@bautin/equations';

/** Whether cycles, integration and whole spectra are out of reach. */
export function isLarge({ dimension }: System): boolean {
  return dimension > MOST_DENSE_VARIABLES;
}

export function describeLimit({ dimension }: System, what: string): string {
  return `The model has ${dimension} variables, and the limit for ${what} is ${MOST_DENSE_VARIABLES}.`;
}

export function assertSmall(system: System, what: string): void {
  if (isLarge(system)) throw new InputError(describeLimit(system, what));
}

/** The system as it is followed. `denseTask` names something asked for that has no banded method. */
export function withinLimits(system: System, denseTask: string | undefined): System {
  if (denseTask) {
    assertSmall(system, denseTask);
    return { ...system, banded: undefined };
  }
  if (isLarge(system) && !system.banded?.()) {
    const reason = system.banded
      ? 'No order of its variables gives a narrow band. A sum over many of them, or a conserved total, couples them all.'
      : 'A band can be found only in formulas, and not in a plain function.';
    throw new InputError(`${describeLimit(system, 'a model that is not banded')} ${reason}`);
  }
  return system;
}
