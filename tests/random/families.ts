import type { Chance } from './chance.ts';
import { circleAtRest, conservative, twinModes, twoPitchforks } from './degenerate-families.ts';
import { type Arc, beyond, chain, FAR, type Joint, literal, type Skeleton } from './skeleton.ts';

const byParameter = (a: Joint, b: Joint): number => a.q - b.q;
const middle = (a: Joint, b: Joint): number => (a.q + b.q) / 2;
const place = (joint: Joint): number => joint.state?.[0] as number;

function bisect(f: (x: number) => number, from: number, to: number): number {
  let [a, b] = [from, to];
  const sign = Math.sign(f(a));
  for (let i = 0; i < 70; i++) {
    const half = (a + b) / 2;
    if (Math.sign(f(half)) === sign) a = half;
    else b = half;
  }
  return a;
}

/** The planar field with ρ = a² + b² whose radius grows at the rate `growth`, and whose angle always advances. */
function rotor(chance: Chance, a: string, b: string, growth: (rho: string) => string): string[] {
  const rho = `(${a}*${a}+${b}*${b})`;
  const turn = `(${chance.decades(-0.5, 0.7)}+${chance.between(0, 0.5)}*${rho})`;
  return [`${a}*${growth(rho)}-${turn}*${b}`, `${b}*${growth(rho)}+${turn}*${a}`];
}

/** u' = ±(q − g(u)), where g' has chosen roots. With `hopf`, a rotor has cycles wherever u is above a chosen value. */
function folds(chance: Chance, kind: 'apart' | 'close' | 'hopf'): Skeleton {
  const roots = [chance.between(-1, -0.5)];
  const count = chance.pick(kind === 'close' ? [2, 3, 4] : [1, 2, 3, 4]);
  for (let i = 1; i < count; i++)
    roots.push(
      (roots.at(-1) as number) + (kind === 'close' && i === 1 ? chance.decades(-3, -1) : chance.between(0.3, 0.8)),
    );
  let slope = [chance.sign() * chance.between(0.5, 3)];
  for (const root of roots) slope = [...slope, 0].map((c, i, all) => (all[i - 1] ?? 0) - root * c);
  const terms = [0, ...slope.map((c, i) => c / (i + 1))];
  const g = (u: number): number => terms.reduceRight((sum, c) => sum * u + c, 0);
  terms[0] = chance.between(0.1, 0.9) - g(roots[0] as number);
  const sign = chance.sign();
  const equations = [`${literal(sign)}*(q-(${terms.map(literal).reduceRight((sum, c) => `${c}+u0*(${sum})`)}))`];
  const rest = kind === 'hopf' ? [0, 0] : [];
  const joint = (u: number, type?: Joint['type']): Joint => ({ q: g(u), state: [u, ...rest], ...(type && { type }) });
  const attracts = (a: Joint, b: Joint): boolean => sign * (b.q - a.q) > 0;
  const joints = [joint(-FAR), ...roots.map((root) => joint(root, 'LP')), joint(FAR)];
  const onset = kind === 'hopf' ? chance.between(-1.3, 0.5) : Infinity;
  const cycles: Arc[] = [];
  if (kind === 'hopf') {
    const hopf: Joint = { ...joint(onset, 'HB'), criticality: 'supercritical' };
    const turns = roots.filter((root) => root > onset).map((root): Joint => ({ q: g(root), type: 'LPC' }));
    cycles.push(...chain([hopf, ...turns, joint(FAR)], (a, b) => ({ stable: attracts(a, b) })));
    joints.push(hopf);
    joints.sort((a, b) => place(a) - place(b));
    equations.push(...rotor(chance, 'u1', 'u2', (rho) => `(u0-${literal(onset)}-${rho})`));
  }
  const equilibria = chain(joints, (a, b) => ({
    stable: attracts(a, b) && place(a) < onset,
    state: (q: number): number[] => [bisect((u) => g(u) - q, place(a), place(b)), ...rest],
  }));
  return { equations, arcs: [...equilibria, ...cycles] };
}

/** u' = ±∏(u − line(q)): each two lines cross at a transcritical point. */
function transcritical(chance: Chance): Skeleton {
  const sign = chance.sign();
  const lines = chance
    .pick([
      [-1, 1],
      [-1.5, 0, 1.5],
    ])
    .map((tilt) => {
      const slope = tilt + chance.between(-0.5, 0.5);
      const offset = chance.between(-0.4, 0.4) - slope / 2;
      return { slope, offset, at: (q: number): number => offset + slope * q, joints: [beyond(-1), beyond(1)] };
    });
  for (const [i, a] of lines.entries())
    for (const b of lines.slice(0, i)) {
      const q = (b.offset - a.offset) / (a.slope - b.slope);
      const joint: Joint = { q, type: 'BP', state: [a.at(q)] };
      a.joints.push(joint);
      b.joints.push(joint);
    }
  const arcs = lines.flatMap((line) =>
    chain(line.joints.sort(byParameter), (a, b) => {
      const q = middle(a, b);
      const rate = lines.reduce((all, other) => (other === line ? all : all * (line.at(q) - other.at(q))), sign);
      return { stable: rate < 0, state: (value: number): number[] => [line.at(value)] };
    }),
  );
  const factors = lines.map((line) => `(u0-${literal(line.offset)}-${literal(line.slope)}*q)`);
  return { equations: [[literal(sign), ...factors].join('*')], arcs };
}

