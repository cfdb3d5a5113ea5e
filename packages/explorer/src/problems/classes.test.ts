// Each class of problem, from the work to the pictures of a chosen solution.
import { toJson } from '@bautin/formats';
import { figureOf, placesOfAttractors, render } from '@bautin/plot';
import { axesOf, quantityNames, shapedPoints } from '@bautin/results';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { headline, headlineOfAttractor, pointAt, remarksOn, spectrumOf } from '../describe.ts';
import { keyOf, offeredRows, PAGE_OPTIONS } from '../options.ts';
import { firstPlace, placeOfSpecial } from '../selection.ts';
import { solve } from '../solution.ts';
import { chosenAttractor, pickAttractor, pointOfAttractor, selectionOfAttractor } from '../solutions/attractors.ts';
import { planeFigure, seriesFigure } from '../solutions/figures.ts';
import { solutionJob } from '../solutions/job.ts';
import { sourceOfOde } from '../source.ts';
import { reply, workOnSaved } from '../tasks.ts';
import { parametersOf, withOption, withRange, withValue, workOn } from '../work.ts';
import { CLASSES, classOf } from './classes.ts';
import { excerptOf } from './excerpt.ts';
import { withControlNames } from './flag-names.ts';
import { callOf, controlledRows, goingOn, originOf, savedIn, waysOn, withoutOrigin } from './going-on.ts';
import { fieldText, valueFrom } from './option-text.ts';

function ask(task, argument, isFirstTry = false) {
  const { value, error } = reply({ task, argument, isFirstTry });
  if (error) throw new Error(error);
  return value;
}
const on = (text, ranges, options = {}) => ({
  ...workOn(sourceOfOde('m', text, {}), Object.entries(ranges)),
  options,
});
const compute = (work, isFirstTry) => ask('compute', callOf(work, work.view), isFirstTry);
const shown = (result, point, more) => solve(solutionJob(result, point, { plane: { starts: [] }, ...more }));
const special = (result, type) => result.special.find((point) => point.type === type);
const atSpecial = (result, type) => pointAt(result, placeOfSpecial(result, special(result, type)));
const last = (result, branch = 0) => shapedPoints(result.branches[branch]).at(-1);

// Circles of radius √(p - q) and period 2π.
const HOPF = "par p=-1,q=0\ng=p-q-x^2-y^2\nx'=g*x-y\ny'=x+g*y\naux r2=x^2+y^2\n";
const LOGISTIC = 'par r=2.5,q=0\ninit x=0.5\nx(t+1)=r*x*(1-x)+q\n';
const BRATU = "par p=0,q=1\nu'=v\nv'=-p*exp(q*u)\nbdry u\nbdry u'\n@ total=1\n";
const DELAYED = "par a=1,q=0\nx'=q-a*delay(x,1)-x^3\n@ delay=2\n";
const NAGUMO = "par a=0.25,c=0.3\nu'=v\nv'=-c*v-u*(1-u)*(u-a)\n";
const FRONT = { free: 'c', from: { u: 1 }, to: { u: 0 } };
const DRIVEN = "par w=1,q=0.2\nx'=1-q*sin(x-w*t)\n";

const WORKS = {
  map: on(LOGISTIC, { r: [2.5, 3.3] }),
  boundary: on(BRATU, { p: [0, 4] }, { bvp: true, at: [1], bounds: { u: [-1, 5] } }),
  forced: on(DRIVEN, { w: [0.7, 1.3] }, { forcing: '2*pi/w', angle: { x: 2 * Math.PI } }),
  delay: on(DELAYED, { a: [1, 1.7] }),
  connection: on(NAGUMO, { a: [0.2, 0.3] }, FRONT),
  flow: on(HOPF, { p: [-1, 1] }),
};
const RESULTS = Object.fromEntries(Object.entries(WORKS).map(([name, work]) => [name, compute(work)]));

