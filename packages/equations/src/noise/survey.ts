// What is random in a model, and what that means for the tasks that need a deterministic one.
import { defineModel, expressionsOf } from '../define-model.ts';
import { usedBy } from '../delays/delayed-values.ts';
import type { Declaration } from '../formula/declarations.ts';
import type { Node } from '../graph/graph.ts';
import { reachable } from '../graph/traverse.ts';
import { InputError } from '../input-error.ts';
import type { FormulaModel, Model } from '../model.ts';
import { followersOf } from '../start/initial.ts';
import { drivenForm } from './driven.ts';
import { chainsOf, isDriven, SEED } from './fields.ts';
import { DEFAULT_SEED } from './random.ts';

/** Each list holds names. */
export interface NoiseSurvey {
  readonly wiener: readonly string[];
  /** Only for Wiener terms in differential equations. */
  readonly calculus?: 'ito' | 'stratonovich';
  readonly markov: readonly string[];
  /** The formulas that draw at every evaluation, and those of them on which the equations or the times of events depend. */
  readonly draws: readonly string[];
  readonly drivingDraws: readonly string[];
  /** The formulas that draw once, and the initial values that depend on a draw, in the order of use. */
  readonly constants: readonly string[];
  readonly initial: readonly string[];
  /** The events whose priorities can be equal, and which are then ordered by lot. */
  readonly ties?: readonly string[];
}

const MOST_LISTED = 4;

export function listed(names: readonly string[]): string {
  const more = names.length - MOST_LISTED;
  return names.slice(0, MOST_LISTED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

function namesOf(declarations: Iterable<Declaration>): string[] {
  const nameOf = ({ section, name }: Declaration): string =>
    ['events', 'noise', 'history'].includes(section) ? `${section}.${name}` : name;
  return [...new Set([...declarations].map(nameOf))];
}

function tiesAmong(formulas: ReadonlyMap<string, Node>): string[] {
  const priorities = [...formulas].filter(([key]) => /^\d+\.priority$/.test(key));
  const mayEqual = (a: Node, b: Node): boolean => a === b || a.op !== 'constant' || b.op !== 'constant';
  return priorities
    .filter(([, a], i) => priorities.some(([, b], j) => i !== j && mayEqual(a, b)))
    .map(([key]) => `events.${Number.parseInt(key, 10)}`);
}

function drawnAtStart(model: FormulaModel): string[] {
  if (!model.initial) return [];
  // With a constant seed, a draw that is made once is a number like any other.
  const seeded = isDriven(model) ? model : drivenForm(model);
  return followersOf(model, expressionsOf(seeded), [SEED]);
}

/** Nothing for a model in which nothing is random. */
export function surveyNoise(definition: Model): NoiseSurvey | undefined {
  const model = defineModel(definition);
  if (model.rhs) return undefined;
  const { draws, equations, events, noise, delayed } = expressionsOf(model);
  const ties = tiesAmong(events);
  if (!model.noise && draws.fresh.size + draws.constant.size + ties.length === 0) return undefined;
  const { wiener = [], calculus = 'ito' } = model.noise ?? {};
  const having = (nodes: ReadonlyMap<string, Node>, key: RegExp): Node[] =>
    [...nodes].flatMap(([name, node]) => (key.test(name) ? node : []));
  const roots = [
    ...(delayed?.equations ?? equations).values(),
    ...having(delayed?.events ?? events, /^\d+\.when$/),
    ...having(noise, /^markov\./),
  ];
  const driving = reachable([...roots, ...usedBy(roots, delayed?.values ?? []).map(({ lag }) => lag)]);
  const survey = {
    wiener,
    markov: chainsOf(model).map(([name]) => name),
    draws: namesOf(draws.fresh.values()),
    drivingDraws: namesOf(driving.flatMap((node) => draws.fresh.get(node) ?? [])),
    constants: namesOf([...draws.constant].filter(({ section }) => section !== 'initial')),
    initial: drawnAtStart(model),
    ...(ties.length > 0 && { ties }),
  };
  if (Object.values(survey).every((names) => names.length === 0)) return undefined;
  return { ...survey, ...(wiener.length > 0 && !model.discrete && { calculus }) };
}

/** Throws an `InputError` for noise that has no deterministic counterpart. */
export function assertDeterministic(model: Model): void {
  const { markov = [], drivingDraws = [] } = surveyNoise(model) ?? {};
  if (markov.length > 0) {
    throw new InputError(
      `The Markov variable ${listed(markov)} jumps at random, so the model can only be simulated. To study one of its states, make it a parameter.`,
    );
  }
  if (drivingDraws.length > 0) {
    throw new InputError(
      `The formula of ${listed(drivingDraws)} draws a random number at every evaluation, so the model can only be simulated. Put a parameter in place of the draw.`,
    );
  }
}

/** How the tasks other than simulations treat the rest. */
export function noiseWarnings(model: Model): string[] {
  const { wiener = [], constants = [], draws = [], markov = [], drivingDraws = [] } = surveyNoise(model) ?? {};
  if (markov.length + drivingDraws.length > 0) return [];
  const seed = model.simulation?.seed ?? DEFAULT_SEED;
  const drawn = [...constants, ...draws];
  return [
    ...(wiener.length > 0 ? [`Diagrams and phase planes set the Wiener terms to 0: ${listed(wiener)}.`] : []),
    ...(drawn.length > 0
      ? [`Diagrams and phase planes draw random numbers once, with the seed ${seed}: those of ${listed(drawn)}.`]
      : []),
  ];
}
