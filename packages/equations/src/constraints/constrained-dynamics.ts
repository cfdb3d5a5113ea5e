// Time stepping on the constraints. The unknowns y stay in z and are stepped by y' = −g_y⁻¹ (g_x f + g_t), so the control of
// the steps sees them. That value is only a guess: f is always taken at the root, and so is all that a run reports.
import { genericVector } from '@bautin/linalg';
import { solveAtStart } from './residuals.ts';
import type { Sheet } from './sheet.ts';

/** A run stops when y is within this part of itself from a fold. The time is then that of the fold, to about its square. */
const AT_FOLD = 1e-6;
/** A run that can take no step is taken to have met the singular set if it is within this part of a size from it. */
const STUCK_AT_FOLD = 1e-3;

export interface RunConstraints {
  /** The places of the algebraic unknowns in z. */
  readonly unknowns: readonly number[];
  /** Solves for them from their guesses, which chooses the sheet. Throws an `InputError` if it cannot. */
  begin(z: Float64Array): void;
  /** Moves them to the root beside them, if there is one. */
  project(z: Float64Array): void;
  /** Whether the sheet ends at z. The test is wider where the run `isStuck`. */
  isSingular(z: Float64Array, isStuck: boolean): boolean;
}

/** The members of a `Dynamics` that constraints change. */
interface Motion<Jump> {
  rhs(z: Float64Array, f: Float64Array): void;
  jacobian(z: Float64Array, out: Float64Array): void;
  readonly jumps: readonly Jump[];
}

/** `whole` has the constraints in the place of the rates of the unknowns. `names` are those of its z. */
export function constrainedDynamics<
  Jump extends { apply(z: Float64Array, before: Float64Array, remembered?: Float64Array): void },
>(
  whole: Motion<Jump> & { readonly dimension: number; readonly start: Float64Array },
  sheet: Sheet,
  names: readonly string[],
): Motion<Jump> & { constraints: RunConstraints; lastFault(): string | undefined } {
  const { dimension: n, start } = whole;
  const { corrector } = sheet;
  const { unknowns } = corrector.residuals;
  const [root, direction, before] = [start.slice(), start.map(() => 0), start.slice()];
  const response = new Float64Array(unknowns.length);
  const spread = start.map(() => 0);
  for (const [i, value] of genericVector(unknowns.length, 0).entries())
    spread[unknowns[i]] = AT_FOLD * (1 + Math.abs(value));
  let fault: string | undefined;

  /** A step may not leave the sheet. But what was passed can be read again after an event has chosen another. */
  const solveAt = (z: Float64Array, isStep: boolean = false): boolean => {
    for (let j = 0; j < root.length; j++) root[j] = z[j];
    return isStep ? sheet.solve(root) : corrector.correct(root, corrector.signAt(root) || Number.NaN, true);
  };
  /** Fills in the rows of y in a vector of changes of x, which lies at `first`, `first + stride` and so on. */
  const complete = (out: Float64Array, first: number, stride: number, elapsed: number): void => {
    for (let i = 0; i < n; i++) direction[i] = out[first + i * stride];
    for (const at of unknowns) direction[at] = 0;
    direction[direction.length - 1] = elapsed;
    corrector.response(direction, response);
    // A stimulus such as sqrt(t) has no slope at its start.
    for (let i = 0; i < unknowns.length; i++)
      out[first + unknowns[i] * stride] = Number.isFinite(response[i]) ? response[i] : 0;
  };
  return {
    lastFault: () => fault,
    rhs: (z, f) => {
      if (!solveAt(z, true)) return void f.fill(Number.NaN, 0, n);
      whole.rhs(root, f);
      complete(f, 0, 1, 1);
    },
    // The rows of x are exact. Those of y, which feed nothing back, lack the curvature of the sheet.
    jacobian: (z, out) => {
      if (!solveAt(z)) return void out.fill(Number.NaN, 0, n * n);
      whole.jacobian(root, out);
      for (let j = 0; j < n; j++) {
        if (unknowns.includes(j)) continue;
        corrector.response(direction.fill(0).fill(1, j, j + 1), response);
        for (let i = 0; i < n; i++)
          for (let k = 0; k < unknowns.length; k++) out[i * n + j] += out[i * n + unknowns[k]] * response[k];
        complete(out, j, n, 0);
      }
      for (let i = 0; i < n; i++) for (const at of unknowns) out[i * n + at] = 0;
    },
    jumps: whole.jumps.map((jump) => ({
      ...jump,
      // An event that sets an unknown gives a new guess. So does the old root, if the event leaves its sheet behind.
      apply: (z: Float64Array, whenSetOff: Float64Array, remembered?: Float64Array) => {
        before.set(z);
        jump.apply(z, whenSetOff, remembered);
        const guess = z.slice();
        if (unknowns.every((at) => z[at] === before[at]) && sheet.carry(before, z)) return;
        z.set(guess);
        if (sheet.choose(z) === 'found') return;
        fault = 'After an event there, no root of the constraints was found.';
        for (const at of unknowns) z[at] = Number.NaN;
      },
    })),
    constraints: {
      unknowns,
      begin: (z) => solveAtStart(sheet, z, names),
      project: (z) => {
        if (solveAt(z)) for (const at of unknowns) z[at] = root[at];
      },
      isSingular: (z, isStuck) =>
        isStuck ? sheet.endsWithin(z, start, STUCK_AT_FOLD) : sheet.turnsWithin(z, (j) => spread[j] * z[j]),
    },
  };
}
