// Models with random formulas and awkward names, for the tests of the writers.
import type { Model } from '@bautin/equations';
import fc from 'fast-check';

const NAMES = [
  ...['x', 'X', 'v', 'p', 'd', 'e', 'init', 'par', 'done', 'sum', 'Exp', 'T', 'PI', 'arg1', 'part', 'set', '2b'],
  ...['μ', 'λ', 'é', '_', 'constructor', '__proto__', 'a_very_long_name', 'a_very_long_name_too'],
];
const UNARY = 'sin cos atan tanh abs sign floor ceil heav not asinh erf - +'.split(' ');

function formulas(leaves: string[], functions: string[] = []): fc.Arbitrary<string> {
  return fc.letrec<{ any: string }>((tie) => {
    const any = tie('any');
    return {
      any: fc.oneof(
        { maxDepth: 5, depthSize: 'large' },
        fc.constantFrom(...leaves, ...leaves, 't', 'pi', '2', '0.5', '1e-3'),
        fc.tuple(fc.constantFrom(...UNARY), any).map(([f, a]) => `${f}(${a})`),
        fc.tuple(any, fc.constantFrom(...'+-*/'), any).map((parts) => parts.join(' ')),
        fc
          .tuple(any, fc.constantFrom(...'+ - * / ^ < <= > >= == != & |'.split(' ')), any)
          .map(([a, op, b]) => `((${a}) ${op} (${b}))`),
        fc
          .tuple(fc.constantFrom('max', 'min', 'pow', 'atan2', ...functions), any, any)
          .map(([f, a, b]) => `${f}(${a}, ${b})`),
        fc.tuple(any, any, any).map((args) => `if(${args})`),
      ),
    };
  }).any;
}

const value = fc.integer({ min: -3000, max: 3000 }).map((n) => (n + 0.5) / 977);

export const models: fc.Arbitrary<Model> = fc
  .shuffledSubarray(NAMES, { minLength: 8, maxLength: 8 })
  .chain(([x, y, a, b, q, f, g, local]) => {
    const inputs = [x, y, a, b];
    const top = formulas([...inputs, q], [f, g]);
    return fc
      .tuple(
        fc.array(value, { minLength: 4, maxLength: 4 }),
        fc.string({ unit: fc.constantFrom(...'ab[1.2]\\\n\r=#μ') }),
        formulas(inputs),
        formulas([...inputs, q, local]),
        formulas([...inputs, local], [f]),
        fc.array(top, { minLength: 3, maxLength: 3 }),
      )
      .map(([values, description, definition, inner, outer, [dx, dy, output]]) => ({
        name: 'random',
        description,
        variables: { [x]: values[0], [y]: values[1] },
        parameters: { [a]: values[2], [b]: values[3] },
        definitions: { [q]: definition },
        functions: { [`${f}(${x}, ${local})`]: inner, [`${g}(${local}, ${a})`]: outer },
        equations: { [x]: dx, [y]: dy },
        aux: { [local]: output },
      }));
  });
