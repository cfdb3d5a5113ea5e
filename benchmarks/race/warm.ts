// Times diagram() on the case named in the argument, and prints a `WarmResult`. Each case has a process of its own,
// so that its time does not depend on which cases the JIT compiler saw before.
import { readFileSync } from 'node:fs';
import { type Diagram, diagram, parseOde } from 'bautin';
import { type Case, readCases } from '../../tests/conformance/cases.ts';
import { judge } from '../../tests/conformance/judge.ts';
import { entryOf, type Performance } from './entrant.ts';
import { median, repeatFor } from './sampling.ts';

export type WarmResult = Omit<Performance, 'cold' | 'megabytes'>;

/** V8 goes on optimising for some seconds. */
const WARMING_SECONDS = 4;
const TIMING_SECONDS = 2;

const problem = readCases().find(({ name }) => name === process.argv[2]) as Case;
const entry = entryOf(problem);
const model = parseOde(readFileSync(entry.model));
const [parameter, low, high] = entry.param.split(/[=:]/);
const settings = entry.set.flatMap((list) => list.split(',')).map((setting) => setting.split('='));
const options = {
  param: { [parameter]: [Number(low), Number(high)] as [number, number] },
  at: entry.at ? entry.at.split(',').map(Number) : [],
  set: Object.fromEntries(settings.map(([name, value]) => [name, Number(value)])),
};

let answer!: Diagram;
function timeCall(): number {
  const start = performance.now();
  answer = diagram(model, options);
  return (performance.now() - start) / 1000;
}

repeatFor(WARMING_SECONDS, timeCall);
const warm = median(repeatFor(TIMING_SECONDS, timeCall));
const { steps, factorisations, intervals } = answer.statistics;
const result: WarmResult = { warm, steps, factorisations, intervals, faults: judge(problem, answer).faults };
console.log(JSON.stringify(result));
