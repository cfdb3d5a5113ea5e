// Families in which a symmetry or a conserved quantity makes eigenvalues coincide, or stay at 0.
import type { Chance } from './chance.ts';
import { type Arc, beyond, chain, type Joint, literal, type Skeleton } from './skeleton.ts';

/** Two reflections: each variable has its pitchfork, and the later one happens on all three branches of the earlier. */
export function twoPitchforks(chance: Chance): Skeleton {
  const first = chance.between(0.1, 0.6);
  const second = first + chance.decades(-2, -0.5);
  const [a, b] = [chance.decades(-0.3, 0.6), chance.decades(-0.3, 0.6)];
  const stateOf = (i: number, j: number) => (q: number) => [
    i && i * Math.sqrt(a * (q - first)),
    j && j * Math.sqrt(b * (q - second)),
  ];
  const root: Joint = { q: first, type: 'BP', state: [0, 0] };
  const arcs: Arc[] = [{ ends: [beyond(-1), root], stable: true, state: stateOf(0, 0) }];
  for (const i of [-1, 0, 1]) {
    const fork: Joint = { q: second, type: 'BP', state: stateOf(i, 0)(second) };
    arcs.push({ ends: [root, fork], stable: i !== 0, state: stateOf(i, 0) });
    for (const j of [-1, 0, 1]) arcs.push({ ends: [fork, beyond(1)], stable: i * j !== 0, state: stateOf(i, j) });
  }
  return { equations: [`u0*(${a}*(q-${first})-u0*u0)`, `u1*(${b}*(q-${second})-u1*u1)`], arcs };
}

/**
 * Two or three equal modes cross together, as on a ring of identical cells. The branches that begin there are unstable,
 * and are not followed. A rough start could lead to them, so there is none.
 */
export function twinModes(chance: Chance): Skeleton {
  const twins = chance.pick([
    [1, 2],
    [1, 2],
    [1, 2, 3],
  ]);
  const [centre, gain, tilt] = [
    chance.between(0.2, 0.8),
    chance.sign() * chance.decades(-0.3, 0.6),
    chance.between(0.5, 2),
  ];
  const state = (q: number): number[] => [tilt * (q - centre), ...twins.map(() => 0)];
  const joints: Joint[] = [beyond(-1), { q: centre, type: 'BP', state: state(centre) }, beyond(1)];
  return {
    equations: [`${tilt}*(q-${centre})-u0`, ...twins.map((k) => `u${k}*(${literal(gain)}*u0+u${k}*u${k})`)],
    arcs: chain(joints, (from) => ({ stable: from.q < centre === gain > 0, state })),
    warning: 'has multiplicity',
    exactStart: true,
  };
}

/** An oscillator whose damping passes 0, where its cycles fill the loop of a saddle. */
export function conservative(chance: Chance): Skeleton {
  const [centre, gain, square] = [
    chance.between(0.2, 0.8),
    chance.sign() * chance.decades(-0.5, 0.3),
    chance.decades(-0.5, 1),
  ];
  const hopf: Joint = { q: centre, type: 'HB', criticality: 'degenerate', state: [0, 0] };
  return {
    equations: ['u1', `${literal(gain)}*(q-${centre})*u1-${square}*u0*(1-u0)`],
    arcs: [
      ...chain([beyond(-1), hopf, beyond(1)], (from) => ({
        stable: from.q < centre === gain > 0,
        state: () => [0, 0],
      })),
      { ends: [hopf, { q: centre, type: 'HOM' }], stable: false },
      { ends: [beyond(-1), beyond(1)], stable: false, state: () => [1, 0] },
    ],
    warning: 'neutral family',
  };
}

/** The flow round a circle stops at one value of q. There the whole circle is at rest, and joins two branches. */
export function circleAtRest(chance: Chance): Skeleton {
  const [centre, gain] = [chance.between(0.2, 0.8), chance.sign() * chance.decades(-0.5, 0.5)];
  const crossing = (side: number): Joint => ({ q: centre, type: 'BP', state: [side, 0] });
  const ends: Arc['ends'] = [crossing(-1), crossing(1)];
  const arcs = ends.flatMap((joint) => {
    const state = joint.state as number[];
    return chain([beyond(-1), joint, beyond(1)], (from) => ({
      stable: from.q < centre === gain * (state[0] as number) < 0,
      state: () => state,
    }));
  });
  const [radial, turn] = ['(1-u0*u0-u1*u1)', `${literal(gain)}*(q-${centre})*u1`];
  return {
    equations: [`u0*${radial}+${turn}*u1`, `u1*${radial}-${turn}*u0`],
    arcs: [...arcs, { ends, stable: false }, { ends: [beyond(-1), beyond(1)], stable: false, state: () => [0, 0] }],
    warning: 'neutral family',
  };
}