describe.each(Object.keys(CLASSES))('the class %s', (name) => {
  const [work, result] = [WORKS[name], RESULTS[name]];

  test('opens as it was saved, and is computed again alike', () => {
    const opened = workOnSaved(toJson(result), 'run.json');
    expect(classOf(result)).toBe(CLASSES[name]);
    expect(savedIn(opened, 'diagram')).toEqual(result);
    expect(compute(opened).branches).toEqual(result.branches);
  });

  test('can draw every quantity of its menu', () => {
    for (const y of quantityNames(result).filter((each) => each !== axesOf(result)[0])) render(figureOf(result, { y }));
  });

  test('offers no switch that the engine refuses, in either view', () => {
    // Stopped at the first step, by which the options have been checked.
    let time = 0;
    const clock = vi.spyOn(Date, 'now').mockImplementation(() => (time += 1000));
    onTestFinished(() => clock.mockRestore());
    for (const view of ['diagram', 'curves']) {
      const switches = Object.entries(offeredRows({ ...work, view })).filter(([, { kind }]) => kind === 'switch');
      for (const [option] of switches.filter(([each]) => each !== 'fromCycle'))
        compute(withOption({ ...work, view }, option, true), true);
    }
  });

  test('has each picture of a solution, or the reason why not', () => {
    const { job, series, plane } = shown(result, pointAt(result, firstPlace(result)));
    render(seriesFigure(job, series, result.variables[0]));
    if (job.plane) render(planeFigure(job, plane, job.plane));
    else expect(plane).toEqual(CLASSES[name].noPlane ?? expect.stringMatching(/one variable/));
  });
});

test('a map has its iterates, and a cobweb on its graph', () => {
  const point = shapedPoints(RESULTS.map.branches[0])[0];
  const { series, plane } = shown(RESULTS.map, point);
  const { x } = series.values;
  expect([x[1], x.at(-1)]).toEqual([expect.closeTo(2.5 * x[0] * (1 - x[0]), 12), expect.closeTo(0.6, 9)]);
  const [{ x: across, y: up }] = plane.graph;
  expect(up[7]).toBeCloseTo(2.5 * across[7] * (1 - across[7]), 12);
  expect(plane.trajectories[0].x[0]).toBe(x[0]);
});

test('a boundary-value problem has its profile, and both ends on the axis', () => {
  const { t, values } = shown(RESULTS.boundary, atSpecial(RESULTS.boundary, 'LP')).series;
  expect(special(RESULTS.boundary, 'LP').parameters.p).toBeCloseTo(3.51383, 5);
  expect([t.at(-1), Math.max(...values.u)]).toEqual([1, expect.closeTo(1.18684, 2)]);
  expect(quantityNames(RESULTS.boundary)).toEqual(expect.arrayContaining(['left:v', 'right:v', 'norm']));
  expect(headline(RESULTS.boundary, { branch: 0, index: 1 })).toBe('Solution');
  expect(['bvp' in offeredRows(WORKS.flow), 'bvp' in offeredRows(WORKS.boundary)]).toEqual([false, true]);
});

test('a front follows its range, at the speed (1 - 2a)/√2', () => {
  const wider = withRange(workOnSaved(toJson(RESULTS.connection), 'run.json'), 0, 'a', [0.1, 0.3]);
  expect(wider.saved).toBeUndefined();
  const speeds = compute(wider).branches[0].points.map(({ parameters }) => parameters.c);
  expect(Math.max(...speeds)).toBeCloseTo(0.8 / Math.SQRT2, 6);
});

test("with delays, the roots are the characteristic equation's, and the series obeys the delay", () => {
  const hopf = atSpecial(RESULTS.delay, 'HB');
  expect(spectrumOf(hopf)).toMatch(/^0 ± 1.57\d*i/);
  // Without the delay x would only decay. From a constant past it passes 0 at t = 1/a.
  const { t, values } = shown(RESULTS.delay, shapedPoints(RESULTS.delay.branches[0])[0]).series;
  expect(t[values.x.findIndex((x) => x < 0)]).toBeCloseTo(1, 1);
});

test('a rotation goes on turning in its second period', () => {
  const { x } = shown(RESULTS.forced, pointAt(RESULTS.forced, firstPlace(RESULTS.forced))).series.values;
  expect(x.at(-1) - x[0]).toBeCloseTo(4 * Math.PI, 6);
  expect(quantityNames(RESULTS.forced)).toContain('rate:x');
});

