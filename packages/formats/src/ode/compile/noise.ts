// The field `noise` of a file's model.
import type { Model, Noise } from '@bautin/equations';
import { noiseSettingsOf } from '../options.ts';
import type { Report } from '../report.ts';
import type { Assignment, Contents } from '../statements.ts';
import type { Passage } from '../text/passage.ts';
import type { Program } from './program.ts';
import type { Unfolder } from './unfold.ts';

interface RandomFormulas {
  readonly markov: NonNullable<Noise['markov']>;
  readonly initial: Readonly<Record<string, string>>;
}

/** For each Markov variable, its rows of rates. */
export function rateLines({ chains }: Contents): Assignment[][][] {
  return chains.map(({ name, rows }) =>
    rows.map((row) =>
      row.map((formula): Assignment => ({ role: 'aux', name: `${name} rate`, formula, place: formula })),
    ),
  );
}

/** The lines `x[1..n](0)=` that draw, or that use a variable whose initial value is drawn. */
export function drawnStarts({ entries }: Contents, { drawing, formulas, scope }: Program): Set<Assignment> {
  const lines = new Set<Assignment>();
  const names = new Set<string | undefined>();
  for (const entry of entries) {
    if (entry.role !== 'initial') continue;
    const follows = formulas.get(entry)?.some((step) => step.kind === 'name' && names.has(step.name));
    if (!follows && !drawing.has(entry)) continue;
    lines.add(entry);
    names.add(scope.get(entry.name)?.name);
  }
  return lines;
}

/** The rates of `noise`, and the random initial values. They are written out before the unfolder's instances are read. */
export function noiseFormulasOf(
  contents: Contents,
  rates: readonly Assignment[][][],
  program: Program,
  unfolder: Unfolder,
): RandomFormulas {
  const markov = contents.chains.map(({ name }, k) => [
    name,
    rates[k].map((row) => row.map((rate) => unfolder.textOf(rate))),
  ]);
  const initial = [...drawnStarts(contents, program)].map((line) => [
    program.scope.get(line.name)?.name,
    unfolder.textOf(line),
  ]);
  return { markov: Object.fromEntries(markov), initial: Object.fromEntries(initial) };
}

/** Derived parameters and the entries of tables are drawn once. */
function drawnOnce({ drawing, folded }: Program, { instances }: Unfolder): string[] {
  const lines = [...drawing].filter(({ role, madeFor }) => role === 'derived' || madeFor === 'table');
  const tables = new Set<Passage>(lines.flatMap(({ madeFor, place }) => (madeFor ? place : [])));
  return [
    ...lines.filter((line) => line.role === 'derived' || !folded.has(line)),
    ...instances.filter(({ place }) => tables.has(place)),
  ].map(({ name }) => name);
}

/** The fields `noise`, `initial` and `simulation`, if anything in the file is random. */
export function noiseOf(
  contents: Contents,
  { markov, initial }: RandomFormulas,
  program: Program,
  unfolder: Unfolder,
  { discrete, simulation }: Pick<Model, 'discrete' | 'simulation'>,
  report: Report,
): Pick<Model, 'simulation'> & { noise?: Noise; initial?: RandomFormulas['initial'] } {
  const wiener = contents.entries.flatMap(({ role, name }) => (role === 'wiener' ? name : []));
  if (wiener.length + contents.chains.length + program.drawing.size === 0) return {};
  const isStepped = !discrete && (wiener.length > 0 || program.drawsAnew);
  const settings = noiseSettingsOf(contents.options, isStepped, report);
  const parts = { wiener, calculus: settings.calculus ?? '', markov, once: drawnOnce(program, unfolder) };
  const given = Object.entries(parts).filter(([, part]) => Object.keys(part).length > 0);
  return {
    simulation: { ...simulation, ...settings.simulation },
    ...(Object.keys(initial).length > 0 && { initial }),
    ...(given.length > 0 && { noise: Object.fromEntries(given) }),
  };
}