/** A tilted ellipse of equilibria, which the range may cut. */
function loop(chance: Chance): Skeleton {
  const [centre, width, tilt] = [chance.between(0.2, 0.8), chance.decades(-2, -0.3), chance.between(-2, 2)];
  const sign = chance.sign();
  const tip = (q: number): Joint => ({ q, type: 'LP', state: [tilt * q] });
  const ends: Arc['ends'] = [tip(centre - width), tip(centre + width)];
  const arcs = [-1, 1].map(
    (side): Arc => ({
      ends,
      stable: sign * side > 0,
      state: (q: number): number[] => [tilt * q + side * Math.sqrt(1 - ((q - centre) / width) ** 2)],
    }),
  );
  return { equations: [`${literal(sign)}*(1-((q-${centre})/${width})^2-(u0-${literal(tilt)}*q)^2)`], arcs };
}

/**
 * r' = ±r (h(q) − G(r²)), on a line (pitchforks) or as the radius of a rotor (Hopf points).
 * h is a line, or with `joined` an arch with two zeros. G(ρ) is ρ, or with `folded` ρ(ρ − 2m), which turns at ρ = m.
 */
function radial(chance: Chance, cycles: boolean, joined: boolean, folded: boolean): Skeleton {
  const [sign, centre, width] = [chance.sign(), chance.between(0.2, 0.8), chance.decades(-1.7, -0.4)];
  const [gain, m] = [chance.decades(-0.3, 0.6), chance.between(0.1, 0.8)];
  const h = (q: number): number => gain * (joined ? width ** 2 - (q - centre) ** 2 : q - centre);
  const hText = joined ? `${gain}*(${width ** 2}-(q-${centre})^2)` : `${gain}*(q-${centre})`;
  const level = (value: number): number[] =>
    joined ? [-1, 1].map((side) => centre + side * Math.sqrt(width ** 2 - value / gain)) : [centre + value / gain];
  const growth = (rho: string): string => `${literal(sign)}*(${hText}-${folded ? `${rho}*(${rho}-${2 * m})` : rho})`;
  const origin = cycles ? [0, 0] : [0];
  const criticality = sign > 0 === folded ? 'subcritical' : 'supercritical';
  const onsets = level(0).map(
    (q): Joint => (cycles ? { q, type: 'HB', criticality, state: origin } : { q, type: 'BP', state: origin }),
  );
  const arcs = chain([beyond(-1), ...onsets, beyond(1)], (a, b) => ({
    stable: sign * h(middle(a, b)) < 0,
    state: (): number[] => origin,
  }));
  for (const side of cycles ? [1] : [-1, 1]) {
    const add = (from: Joint, to: Joint, stable: boolean, rho: (q: number) => number): void => {
      const state = (q: number): number[] => [side * Math.sqrt(rho(q))];
      arcs.push({ ends: [from, to], stable, ...(!cycles && { state }) });
    };
    const turn = (q: number): Joint => (cycles ? { q, type: 'LPC' } : { q, type: 'LP', state: [side * Math.sqrt(m)] });
    const feet = folded ? level(-m * m).map(turn) : onsets;
    const spread = (q: number): number => Math.sqrt(m * m + h(q));
    if (folded) for (const [i, foot] of feet.entries()) add(onsets[i] as Joint, foot, sign < 0, (q) => m - spread(q));
    add(feet[0] as Joint, feet[1] ?? beyond(1), sign > 0, folded ? (q): number => m + spread(q) : h);
  }
  return { equations: cycles ? rotor(chance, 'u0', 'u1', growth) : [`u0*${growth('u0*u0')}`], arcs };
}

type Families = Readonly<Record<string, (chance: Chance) => Skeleton>>;

const GENERIC: Families = {
  folds: (chance) => folds(chance, 'apart'),
  'close-folds': (chance) => folds(chance, 'close'),
  transcritical,
  pitchfork: (chance) => radial(chance, false, chance.happens(0.5), chance.happens(0.5)),
  loop,
  hopf: (chance) => radial(chance, true, false, false),
  'cycle-folds': (chance) => radial(chance, true, false, true),
  'joined-hopfs': (chance) => radial(chance, true, true, chance.happens(0.5)),
  'hopf-and-folds': (chance) => folds(chance, 'hopf'),
};

const anyGeneric = (chance: Chance): Skeleton => chance.pick(Object.values(GENERIC))(chance);

export const FAMILIES: Families = {
  ...GENERIC,
  'two-pitchforks': twoPitchforks,
  'twin-modes': twinModes,
  conservative,
  'circle-at-rest': circleAtRest,
  widened: (chance) => ({ ...anyGeneric(chance), range: 'widened' }),
  saturating: (chance) => ({ ...anyGeneric(chance), range: 'saturating' }),
};