test('a cycle has its outputs in time and on the axis, and its phase response', () => {
  const { flow } = RESULTS;
  const place = { branch: 1, index: flow.branches[1].points.length - 1 };
  for (const value of shown(flow, pointAt(flow, place)).series.values.r2) expect(value).toBeCloseTo(1, 4);
  expect(quantityNames(flow)).toEqual(expect.arrayContaining(['r2', 'mean:r2', 'mean:x', 'period']));
  const { t, response } = ask('respond', excerptOf(flow, place));
  for (const [k, time] of t.entries()) expect(response.x[k]).toBeCloseTo(-Math.sin(time), 4);
});

test('the unknown of a constraint is named, obeys it in time, and is not an axis of the plane', () => {
  const result = compute(on("par p=1\ninit x=1\nx'=p-z\ny'=x-y\n0=z-2*x\nsolv z=2\n", { p: [1, 2] }));
  const { series, plane } = shown(result, last(result));
  expect(series.values.z[5]).toBeCloseTo(2 * series.values.x[5], 6);
  expect([plane.x, plane.y, plane.nullclines.length]).toEqual(['x', 'y', 2]);
  expect(remarksOn(result)).toEqual(['The constraints decide z.']);
});

test('noise has a run beside the solution without it, which its seed repeats', () => {
  const result = compute(on("par p=1\nwiener w\ninit x=1\nx'=p-x+0.1*w\n", { p: [1, 2] }));
  const [one, again, other] = [1, 1, 2].map((seed) => shown(result, last(result), { seed }));
  const { t, values } = one.series;
  expect(values.x.at(-1)).toBeCloseTo(2 + 0.02 * Math.exp(-t.at(-1)), 6);
  expect(one.noisy).toEqual(again.noisy);
  expect(one.noisy.values.x.at(-1)).not.toBe(other.noisy.values.x.at(-1));
  expect(render(seriesFigure(one.job, one.series, 'x', one.noisy)).svg).toContain('with noise');
});

test('the pattern of identical cells is named', () => {
  const result = compute(on("par p=0\nx1'=-x1-p*x2-x1^3\nx2'=-x2-p*x1-x2^3\n", { p: [0, 2] }));
  expect([0, 1].map((branch) => remarksOn(result, { branch, index: 1 })[0])).toEqual([
    'Pattern: symmetric.',
    expect.stringMatching(/^Pattern: asymmetric/),
  ]);
});

test('an attractor is picked where it is drawn, stays chosen, and has its series', () => {
  const result = compute(on(LOGISTIC, { r: [3.85, 4] }, { follow: ['HB'] }));
  const attractor = result.attractors.findLast(({ verdict }) => verdict === 'chaotic');
  const [drawing, placesOf] = [render(figureOf(result, {})), placesOfAttractors(result, {})];
  const { r } = attractor.parameters;
  expect(pickAttractor(drawing, result, placesOf, drawing.project([r, 0.3])).attractor).toBe(attractor);
  expect(chosenAttractor(result, selectionOfAttractor(result, attractor))).toBe(attractor);
  expect(headlineOfAttractor(result, attractor)).toBe('Chaotic, by iteration');
  const { x } = shown(result, pointOfAttractor(attractor), { attractor }).series.values;
  expect([x[0], x[9]]).toEqual([attractor.state.x, expect.closeTo(r * x[8] * (1 - x[8]), 12)]);
});

describe('going on from a point', () => {
  const { flow: work } = WORKS;
  const from = (view) => goingOn(work, work, RESULTS.flow, special(RESULTS.flow, 'HB'), view);

  test('gives its curve alone, and no control for what a point replaces', () => {
    const curved = withOption(from('curves'), 'regions', true);
    const { branches } = compute(JSON.parse(JSON.stringify(curved)));
    expect(branches.map(({ kind }) => kind)).toEqual(['HB']);
    for (const { parameters } of branches[0].points) expect(parameters.p).toBeCloseTo(parameters.q, 8);
    expect([curved, withoutOrigin(curved)].map((each) => 'regions' in controlledRows(each))).toEqual([false, true]);
  });

  test('gives its branch in another parameter, and is carried along by a slider', () => {
    const inQ = withRange(from('diagram'), 0, 'q', [-1, 1]);
    expect(special(compute(inQ), 'HB').parameters.q).toBeCloseTo(0, 8);
    const slid = withValue(inQ, 'p', -0.5);
    expect(callOf(slid, 'diagram').options).toMatchObject({ point: 1, set: { p: -0.5 } });
    expect(special(compute(slid), 'HB').parameters.q).toBeCloseTo(-0.5, 8);
  });

  test('ends with another initial state', () => {
    expect(
      [from('diagram'), withValue(from('diagram'), 'x', 1)].map((each) => originOf(each, 'diagram')?.point),
    ).toEqual([1, undefined]);
  });

  test.each(['map', 'boundary', 'forced', 'delay'])('works at each point that offers it, for the class %s', (name) => {
    const [own, result] = [WORKS[name], RESULTS[name]];
    const point = result.special.find((each) => waysOn(own, result, each).includes('curves'));
    for (const view of ['diagram', 'curves'])
      expect(compute(goingOn(own, own, result, point, view)).branches.length).toBeGreaterThan(0);
  });
});

