import { curves, diagram } from '@bautin/diagrams';
import { describe, expect, it } from 'vitest';
import { lostInSolutions, toAutoBranches, toAutoSolutions } from '../index.ts';

const numbersIn = (line) => line.trim().split(/ +/).map(Number);

/** As AUTO reads them: the header says how many lines follow, and each row begins a line. */
function solutionsIn(text) {
  const lines = text.trimEnd().split('\n');
  const solutions = [];
  while (lines.length > 0) {
    const [, , type, label, , , count, width, length, intervals, degree, slots, , , ips] = numbersIn(lines.shift());
    const body = lines.splice(0, length).map(numbersIn);
    const take = (size) => body.splice(0, Math.ceil(size / 7)).flat();
    const rows = Array.from({ length: count }, () => take(width));
    const hasDirection = body.length > Math.ceil(slots / 7);
    const direction = hasDirection && [take(1), take(1), ...rows.map(() => take(width - 1))];
    const par = take(slots);
    expect([body.length, par.length, count, rows.at(-1).length]).toEqual([0, slots, intervals * degree + 1, width]);
    solutions.push({ type, label, ips, rows, par, direction });
  }
  return solutions;
}

// Circles of radius sqrt(mu - b) and period π.
const hopf = {
  name: 'hopf',
  parameters: { b: 0.25, mu: -0.5 },
  variables: { x: 0, y: 0 },
  equations: { x: '(mu - b)*x - 2*y - x*(x^2 + y^2)', y: '2*x + (mu - b)*y - y*(x^2 + y^2)' },
};
const param = { mu: [-1, 1] };

describe("AUTO's solutions", () => {
  const result = diagram(hopf, { param, at: [0.5] });
  const solutions = solutionsIn(toAutoSolutions(result));

  it('are those that its diagram labels', () => {
    const marked = toAutoBranches(result)
      .trim()
      .split('\n')
      .map(numbersIn)
      .filter((row) => row[0] && row[3]);
    expect(solutions.map(({ type, label }) => [type, label])).toEqual(marked.map((row) => row.slice(2, 4)));
  });

  it('have the varied parameter first, and the period of a Hopf point', () => {
    const { par, rows } = solutions.find(({ type }) => type === 3);
    expect([par[0], par[1], par[10]]).toEqual([expect.closeTo(0.25, 9), 0.25, expect.closeTo(Math.PI, 9)]);
    expect(rows).toEqual([[0, 0, 0]]);
  });

  it('have a cycle on a mesh with evenly spaced points in each interval', () => {
    const { rows, par } = solutions.find(({ type, ips }) => type === -4 && ips === 2);
    const phase = Math.atan2(rows[0][2], rows[0][1]);
    expect([rows[0][0], rows.at(-1)[0], par[10]]).toEqual([0, 1, expect.closeTo(Math.PI, 6)]);
    for (const [k, [time, x, y]] of rows.entries()) {
      const angle = phase + 2 * Math.PI * time;
      expect(Math.hypot(x - Math.cos(angle) / 2, y - Math.sin(angle) / 2)).toBeLessThan(1e-5);
      if (k % 4) expect(2 * time).toBeCloseTo(rows[k - 1][0] + rows[k + 1][0], 9);
    }
  });

  it('have the points of a curve as its bifurcation, with both parameters', () => {
    const all = solutionsIn(toAutoSolutions(curves(hopf, { param: { ...param, b: [0, 0.5] } })));
    expect(all.map(({ type, par }) => [type, par[0], par[1]]).sort()).toEqual(
      [0, 0.5].map((b) => [3, expect.closeTo(b, 9), b]),
    );
  });

  it('have the direction of the branch at a branch point', () => {
    const crossing = { name: 'crossing', parameters: { p: -1 }, variables: { x: -2 }, equations: { x: '(x - 2*p)*x' } };
    const all = solutionsIn(toAutoSolutions(diagram(crossing, { param: { p: [-1, 1] }, follow: [] })));
    const [[slot], [dp], [dx]] = all.find(({ type }) => type === 1).direction;
    expect([slot, dx / dp]).toEqual([1, expect.closeTo(2, 6)]);
  });

  it('have the oscillator of a forcing', () => {
    const lag = {
      name: 'lag',
      parameters: { w: 2 },
      variables: { x: 0 },
      equations: { x: 'cos(w*t) - x' },
      forcing: '2*pi/w',
    };
    for (const { rows, par } of solutionsIn(toAutoSolutions(diagram(lag, { param: { w: [1, 3] } }))))
      for (const [, x, sine, cosine] of rows)
        expect(Math.abs(x - (cosine + par[0] * sine) / (1 + par[0] ** 2))).toBeLessThan(1e-5);
  });

  it('say what they leave out, and refuse what cannot be exported', () => {
    expect(lostInSolutions(result)).toEqual([]);
    expect(lostInSolutions(diagram(hopf, { param, orbits: 'special' }))).toEqual([expect.stringMatching(/not kept/)]);
    const counted = { ...hopf, variables: { x: 0, y: 0, q: 0 }, equations: { ...hopf.equations, q: '1 + x' } };
    expect(() => toAutoSolutions(diagram(counted, { param, follow: [] }))).toThrow(/"q", which is set aside/);
  });
});
