// A forced model as an autonomous one, for programs that follow only those: the time is read from the phase of an
// oscillator that has the period of the forcing.
import { defineModel, expressionsOf } from '../define-model.ts';
import type { Node } from '../graph/graph.ts';
import type { FormulaModel } from '../model.ts';

/**
 * Two further variables come last. On their stable cycle they are sin 2πt/T and cos 2πt/T, and `time` is t up to whole
 * periods. The model's own equations still read t, which the caller replaces by that.
 */
export function withOscillator(forced: FormulaModel): { model: FormulaModel; time: Node } {
  const sections = [forced.variables, forced.parameters, forced.definitions, forced.tables];
  const unused = (name: string): string =>
    sections.some((section) => Object.hasOwn(section ?? {}, name)) ? unused(`${name}_`) : name;
  const [sine, cosine] = ['sine', 'cosine'].map(unused);
  const [period, pull] = [`(${forced.forcing})`, `(1 - ${sine}^2 - ${cosine}^2)`];
  const model = defineModel({
    ...forced,
    variables: { ...forced.variables, [sine]: 0, [cosine]: 1 },
    equations: {
      ...forced.equations,
      [sine]: `(${sine}*${pull} + ${2 * Math.PI}*${cosine})/${period}`,
      [cosine]: `(${cosine}*${pull} - ${2 * Math.PI}*${sine})/${period}`,
    },
    aux: { ...forced.aux, [sine]: `${period}*atan2(${sine}, ${cosine})/${2 * Math.PI}` },
  }) as FormulaModel;
  return { model, time: expressionsOf(model).aux.get(sine) as Node };
}
