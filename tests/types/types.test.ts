// The programs beside this file are compiled against the built declarations, as a user's would be. They end in .txt so
// that the project's own formatter and type checker leave them as they are.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { checkTypes, inScratchProject } from '../manual/examples.ts';

const programIn = (name) => readFileSync(new URL(`${name}.ts.txt`, import.meta.url), 'utf8');
const compile = (program) => inScratchProject((folder) => checkTypes([program], folder));

test('a program written against version 0.1.0 still compiles', () => {
  expect(() => compile(programIn('released'))).not.toThrow();
});

test("a special point's type says which fields it has, and the types that users must name are exported", () => {
  expect(() => compile(programIn('narrowing'))).not.toThrow();
});

test('a model that is a map by its type gives the branches of maps', () => {
  const program = `
    import { curves, defineModel, diagram, type MapBranch, models, plot } from 'bautin';
    const own = defineModel({ name: 'm', discrete: true, parameters: { r: 2 }, variables: { x: 1 }, equations: { x: 'r*x' } });
    export const branches: MapBranch<'x', 'r'>[] = diagram(own, { param: { r: [0, 2] } }).branches;
    const result = diagram(models.henon, { param: { a: [0, 1] }, period: 2 });
    const [point] = diagram(result, { param: { a: [0, 1.1] } }).branches[0].points;
    export const numbers: number[] = [point.period, point.state.y, curves(models.henon).branches[0].points[0].max.x];
    plot(result);
    // @ts-expect-error
    point.eigenvalues;
  `;
  expect(() => compile(program)).not.toThrow();
});

test('a result in place of the model takes any of its names', () => {
  const program = `
    import { diagram, models } from 'bautin';
    const first = diagram(models.atri, { param: { mu: [0, 0.6] } });
    export const { special } = diagram(first, { param: { K: [0.1, 1] }, set: { mu: 0.3 }, init: { c: 1 } });
  `;
  expect(() => compile(program)).not.toThrow();
});

test('a program that takes omega for a number without narrowing is refused', () => {
  const program = `
    import { diagram, models } from 'bautin';
    export const omega: number = diagram(models.atri, { param: { mu: [0, 0.6] } }).special[0].omega;
  `;
  expect(() => compile(program)).toThrow(/TS2322.*undefined/);
});
