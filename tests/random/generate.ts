import { type Axis, drawAxis, drawWindow } from './axis.ts';
import { Chance } from './chance.ts';
import { drawCoordinates, type Mixing } from './coordinates.ts';
import { FAMILIES } from './families.ts';
import { type Arc, connected, crosses, inRange, type Joint, literal, type Skeleton, type Window } from './skeleton.ts';

/** A connected part of a diagram. */
export interface Component {
  special: Joint[];
  /** The kind and stability of each solution at `at`. */
  solutions: string[];
}

/** The component is that of the start. */
export interface RandomCase extends Component {
  name: string;
  family: string;
  traits: string[];
  /** The lines of an .ode file. */
  lines: string[];
  axis: Axis;
  at: number;
  /** Integration may add any of these, each as a whole. */
  others: Component[];
  warning: string | undefined;
}

interface Start {
  kind: string;
  q: number;
  arc: Arc;
  state: number[];
}

/** Edges and `at` keep this far from special points, where the right answer would hang on rounding. */
const CLEARANCE = 1e-4;

export const describeSolution = (kind: string, stable: unknown): string =>
  `${stable === true ? 'stable' : stable === false ? 'unstable' : 'undecided'} ${kind}`;

function drawStart(chance: Chance, { arcs, exactStart }: Skeleton, window: Window, axis: Axis): Start | undefined {
  const kind = chance.pick(['exact', 'edge', 'special', ...(exactStart ? [] : ['rough', 'rough'])]);
  const equilibria = arcs.filter((arc) => arc.state);
  if (kind === 'special') {
    const arc = chance.pick(equilibria);
    const joint = chance.pick(arc.ends);
    return inRange(joint, window) && joint.state ? { kind, q: joint.q, arc, state: joint.state } : undefined;
  }
  const q =
    kind === 'edge'
      ? chance.pick(window)
      : chance.pick([chance.between(0, 1), axis.toQ(chance.between(...axis.range))]);
  const present = equilibria.filter((arc) => crosses(arc, q));
  const arc = chance.pick(present);
  if (!arc?.state) return undefined;
  // A rough start may lead to any equilibrium, so all of them must lead to the same diagram.
  if (kind === 'rough' && present.some((other) => !connected(arcs, arc, window).includes(other))) return undefined;
  return { kind, q, arc, state: arc.state(q) };
}

interface Problem extends Skeleton {
  window: Window;
  axis: Axis;
  start: Start;
  at: number;
}

function drawProblem(chance: Chance, family: (chance: Chance) => Skeleton): Problem {
  for (;;) {
    const skeleton = family(chance);
    const window = drawWindow(chance, skeleton);
    const axis = drawAxis(chance, skeleton, window);
    const start = drawStart(chance, skeleton, window, axis);
    const at = chance.between(0.01, 0.99);
    const joints = skeleton.arcs.flatMap((arc) => arc.ends);
    const clear = joints.every((joint) => [...window, at].every((q) => Math.abs(joint.q - q) > CLEARANCE));
    if (start && clear) return { ...skeleton, window, axis, start, at };
  }
}

export function generate(seed: string, index: number): RandomCase {
  const chance = new Chance(`${seed}/${index}`);
  const families = Object.entries(FAMILIES);
  const [family, draw] = families[index % families.length] as (typeof families)[number];
  const { equations, arcs, warning, window, axis, start, at } = drawProblem(chance, draw);

  // The extra variables follow u0 and do not act on it: they add an eigenvalue each, and move no special point.
  const extraCount = Math.floor(chance.between(0, 6 - equations.length));
  const stiff = extraCount > 0 && chance.happens(0.2);
  const extras = Array.from({ length: extraCount }, (_, i) => ({
    rate: (chance.happens(0.2) ? 1 : -1) * (stiff && i === 0 ? chance.decades(3, 12) : chance.decades(-1, 1)),
    bend: chance.happens(0.5) ? chance.between(-1, 1) : 0,
  }));
  const rates = [
    ...equations,
    ...extras.map(({ rate, bend }, i) => `${literal(rate)}*(u${equations.length + i}-${literal(bend)}*u0*u0)`),
  ];
  const repelled = extras.some(({ rate }) => rate > 0);
  const exact = [...start.state, ...extras.map(({ bend }) => bend * (start.state[0] as number) ** 2)];
  const initial = exact.map((u) => (start.kind === 'rough' ? u + chance.between(-1, 1) : u));

  const mixing = rates.length > 1 ? chance.pick<Mixing>(['unmixed', 'rotated', 'rotated', 'sheared']) : 'unmixed';
  const decades = chance.pick([0, 3, 9]);
  const coordinates = drawCoordinates(chance, rates.length, mixing, decades);
  const pace = chance.happens(0.5) ? 1 : chance.decades(-6, 6);
  const parts: Arc[][] = [];
  for (const arc of [start.arc, ...arcs]) if (!parts.flat().includes(arc)) parts.push(connected(arcs, arc, window));
  const [own, ...others] = parts.map(
    (part): Component => ({
      special: [...new Set(part.flatMap((arc) => arc.ends))].filter((joint) => inRange(joint, window)),
      solutions: part
        .filter((arc) => crosses(arc, at))
        .map((arc) => describeSolution(arc.state ? 'equilibrium' : 'cycle', arc.stable && !repelled)),
    }),
  );
  return {
    name: `${family}-${index}`,
    family,
    traits: [
      `${start.kind} start`,
      stiff ? `stiff, ${mixing}` : mixing,
      `scales to 1e±${decades}`,
      ...(stiff && mixing !== 'unmixed'
        ? [`mixed rates ${Math.abs(extras[0]?.rate ?? 0) > 1e9 ? 'above' : 'up to'} 1e9`]
        : []),
      ...axis.traits,
      ...(repelled ? ['unstable extra'] : []),
    ],
    lines: [
      `par p=${axis.toP(start.q)}`,
      `init ${coordinates
        .state(initial)
        .map((x, i) => `x${i}=${x}`)
        .join(',')}`,
      `q=${axis.formula}`,
      ...coordinates.definitions,
      ...rates.map((rate, i) => `f${i}=${rate}`),
      ...coordinates.rates.map((rate, i) => `x${i}'=${pace}*${rate}`),
    ],
    axis,
    at: axis.toP(at),
    ...(own as Component),
    others: others.filter(({ special, solutions }) => special.length + solutions.length > 0),
    warning,
  };
}

/** The whole problem on one line, with `;` for the line ends of its .ode file. */
export const reproduction = ({ name, axis, lines }: RandomCase): string =>
  `${name} | p=${axis.range.join(':')} | ${lines.join(';')}`;
