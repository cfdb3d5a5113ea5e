// A condition as a formula that falls to 0 where it turns true, since XPPAUT places an event by interpolating that.
import type { Declaration } from '@bautin/equations';
import { MAX_LINE } from './ode-formulas.ts';

/** Formulas that are at most 0 just where a condition holds, and where it fails. */
type Margins = readonly [holds: string, fails: string];

/** Keeps a strict comparison above 0 where its sides are equal, and is lost in any other difference. */
export const TINY: string = '1e-300';

function comparison(symbol: string, a: string, b: string): Margins {
  const [low, high] = symbol.startsWith('<') ? [a, b] : [b, a];
  const [holds, fails] = [`(${low}) - (${high})`, `(${high}) - (${low})`];
  return symbol.endsWith('=') ? [holds, `${fails} + ${TINY}`] : [`${holds} + ${TINY}`, fails];
}

interface Part {
  readonly text: string;
  /** Whether it changes between events. */
  readonly flows: boolean;
  readonly margins: Margins | undefined;
}

function marginsOf(operation: string, [a, b]: readonly Part[]): Margins | undefined {
  if (/^[<>]/.test(operation)) return comparison(operation, a.text, b.text);
  if (operation === '!=' && b.text === '0') return a.margins;
  if (operation === 'not') return a.margins && [a.margins[1], a.margins[0]];
  if (!['&', '|'].includes(operation) || !a.margins || !b.margins) return undefined;
  const [ofHolds, ofFails] = operation === '&' ? ['max', 'min'] : ['min', 'max'];
  return [`${ofHolds}(${a.margins[0]}, ${b.margins[0]})`, `${ofFails}(${a.margins[1]}, ${b.margins[1]})`];
}

/**
 * `declarations` are in order of dependency. The result gives nothing for a condition that is too long, or in which
 * what changes between events is not compared by <, <=, > or >=, and joined by &, | and `not`.
 */
export function marginReader(
  variables: readonly string[],
  declarations: readonly Declaration[],
): (condition: Declaration) => string | undefined {
  const flowing = new Set(['t', ...variables]);
  const definitions = new Map<string, Part>();
  const functions = new Set<string>();
  const read = ({ text: whole, formula }: Declaration): Part => {
    const stack: Part[] = [];
    for (const step of formula) {
      const count = step.kind === 'call' ? step.count : { number: 0, name: 0, prefix: 1, infix: 2 }[step.kind];
      const args = stack.splice(stack.length - count);
      const text = whole.slice(step.start, step.end);
      const flows = ('name' in step && flowing.has(step.name)) || args.some((arg) => arg.flows);
      let margins: Margins | undefined;
      if (!flows) margins = [`if(${text}, -1, 1)`, `if(${text}, 1, -1)`];
      else if (step.kind === 'name') margins = definitions.get(step.name)?.margins;
      else if (step.kind === 'infix') margins = marginsOf(step.symbol, args);
      else if (step.kind === 'call' && !functions.has(step.name)) margins = marginsOf(step.name, args);
      stack.push({ text, flows, margins: margins && margins[0].length < 4 * MAX_LINE ? margins : undefined });
    }
    return stack[0];
  };
  for (const declaration of declarations) {
    const { section, name } = declaration;
    if (section !== 'definitions' && section !== 'functions') continue;
    const part = read(declaration);
    if (part.flows) flowing.add(name);
    if (section === 'functions') functions.add(name);
    else definitions.set(name, part);
  }
  return (condition) => read(condition).margins?.[0];
}