describe('options', () => {
  const both = on(HOPF, { p: [-1, 1], q: [-0.5, 0.5] });

  test('whose meaning depends on the view are kept for each', () => {
    const work = withOption(withOption(both, keyOf('follow', 'curves'), ['NS']), keyOf('at', 'diagram'), [0.5, 7]);
    expect(callOf(work, 'curves').options.follow).toEqual(['NS']);
    expect(callOf(work, 'diagram').options).not.toHaveProperty('follow');
    expect(callOf({ ...work, view: 'diagram' }, 'diagram').options.at).toEqual([0.5]);
  });

  test('for regions give the curves at the first try, and then the regions', () => {
    const work = withOption(both, 'regions', true);
    expect(compute(work, true).kind).toBe('curves');
    expect(compute(work).regions).toHaveLength(2);
  });

  test('for a search post the curves while the slices go on', () => {
    let time = 0;
    const clock = vi.spyOn(Date, 'now').mockImplementation(() => (time += 40));
    onTestFinished(() => clock.mockRestore());
    const parts = [];
    const argument = callOf(withOption(both, 'search', true), 'curves');
    reply({ task: 'compute', argument, isFirstTry: false }, ({ value }) => parts.push(value.branches.length));
    expect(parts).toContain(1);
    expect(parts).not.toContain(0);
  });

  test('that change the class give up the axes of the last', () => {
    const work = { ...WORKS.boundary, axes: { diagram: { y: 'right:v' }, curves: {} } };
    expect([withOption(work, 'effort', 2), withOption(work, 'bvp', false)].map(({ axes }) => axes.diagram.y)).toEqual([
      'right:v',
      undefined,
    ]);
  });

  test.each([
    ['angle', 'theta, x=1', { theta: 2 * Math.PI, x: 1 }],
    ['bounds', 'x=-1:2', { x: [-1, 2] }],
    ['follow', 'none', []],
    ['at', '1,2.5', [1, 2.5]],
    ['forcing', '2*pi/max(w,1)', '2*pi/max(w,1)'],
  ])('are typed as after their flag: %s', (name, text, value) => {
    expect(valueFrom(name, PAGE_OPTIONS[name], text)).toEqual(value);
    expect(fieldText(value, PAGE_OPTIONS[name])).toBe(text);
  });
});

test('a boundary-value problem has no total to set or to vary', () => {
  // At p = 0, v is conserved.
  const flow = on("par p=0\nu'=v\nv'=-p*exp(u)\nbdry u\nbdry u'\n", { p: [0, 4] });
  const boundary = withOption(flow, 'bvp', true);
  expect([parametersOf(boundary), boundary.second]).toEqual([['p'], undefined]);
  expect(withOption(boundary, 'bvp', undefined).second[0]).toBe('total_v');
  expect(workOnSaved(toJson(RESULTS.boundary), 'run.json').second[0]).toBe('q');
});

test.each([
  [
    '--search starts them, if --follow includes PD.',
    '“Search for disconnected branches” starts them, if “Follow only” includes PD.',
  ],
  ['To solve it, give --bvp.', 'To solve it, turn on “Solve the boundary-value problem”.'],
  ['For rotations, give --angle x.', 'For rotations, set “Angles” to x.'],
  ['--all-points lists them.', '“all points” lists them.'],
  ['In x--search, give --init.', 'In x--search, give --init.'],
])('a note names the control for a flag: %s', (note, inPage) => expect(withControlNames(note)).toBe(inPage));
