// All that reads the results of a boundary-value problem.

import { withConditionsAlone } from '@bautin/equations';
import { boundaryToAuto, toAutoBranches, toAutoSolutions, toCsv, toJson, toOde, toTable } from '@bautin/formats';
import { describe, expect, it } from 'vitest';
import { defineModel, diagram, parseOde, plot, readResult, sensitivity, solution } from './index.ts';

// u'' = -(k - a) u on [1, 2] with u = 0 at both ends and ∫ u² = 1: u = √2 sin π(t - 1), and k = π² + a.
const string = defineModel({
  name: 'string',
  parameters: { a: 0, k: 9 },
  variables: { u: 0, v: 4 },
  definitions: { height: '2*u' },
  equations: { u: 'v', v: '-(k - a)*u' },
  aux: { moment: 't*u' },
  boundary: {
    conditions: ['u', "height'"],
    integrals: ['u^2 - 1'],
    free: ['k'],
    interval: [1, 2],
    guess: { u: '5*(t - 1)*(2 - t)', v: [5, -5] },
  },
});
const options = { param: { a: [0, 2] }, at: [1], bvp: true };
const result = readResult(toJson(diagram(string, options)));
const exact = (t) => Math.SQRT2 * Math.sin(Math.PI * (t - 1));

const rod = parseOde("par load=2\nx'=m\nm'=-load*sin(x)\nb m\nb m'\n@ total=1");
const buckled = diagram(rod, { param: { load: [1, 12] }, at: [11], bvp: true });
const textsIn = (svg) => [...svg.matchAll(/<text[^>]*>(.*?)<\/text>/g)].map(([, text]) => text.replace(/<[^>]*>/g, ''));

describe('the result of a boundary-value problem', () => {
  it('gives a solution on its own interval, with outputs that read the time', () => {
    for (const from of [result, diagram(string, { ...options, orbits: 'special' })]) {
      const found = readResult(toJson(solution(from, { branch: 1, index: 1 }, { samples: 9 })));
      expect(found.t).toEqual(Array.from({ length: 9 }, (_, k) => expect.closeTo(1 + k / 8, 12)));
      expect(found.values.u).toEqual(found.t.map((t) => expect.closeTo(exact(t), 5)));
      expect(found.values.moment).toEqual(found.t.map((t) => expect.closeTo(t * exact(t), 5)));
      expect(found.model.parameters.k).toBeCloseTo(Math.PI ** 2 + found.parameters.a, 5);
    }
    expect(toTable(solution(result, 1))).toMatch(/The profile for t from 1 to 2\.\n\nname +left end +right end/);
    expect(textsIn(plot(solution(result, 1)))).toContain('t');
    expect(() => solution(result, 1, { response: true })).toThrow(/has no period/);
    expect(() => sensitivity(result, 1)).toThrow(/not computed/);
  });

  it('shows as 0 what a condition sets to 0, and keeps a small value that is not rounding', () => {
    const troesch = parseOde("par mu=1\nu'=v\nv'=mu*sinh(mu*u)\nb u\nb u'-1\n@ total=1");
    const table = toTable(solution(diagram(troesch, { param: { mu: [1, 20] }, at: [20], bvp: true }), 1));
    expect(table).toMatch(/^u +0 +1 +0 +1$/m);
    expect(table).toMatch(/^v +1\.6487\d*e-8 /m);
  });

  it('has the left end, the extrema and the means in its CSV', () => {
    const [head, ...rows] = toCsv(result)
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    const cell = (name) => Number(rows.find((row) => row[2] === 'UZ')[head.indexOf(name)]);
    const mean = (2 * Math.SQRT2) / Math.PI;
    const expected = [Math.PI ** 2 + 1, Math.PI * Math.SQRT2, Math.SQRT2, mean, 1.5 * mean];
    expect(['state.k', 'state.v', 'max.u', 'mean.u', 'mean.moment'].map(cell)).toEqual(
      expected.map((x) => expect.closeTo(x, 5)),
    );
  });

  it('tells mirror images apart, and claims nothing of stability', () => {
    const table = toTable(buckled);
    expect(table).not.toMatch(/stab|period/i);
    expect(new Set(table.match(/^UZ.*/gm).map((row) => row.split(/ +/)[5])).size).toBe(3);
    expect(textsIn(plot(buckled))).toContain('x(0)');
    expect(textsIn(plot(result))).toContain('v(1)');
    expect(toTable(result)).toMatch(/u\(1\) +v\(1\) +k +u +v\n/);
    expect(() => plot(buckled, { stableOnly: true })).toThrow('no stability');
  });

  it('draws the profiles that are chosen', () => {
    const drawn = (choice) => textsIn(plot(buckled, choice)).filter((text) => text.includes('load ='));
    expect(drawn({})).toHaveLength(3);
    expect(drawn({ profiles: ['BP'], profileY: 'm' })).toEqual(['BP 1, load = 9.87']);
    expect(drawn({ profiles: [] })).toEqual([]);
    expect(() => drawn({ profiles: ['LP'] })).toThrow('There is no profile to draw at any LP.');
  });

  it("has AUTO's type of a branch point, and its profile on a mesh", () => {
    expect(toAutoBranches(buckled)).toMatch(/^ +1 +\d+ +6 +1 +9\.8696/m);
    const [header, ...lines] = toAutoSolutions(result)
      .split('\n')
      .map((line) => line.trim().split(/ +/).map(Number));
    expect([header[7], header[14]]).toEqual([4, 4]);
    for (const [s, u] of lines.slice(0, header[6])) expect(u).toBeCloseTo(exact(1 + s), 4);
  });
});

describe('the export of a boundary-value problem', () => {
  it('as an .ode file has the same solutions', () => {
    const again = parseOde(toOde(withConditionsAlone(string)).text);
    expect(again.boundary).toEqual({ conditions: ['u', "2*u'", 'integral1', "integral1'"], interval: [1, 2] });
    const [{ state }] = diagram(again, options).special;
    expect([state.k, state.v]).toEqual([Math.PI ** 2 + 1, Math.PI * Math.SQRT2].map((x) => expect.closeTo(x, 5)));
  });

  it('keeps plain conditions without being asked, and says when it cannot', () => {
    expect(parseOde(toOde(rod).text).boundary).toEqual(rod.boundary);
    expect(toOde(string).text).toMatch(/^# The boundary conditions are left out/m);
  });

  it('as Fortran has the conditions and their derivatives', () => {
    const { fortran, constants } = boundaryToAuto(string, 'a', [0, 2], result.branches[0].points[0], 'string');
    expect(constants).toMatch(/IPS = 4\n.*NBC = 2\nNINT = 1\n/s);
    expect(fortran).toMatch(/subroutine bcnd.*f\(2\) = .*u1\(1\).*d\(2,4\) = 2.*subroutine icnd.*d\(1,1\) = /s);
  });
});

it('names --bvp where conditions go unused, and refuses what cannot go with it', () => {
  const param = { load: [1, 2] };
  expect(diagram(rod, { param, follow: [] }).warnings).toContainEqual(expect.stringContaining('give --bvp'));
  expect(buckled.warnings).toEqual([]);
  expect(diagram(rod, { param, bvp: true, angle: ['x'] }).warnings).toEqual([expect.stringContaining('not an angle')]);
  expect(() => diagram(rod, { param, bvp: true, follow: ['HB'] })).toThrow('has no HB to follow');
});
