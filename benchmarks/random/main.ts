import { Command, InvalidArgumentError } from 'commander';
import { generate, reproduction } from '../../tests/random/generate.ts';
import { judge, type Verdict } from '../../tests/random/judge.ts';

const REQUIRED_SHARE = 0.99;

type Tally = Record<Verdict['outcome'], number>;

const wholeFrom =
  (least: number) =>
  (text: string): number => {
    if (!/^\d+$/.test(text) || Number(text) < least)
      throw new InvalidArgumentError(`Give a whole number from ${least}.`);
    return Number(text);
  };

function count(table: Map<string, Tally>, row: string, outcome: Verdict['outcome']): void {
  const tally = table.get(row) ?? { right: 0, warned: 0, silent: 0, hang: 0, crash: 0 };
  tally[outcome]++;
  table.set(row, tally);
}

const share = ({ right, warned, silent, hang, crash }: Tally): number =>
  right / (right + warned + silent + hang + crash);

function print(rows: [string, Tally][]): void {
  console.table(
    Object.fromEntries(
      rows.map(([row, tally]) => [row, { ...tally, '% right': Number((100 * share(tally)).toFixed(1)) }]),
    ),
  );
}

const options = new Command('random')
  .description('Compute the diagrams of random models, and compare each with its known answer.')
  .option('--count <n>', 'how many models', wholeFrom(1), 1000)
  .option('--seed <text>', 'which models', '1')
  .option('--seconds <n>', 'the time after which a diagram counts as a hang', wholeFrom(1), 10)
  .option('--show <index>', 'print one model as a line, with its verdict', wholeFrom(0))
  .parse()
  .opts<{ count: number; seed: string; seconds: number; show?: number }>();

if (options.show === undefined) {
  const [families, traits] = [new Map<string, Tally>(), new Map<string, Tally>()];
  const all: Tally = { right: 0, warned: 0, silent: 0, hang: 0, crash: 0 };
  for (let index = 0; index < options.count; index++) {
    const problem = generate(options.seed, index);
    const { outcome, faults } = judge(problem, options.seconds);
    all[outcome]++;
    count(families, problem.family, outcome);
    for (const trait of problem.traits) count(traits, trait, outcome);
    if (outcome !== 'right')
      console.log(`${problem.name} (${problem.traits.join('; ')}) ${outcome}: ${faults.slice(0, 6).join('; ')}`);
  }
  print([...traits].sort(([a], [b]) => a.localeCompare(b)));
  print([...families, ['all', all]]);
  if (share(all) < REQUIRED_SHARE || all.silent + all.hang + all.crash > 0) process.exitCode = 1;
} else {
  const problem = generate(options.seed, options.show);
  console.log(reproduction(problem));
  const { outcome, faults } = judge(problem, options.seconds);
  console.log([`# with --at ${problem.at}: ${outcome}`, ...faults].join('\n#   '));
}
