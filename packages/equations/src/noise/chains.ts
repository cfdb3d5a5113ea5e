// Markov variables as formulas and events.
//
// A chain leaves its state when the integral of its total rate reaches an exponential random number, which is exact for
// rates that move (Davis, 1984). The integral is a further variable, so the integrator locates the jump as any event.
import type { FormulaModel, ModelEvent } from '../model.ts';
import { chainsOf } from './fields.ts';

/** Probabilities that add up to 1 may pass it by rounding. */
const CERTAIN = 1 + 1e-12;
const WAIT = 'ln(ran(1))';

export interface Chains {
  readonly definitions: Record<string, string>;
  /** Of the clocks, which rise to 0; in a map, of the Markov variables themselves. */
  readonly equations: Record<string, string>;
  /** The initial value of each clock. */
  readonly clocks: Record<string, string>;
  readonly events: ModelEvent[];
}

export function chainFormulas(model: FormulaModel): Chains {
  const chains: Chains = { definitions: {}, equations: {}, clocks: {}, events: [] };
  const { definitions, equations, clocks, events } = chains;
  for (const [name, rows] of chainsOf(model)) {
    // The rate from the present state to all those up to j.
    const upTo = rows.map((_, j) => `__to_${j}_${name}`);
    upTo.forEach((sum, j) => {
      const terms = rows.flatMap((row, i) =>
        i === j || row[j].trim() === '0' ? [] : `if(${name} == ${i}, max(0, ${row[j]}), 0)`,
      );
      definitions[sum] = [upTo[j - 1] ?? '0', ...terms].join(' + ');
    });
    const [total, choice, clock] = [upTo[rows.length - 1], `__choice_${name}`, `__clock_${name}`];
    const target = upTo.map((sum) => `(${sum} < ${choice})`).join(' + ');
    definitions[choice] = model.discrete ? 'ran(1)' : `ran(${total})`;
    if (model.discrete) {
      equations[name] = `if(${total} <= ${CERTAIN}, if(${choice} <= ${total}, ${target}, ${name}), sqrt(-1))`;
      continue;
    }
    equations[clock] = total;
    clocks[clock] = WAIT;
    events.push({ when: clock, set: { [name]: `if(${total} > 0, ${target}, ${name})`, [clock]: WAIT } });
  }
  return chains;
}
