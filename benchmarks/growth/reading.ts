// How the cost of a model grows with its size. Prints the table in docs/models.md.
import { simulate } from '../../packages/diagrams/src/index.ts';
import { assertFiniteAtStart, buildSystem, inspectModel, type Model } from '../../packages/equations/src/index.ts';
import { parseOde } from '../../packages/formats/src/index.ts';
import { CHAINS } from '../../tests/models/chains.ts';

const SIZES = [200, 2000];
const REPEATS = Number(process.argv[2] ?? 5);

/** Each stage gets a model that was just read, since compiled code is kept with a model. */
const STAGES: readonly ((model: Model) => unknown)[] = [
  (model) => {
    assertFiniteAtStart(model);
    inspectModel(model);
  },
  (model) => {
    const system = buildSystem(model, []);
    system.rhs(system.start, new Float64Array(system.dimension));
  },
  (model) => simulate(model, { time: 1, dt: 0.1 }),
];

/** Processor time, which other programs disturb less than they do the clock. */
function milliseconds(work: () => unknown): number {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

/** The least cost of reading, then of each stage. */
function costs(text: string): number[] {
  const runs = Array.from({ length: REPEATS }, () => [
    milliseconds(() => parseOde(text)),
    ...STAGES.map((stage) => {
      const model = parseOde(text);
      return milliseconds(() => stage(model));
    }),
  ]);
  return runs[0].map((_, stage) => Math.min(...runs.map((run) => run[stage])));
}

console.log('| model | variables | read | check | compile | simulate |\n|---|---|---|---|---|---|');
for (const [name, write] of Object.entries(CHAINS)) {
  for (const size of SIZES) console.log(`| ${[name, size, ...costs(write(size)).map(Math.round)].join(' | ')} |`);
}
