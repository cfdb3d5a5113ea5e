// The counts of regions, against the attractors that simulation reaches from many states at random places in each.
import { expect, test } from 'vitest';
import { curves, simulate } from '../../packages/diagrams/src/index.ts';
import { models } from '../../packages/models/src/index.ts';
import { encloses, hullOf } from '../../packages/results/src/index.ts';
import { Chance } from '../random/chance.ts';

const oscillator = {
  name: 'oscillator',
  parameters: { p: 0.5, q: -0.5 },
  variables: { x: 0, y: 0 },
  equations: { x: 'y', y: 'p + q*x - x^3 + y*(1 - x^2)' },
};

/** `rests` gives states at or near the equilibria, whose basins can be too small to meet by chance. */
const CASES = [
  {
    model: oscillator,
    param: { p: [0.1, 1.6], q: [0.2, 2.4] },
    states: { x: [-3, 3], y: [-4, 4] },
    time: 400,
    rests: ({ p, q }) => zerosOf((x) => p + q * x - x ** 3, -3, 3).map((x) => ({ x: x + 1e-3, y: 0 })),
    counts: ['0 1', '1 0', '1 1', '2 0', '2 1'],
  },
  {
    model: models.fitzhughNagumo,
    param: { iapp: [0, 0.8], eps: [0.05, 0.6] },
    states: { v: [-3, 3], w: [-2, 3] },
    time: 4000,
    rests: ({ iapp, a, b }) =>
      zerosOf((v) => v - v ** 3 / 3 - (v + a) / b + iapp, -3, 3).map((v) => ({ v: v + 1e-3, w: (v + a) / b })),
    counts: ['0 1', '1 0', '1 1'],
  },
  {
    model: models.morrisLecar,
    param: { iapp: [50, 150], phi: [0.02, 0.2] },
    states: { v: [-70, 50], w: [0, 0.7] },
    time: 12000,
    rests: ({ iapp, gca, gk, gl, eca, ek, el, v1, v2, v3, v4 }) => {
      const open = (v, half, slope) => (1 + Math.tanh((v - half) / slope)) / 2;
      const current = (v) => iapp - gca * open(v, v1, v2) * (v - eca) - gk * open(v, v3, v4) * (v - ek) - gl * (v - el);
      return zerosOf(current, -70, 50).map((v) => ({ v: v + 0.05, w: open(v, v3, v4) }));
    },
    counts: ['0 1', '1 0', '1 1'],
  },
];

function zerosOf(f, low, high) {
  const grid = Array.from({ length: 6001 }, (_, k) => low + ((high - low) * k) / 6000);
  return grid.filter((x, k) => k > 0 && f(x) > 0 !== f(grid[k - 1]) > 0);
}

/** The flow settles slowly beside a curve, so of some places in the region the one farthest from its corners is taken. */
function placeIn({ outlines }, ranges, chance) {
  const corners = outlines.flat();
  const room = (place) =>
    Math.min(
      ...corners.map((corner) => Math.hypot(...ranges.map(([low, high], i) => (corner[i] - place[i]) / (high - low)))),
    );
  const hulls = [0, 1].map((i) => hullOf(corners.map((corner) => corner[i])));
  const places = [];
  while (places.length < 10) {
    const place = hulls.map((hull) => chance.between(...hull));
    if (encloses(outlines, place)) places.push(place);
  }
  return places.sort((a, b) => room(b) - room(a))[0];
}

function countsAt({ model, states, time, rests }, set, chance) {
  const [[name, [low, high]]] = Object.entries(states);
  const random = () =>
    Object.fromEntries(Object.entries(states).map(([each, range]) => [each, chance.between(...range)]));
  const found = [];
  for (const init of [...rests({ ...model.parameters, ...set }), ...Array.from({ length: 4 }, random)]) {
    const { values } = simulate(model, { set, init, time, transient: 0.8 * time, dt: time / 5000, accuracy: 1e-6 });
    const extent = hullOf(values[name]).map((value) => value / (high - low));
    if (!found.some((other) => extent.every((value, i) => Math.abs(value - other[i]) < 0.02))) found.push(extent);
  }
  const equilibria = found.filter(([min, max]) => max - min < 1e-3).length;
  return `${equilibria} ${found.length - equilibria}`;
}

test.each(CASES)('simulation confirms the regions of $model.name', (each) => {
  const { regions } = curves(each.model, { param: each.param, regions: true });
  const counts = regions.map(({ equilibria, cycles }) => `${equilibria} ${cycles}`);
  expect([...new Set(counts)].sort()).toEqual(each.counts);
  expect(regions.filter(({ doubtful }) => doubtful)).toEqual([]);
  const chance = new Chance(each.model.name);
  for (const [k, region] of regions.entries()) {
    const place = placeIn(region, Object.values(each.param), chance);
    const set = Object.fromEntries(Object.keys(each.param).map((name, i) => [name, place[i]]));
    expect(countsAt(each, set, chance), JSON.stringify(set)).toBe(counts[k]);
  }
});
