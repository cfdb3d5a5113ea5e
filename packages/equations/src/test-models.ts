import { defineModel } from './define-model.ts';
import type { Model } from './model.ts';

type Values = Record<string, number>;

/** A model in the parameters p and q, whose variables start at 0 unless `init` says otherwise. */
export function small(equations: Record<string, string>, init: Values = {}, parameters: Values = {}): Model {
  const variables = Object.fromEntries(Object.keys(equations).map((name) => [name, init[name] ?? 0]));
  return defineModel({ name: 'small', parameters: { p: 0, q: 0, ...parameters }, variables, equations });
}

/** r' = growth·r and θ' = turn, where the formulas may use s = r². */
export function polar(growth: string, turn: string = '1'): Record<string, string> {
  const [g, w] = [growth, turn].map((formula) => `(${formula.replace(/\bs\b/g, '(x^2 + y^2)')})`);
  return { x: `${g}*x - ${w}*y`, y: `${g}*y + ${w}*x` };
}

/** One field of a reaction-diffusion system. In `rate`, the name of a field stands for its value in the same cell. */
export interface Field {
  readonly rate: string;
  readonly start: number;
  readonly diffusion?: string;
  /** The value at both ends. Without it the line is a ring. */
  readonly edge?: string;
}

/** Fields on the unit interval, by central differences. The variables are listed field by field, and not in a band. */
export function onLine(cells: number, fields: Record<string, Field>, parameters: Values = {}): Model {
  const names = new RegExp(`\\b(${Object.keys(fields).join('|')})\\b`, 'g');
  const [equations, init]: [Record<string, string>, Values] = [{}, {}];
  for (const [name, { rate, start, diffusion, edge }] of Object.entries(fields)) {
    const at = (j: number): string => (edge && (j < 0 || j === cells) ? edge : `${name}${(j + cells) % cells}`);
    for (let j = 0; j < cells; j++) {
      const spread = `${diffusion ?? 0}*${(edge ? cells + 1 : cells) ** 2}*(${at(j - 1)} - 2*${at(j)} + ${at(j + 1)})`;
      equations[at(j)] = `${rate.replace(names, (field) => field + j)} + ${spread}`;
      init[at(j)] = start;
    }
  }
  return small(equations, init, parameters);
}
