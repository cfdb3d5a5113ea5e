import { describe, isRecord } from '../field-checks.ts';
import { FieldError } from '../input-error.ts';
import type { FunctionModel } from '../model.ts';
import { TIME } from '../names.ts';
import type { System } from '../system.ts';
import { CentralDifferences, DIFFERENCE_ERRORS } from './differences.ts';

/** The system of a plain function, with numerical derivatives. `moving` are the variables that are not frozen. If it is `timed`, the time is its last free parameter. */
export function functionSystem(
  model: FunctionModel,
  moving: readonly string[],
  free: readonly string[],
  timed: boolean = false,
): System {
  const state = { ...model.variables };
  const parameters = { ...model.parameters };
  const clock: Record<string, number> = { [TIME]: model.heldTime ?? 0 };
  const names = [...moving, ...free];
  const owners = names.map((name) => (Object.hasOwn(state, name) ? state : parameters));
  if (timed) {
    names.push(TIME);
    owners.push(clock);
  }
  const start = Float64Array.from(names, (name, i) => owners[i][name]);

  const evaluate = (z: Float64Array, f: Float64Array): void => {
    for (let i = 0; i < names.length; i++) owners[i][names[i]] = z[i];
    const rates = call(model, state, parameters, clock[TIME]);
    for (let i = 0; i < moving.length; i++) {
      const rate = rates[moving[i]];
      if (typeof rate !== 'number') {
        throw new FieldError('rhs', `It must return a number for "${moving[i]}", not ${describe(rate)}.`);
      }
      f[i] = rate;
    }
  };

  // Trial steps and probes can leave the function's domain. Only at the model's own start is that the model's fault.
  let lastFault: string | undefined;
  const rhs = (z: Float64Array, f: Float64Array): void => {
    try {
      evaluate(z, f);
    } catch (error) {
      if (start.every((value, i) => value === z[i])) throw error;
      lastFault = (error as FieldError).message;
      f.fill(Number.NaN, 0, moving.length);
    }
  };

  const differences = new CentralDifferences(rhs, moving.length, start);
  return {
    dimension: moving.length,
    names,
    start,
    derivativeError: DIFFERENCE_ERRORS,
    variables: moving,
    lastFault: () => lastFault,
    rhs,
    linearise: (z, f, jacobian) => {
      rhs(z, f);
      differences.jacobian(z, jacobian);
    },
    second: (z, u, v, out) => differences.mixed(z, out, u, v),
    third: (z, u, v, w, out) => differences.mixed(z, out, u, v, w),
    setScales: (scales) => differences.setScales(scales),
    fullState: (z, out) => {
      for (let i = 0; i < moving.length; i++) out[i] = z[i];
    },
  };
}

function call(
  model: FunctionModel,
  state: Record<string, number>,
  parameters: Record<string, number>,
  time: number,
): Record<string, unknown> {
  let rates: unknown;
  try {
    rates = model.rhs(state, parameters, time);
  } catch (error) {
    throw new FieldError('rhs', `It threw an error: ${error instanceof Error ? error.message : describe(error)}`);
  }
  if (isRecord(rates)) return rates;
  throw new FieldError('rhs', `It must return an object with a number for each variable, not ${describe(rates)}.`);
}
