// One solution: a cycle as a simulation is drawn, its phase response, the interaction of two copies, or eigenvalues.
import { InputError, resolveName } from '@bautin/equations';
import type { Interaction, Solution } from '@bautin/results';
import { BLUE, FAINT, GREY, VERMILION } from '../colours.ts';
import type { Glyph, Marker, Stroke } from '../figure/figure.ts';
import { INK } from '../figure/svg.ts';
import { symbolOf } from '../greek.ts';
import type { PlotOptions } from '../options/options.ts';
import { eigenvalueFigure } from '../spectrum.ts';
import { polyline } from './data.ts';
import type { OpenCurve } from './default-limits.ts';
import { type Layer, unitOf } from './layer.ts';
import { DEFAULT_SERIES, layerOfSimulation, TIME } from './simulation.ts';

const PHASE = 'phase';
const RESPONSE = /^response(?::(.*))?$/i;
const INTERACTION = 'interaction';

const ZERO: Stroke = { colour: FAINT, width: 0.8, pattern: 'solid', meaning: '' };
const H: Stroke = { colour: BLUE, width: 1.5, pattern: 'solid', meaning: 'H(φ)', names: ['H'] };
const DRIFT: Stroke = { colour: VERMILION, width: 1.5, pattern: 'dashed', meaning: 'H(−φ) − H(φ)', names: ['drift'] };
const STABLE: Glyph = { shape: 'circle', colour: INK, filled: true, meaning: 'stable' };
const UNSTABLE: Glyph = { shape: 'circle', colour: INK, filled: false, meaning: 'unstable' };
const UNKNOWN: Glyph = { shape: 'diamond', colour: GREY, filled: false, meaning: 'undecided' };

function zeroLine(from: number, to: number): OpenCurve {
  return polyline({ x: [from, to], y: [0, 0] }, ZERO);
}

function layerOfInteraction({ model, period = 1 }: Solution, interaction: Interaction): Layer {
  const { phase, locked } = interaction;
  const markers = locked.map(
    ({ phase: at, stable }): Marker => ({
      places: (at === 0 ? [0, 1] : [at]).map((x) => [x, 0]),
      glyph: stable === null ? UNKNOWN : stable ? STABLE : UNSTABLE,
    }),
  );
  return {
    description: `Interaction function of two copies of ${model.name}`,
    x: { names: ['phase difference φ'], units: [undefined], range: [0, 1] },
    y: { names: [INTERACTION], units: [undefined] },
    curves: [
      polyline({ x: phase, y: interaction.H }, H),
      polyline({ x: phase, y: interaction.drift.map((rate) => rate * period) }, DRIFT),
    ],
    guides: [zeroLine(0, 1)],
    markers,
    legend: [H, DRIFT, STABLE, UNSTABLE, UNKNOWN],
  };
}

function layerOfEigenvalues({ model, eigenvalues = [] }: Solution, { x, y }: PlotOptions): Layer {
  if (x !== undefined || y !== undefined)
    throw new InputError('The picture of an equilibrium is of its eigenvalues, so it takes no x or y.');
  if (eigenvalues.length === 0)
    throw new InputError('This equilibrium has no eigenvalue to draw. Write .csv or .json.');
  const figure = eigenvalueFigure(eigenvalues);
  const [across, up] = [figure.x, figure.y].map(({ label, limits }) => ({
    names: [label],
    units: [undefined],
    range: limits,
  }));
  const curves = figure.curves.map((curve) => ({ ...curve, runsOff: [] }));
  return { ...figure, description: `Eigenvalues of an equilibrium of ${model.name}`, x: across, y: up, curves };
}

/** The last thing that was computed. Nothing leaves the choice to the picture of a simulation. */
function defaultOf(
  { response, interaction, variables, values }: Solution,
  x: string | undefined,
  isAlone: boolean,
): string[] | undefined {
  if (x !== undefined && Object.hasOwn(values, x)) return undefined;
  if (interaction && x === undefined) return [INTERACTION];
  if (response) return [`response:${variables[0]}`];
  return variables.slice(0, isAlone ? DEFAULT_SERIES : 1);
}

export function layerOfSolution(solution: Solution, options: PlotOptions, isAlone: boolean): Layer {
  const { model, t, values, variables, period, response, interaction } = solution;
  if (period === undefined && t.length === 1) return layerOfEigenvalues(solution, options);
  const asked = options.y === undefined ? defaultOf(solution, options.x, isAlone) : [options.y].flat();
  if (asked?.includes(INTERACTION) && !Object.hasOwn(values, INTERACTION)) {
    if (!interaction) throw new InputError('This solution has no interaction to draw. Compute it with "coupling".');
    if (asked.length > 1 || options.x !== undefined)
      throw new InputError('The interaction is drawn alone, against the phase difference.');
    return layerOfInteraction(solution, interaction);
  }
  const columns = new Map(Object.entries({ ...(period && { [PHASE]: t.map((time) => time / period) }), ...values }));
  const units = new Map(Object.entries(model.units ?? {}));
  const columnFor = (name: string): string => {
    const match = Object.hasOwn(values, name) ? null : name.match(RESPONSE);
    if (!match) return name;
    if (!response) throw new InputError('This solution has no response to draw. Compute it with "response".');
    const variable = resolveName(match[1] ?? variables[0], variables, 'variable');
    const [title, time, own] = [`response to ${symbolOf(variable)}`, unitOf(model, TIME), unitOf(model, variable)];
    columns.set(title, response[variable]);
    if (time) units.set(title, own ? `${time}/${/^[\p{L}]+$/u.test(own) ? own : `(${own})`}` : time);
    return title;
  };
  const [x, y] = [options.x && columnFor(options.x), asked?.map(columnFor)];
  const series = {
    t,
    variables,
    ...(model.discrete && { sampling: 'iterates' as const }),
    values: Object.fromEntries(columns),
    model: { ...model, units: Object.fromEntries(units) },
  };
  const layer = layerOfSimulation(series, { ...options, x, y });
  const description = layer.description.replace(
    'Simulation',
    model.discrete ? 'An orbit' : period ? 'A cycle' : 'A profile',
  );
  const isPhase = layer.x?.names[0] === PHASE && !Object.hasOwn(values, PHASE);
  const across = layer.x && { ...layer.x, range: isPhase && !options.xlog ? ([0, 1] as const) : layer.x.range };
  const hasResponse = y?.some((name, k) => name !== asked?.[k]);
  const zero = hasResponse && across?.range && !options.ylog ? [zeroLine(...across.range)] : [];
  const curves = layer.curves.map((curve) => ({ ...curve, directed: curve.directed && !isPhase }));
  return { ...layer, description, x: across, curves, guides: zero };
}
