// What is measured at one and at ten times the size. Each case is checked against a closed form.
import { type Diagram, diagram, modelSymmetry } from '../../packages/diagrams/src/index.ts';
import { defineModel, inspectModel } from '../../packages/equations/src/index.ts';
import { parseOde, parseSbml, toCsv, toJson, toTable } from '../../packages/formats/src/index.ts';
import { plot } from '../../packages/plot/src/index.ts';
import { simulate } from '../../packages/simulation/src/index.ts';
import { brusselatorLine, FIRST_CYCLES, firstPeriod, hopfPoints, RANGE } from './brusselator.ts';
import { heatAt, heatLine, type Start } from './heat.ts';
import { FIRST_RATES, network } from './network.ts';

export interface Outcome {
  /** In the case's unit. */
  readonly size: number;
  /** The largest distance from the closed form; infinite if a point is missing or the result has a warning. */
  readonly error: number;
}

export interface GrowthCase {
  readonly unit: string;
  /** The most by which time and memory may grow, for each tenfold growth in size. */
  readonly limit: number;
  /** The most that the larger size may take. */
  readonly mostSeconds?: number;
  readonly tolerance: number;
  run(factor: number): Outcome;
}

function worst(found: readonly number[], wanted: readonly number[]): number {
  if (found.length !== wanted.length || found.length === 0) return Infinity;
  return found.reduce((most, value, i) => Math.max(most, Math.abs(value - wanted[i])), 0);
}

function valuesAt({ special }: Diagram, type: string): number[] {
  return special.filter((point) => point.type === type).flatMap(({ parameters }) => Object.values(parameters));
}

/** A circle of period 2π/p drives a variable that swings ever more often in one turn. */
function mesh(factor: number): Outcome {
  const equations = {
    x: 'p*(x*(1 - x^2 - y^2) - y)',
    y: 'p*(y*(1 - x^2 - y^2) + x)',
    z: 'p*(cos(swings*atan2(y, x)) - z)',
  };
  const parameters = { p: 1, swings: 10 * factor };
  const model = defineModel({ name: 'ripples', parameters, variables: { x: 1, y: 0, z: 0 }, equations });
  const { branches, statistics, warnings } = diagram(model, { param: { p: [1, 2] }, fromCycle: true });
  const cycles = branches.flatMap((branch) => (branch.kind === 'cycle' ? branch.points : []));
  const error = worst(
    cycles.map(({ period }) => period),
    cycles.map(({ parameters }) => (2 * Math.PI) / parameters.p),
  );
  return { size: statistics.intervals, error: warnings.length > 0 ? Infinity : error };
}

/** A helix with folds at p = 1 and p = -1 in turn, which ends only at the limit on steps. */
function steps(factor: number): Outcome {
  const equations = { x: 'p - sin(x)', y: 'cos(x) - y' };
  const model = defineModel({ name: 'helix', parameters: { p: 0 }, variables: { x: 0, y: 1 }, equations });
  const result = diagram(model, { param: { p: [-2, 2] }, maxSteps: 6000 * factor });
  const folds = valuesAt(result, 'LP');
  const error = worst(
    folds,
    folds.map((_, k) => Math.sign(folds[0]) * (-1) ** k),
  );
  return { size: result.statistics.steps, error };
}

/** From the text of the model to its JSON, CSV, table and picture. */
function banded(factor: number): Outcome {
  const size = 200 * factor;
  const result = diagram(parseOde(brusselatorLine(size)), { param: { b: RANGE }, follow: ['BP'] });
  for (const write of [toJson, toCsv, toTable]) write(result);
  plot(result);
  return { size, error: result.warnings.length > 0 ? Infinity : worst(valuesAt(result, 'HB'), hopfPoints(size)) };
}

/** From the text of the model to its CSV. */
function heat(start: Start, factor: number): Outcome {
  const size = 100 * factor;
  const result = simulate(parseOde(heatLine(size, start)));
  toCsv(result);
  const found = Object.values(result.values).map((column) => column[result.t.indexOf(0.1)] ?? Infinity);
  return { size, error: result.warnings.length > 0 ? Infinity : worst(found, heatAt(size, start, 0.1)) };
}

/** The first branch of cycles, with its stability and the default checks. At its Hopf point a cycle's period is known. */
function cycles(factor: number): Outcome {
  const size = 100 * factor;
  const { branches, warnings } = diagram(parseOde(brusselatorLine(size)), { param: { b: FIRST_CYCLES } });
  const [first, ...others] = branches.flatMap((branch) => (branch.kind === 'cycle' ? branch.points : []));
  const isWhole = others.at(-1)?.parameters.b === FIRST_CYCLES[1] && others.every(({ stable }) => stable);
  return { size, error: isWhole && warnings.length === 0 ? Math.abs(first.period - firstPeriod(size)) : Infinity };
}

/** From the bytes of an SBML file, through what `check` computes, to a short simulation. */
function sbml(factor: number): Outcome {
  const size = 80 * factor;
  const model = parseSbml(new TextEncoder().encode(network(size)));
  const { conserved, rhs, warnings } = inspectModel(model);
  modelSymmetry(model);
  const found = Object.keys(FIRST_RATES).map((name) => rhs[name]);
  const isSound = warnings.length === 0 && conserved.length === size / 4 + 1;
  return { size, error: isSound ? worst(found, Object.values(FIRST_RATES)) : Infinity };
}

export const CASES: Readonly<Record<string, GrowthCase>> = {
  mesh: { unit: 'intervals', limit: 15, tolerance: 1e-6, run: mesh },
  steps: { unit: 'steps', limit: 15, tolerance: 1e-9, run: steps },
  banded: { unit: 'variables', limit: 30, tolerance: 1e-8, run: banded },
  cycles: { unit: 'variables', limit: 30, tolerance: 1e-8, run: cycles },
  heat: { unit: 'variables', limit: 15, mostSeconds: 2, tolerance: 1e-7, run: (factor) => heat('sine', factor) },
  // A finer grid resolves more of the jump at the start, which takes more steps.
  front: { unit: 'variables', limit: 30, mostSeconds: 2, tolerance: 1e-7, run: (factor) => heat('front', factor) },
  sbml: { unit: 'species', limit: 15, tolerance: 1e-7, run: sbml },
};
