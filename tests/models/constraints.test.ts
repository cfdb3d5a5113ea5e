import { curves, diagram, parseOde, phase, simulate } from 'bautin';
import { expect, test } from 'vitest';

const ode = (...lines) => parseOde(`${lines.join('\n')}\n`);
const worst = ({ t, values }, name, exact) => Math.max(...t.map((time, k) => Math.abs(values[name][k] - exact(time))));

test('a run starts from the root, and stops at a fold', () => {
  const { t, values, end } = simulate(ode("w'=v", '0=v*(1-v^2)-w', 'solve v=3/2', 'aux copy=v'));
  expect([values.v[0], values.copy[0]]).toEqual([1, 1]);
  expect(end.reason).toBe('singular');
  expect(Number(/t = ([\d.]+)/.exec(end.message)[1])).toBeCloseTo(1 - Math.log(3) / 2, 6);
  for (const [k, v] of values.v.entries()) expect(Math.log(v) + 1.5 * (1 - v ** 2)).toBeCloseTo(t[k], 7);
});

test.each(['y^3-x', 'y^2-x^2', 'x*y-1'])('a run on 0 = %s stops at x = 0', (constraint) => {
  const { end } = simulate(ode("x'=-1", `0=${constraint}`, 'solve y=1', 'init x=1'), { time: 2 });
  expect(end).toEqual({ reason: 'singular', message: expect.stringContaining('t = 1,') });
});

test.each([
  ['y^3-x', 1.5],
  ['y*abs(y)-x', 2],
])('a run that is drawn into a singular place of 0 = %s stops there soon', (constraint, time) => {
  const { end } = simulate(ode("x'=-y", `0=${constraint}`, 'solve y=1', 'init x=1'), { time: 3, maxSteps: 5000 });
  expect(end).toEqual({ reason: 'singular', message: expect.stringContaining(`t = ${time},`) });
});

test('the history of an unknown is its first root', () => {
  const { x } = simulate(ode("x'=-delay(y,1)", '0=y-x', 'solve y', 'x(0)=1', '@ delay=1'), { time: 3 }).values;
  expect(x.at(-1)).toBeCloseTo(-1 / 6, 8);
});

test('a stiff run takes implicit steps', () => {
  const run = simulate(ode("x'=-1e6*(y^3+y-cos(t))-sin(t)", '0=y^3+y-x', 'solve y', 'init x=1'), { time: 10 });
  expect(worst(run, 'x', Math.cos)).toBeLessThan(1e-6);
  expect(run.statistics.steps).toBeLessThan(1500);
});

test('an unknown sets off an event, and is solved for after it', () => {
  const model = ode("x'=1", '0=y^2-x', 'solve y=-5', 'init x=1', 'global -1 y+2 {x=1}');
  const run = simulate(model, { time: 7, dt: 0.35 });
  expect(run.events.map(({ t }) => Number(t.toFixed(9)))).toEqual([3, 6]);
  expect(worst(run, 'y', (t) => -Math.sqrt(1 + (t % 3)))).toBeLessThan(1e-9);
});

test('an event that sets an unknown chooses another root', () => {
  const run = simulate(ode("x'=1", '0=y^2-x', 'solve y=1', 'init x=1', 'global 1 t-1.1 {y=-1}'), { time: 2, dt: 0.25 });
  expect(worst(run, 'y', (t) => Math.sign(1.1 - t) * Math.sqrt(1 + t))).toBeLessThan(1e-9);
});

test('constraints alone can be simulated, through a jump of the stimulus', () => {
  const model = ode('0=exp(y)-2-sin(5*t)-20*heav(t-1.01)', 'solve y');
  const run = simulate(model, { time: 3 });
  expect(run.end.reason).toBe('time');
  expect(worst(run, 'y', (t) => Math.log(2 + Math.sin(5 * t) + (t > 1.01 ? 20 : 0)))).toBeLessThan(1e-12);
});

test('the unknowns add no Lyapunov exponent of 0', () => {
  const { exponent } = simulate(ode("x'=-y", '0=y^3+2*y-x', 'solve y', 'init x=1'), { time: 200, lyapunov: true });
  expect(exponent.value).toBeCloseTo(-0.5, 2);
});

test.each([
  ['a fold', ["x'=w-y", "w'=p-y-0.3*w", '0=y^3/3-y-x', 'solve y=2', 'init x=0.5,w=2'], 1.3],
  ['a pole', ["x'=1-y-x", "w'=x-w", '0=p*y-x', 'solve y=1'], 0],
])('equilibria end at %s of the constraint, with no special point', (_, lines, end) => {
  const { branches, special } = diagram(ode('par p=2', ...lines), { param: { p: [end - 0.2, 3] } });
  expect(special).toEqual([]);
  expect(branches.map(({ ends }) => ends.map(({ reason }) => reason))).toEqual([['singular', 'range']]);
  expect(branches[0].points[0].parameters.p).toBeCloseTo(end, 6);
});

test('cycles have the extrema of the unknown, and end where they touch the fold', () => {
  // Circles of radius √p, on which y = √(1 − x).
  const model = ode('par p=-0.5', 'r=p-(1-y^2)^2-w^2', "x'=r*x-w", "w'=x+r*w", '0=y^2+x-1', 'solve y=1');
  const { branches, special } = diagram(model, { param: { p: [-1, 1.2] }, at: [0.25] });
  const cycle = special.find(({ type, period }) => type === 'UZ' && period);
  expect(cycle.min.y).toBeCloseTo(Math.sqrt(0.5), 6);
  expect(cycle.max.y).toBeCloseTo(Math.sqrt(1.5), 6);
  const { ends, points } = branches.find(({ kind }) => kind === 'cycle');
  expect(ends[1].reason).toBe('singular');
  expect(Math.abs(points.at(-1).parameters.p - 1)).toBeLessThan(0.01);
});

test('a curve of folds has its cusp', () => {
  const model = ode('par a=0,b=1', "x'=a+b*y-y^3", '0=sinh(y)-x', 'solve y=1', 'init x=1');
  const cusp = curves(model, { param: { a: [-1, 1], b: [-1, 2] } }).special.find(({ type }) => type === 'CP');
  for (const value of [cusp.parameters.a, cusp.parameters.b, cusp.state.y]) expect(value).toBeCloseTo(0, 7);
});

test('a phase plane is that of the differential variables', () => {
  const model = ode("x'=w", "w'=1-y-w", '0=y^3+y-x', 'solve y', 'init x=1');
  expect(phase(model).equilibria[0].x).toBeCloseTo(2, 9);
  expect(() => phase(model, { x: 'y' })).toThrow('algebraic unknown');
});

test.each([
  [() => ode("x'=y", '0=x-y'), 'has 1 of the first and 0 of the second'],
  [() => ode("x'=y", '0=x-y', 'solve y=1,z=2'), 'one unknown'],
  [() => ode('x(t+1)=y', '0=x-y', 'solve y'), 'A map cannot'],
  [() => ode("x'=y", '0=delay(x,1)-y', 'solve y', '@ delay=2'), 'cannot have a delay'],
  [() => diagram(ode('par p=1', '0=y-p', 'solve y'), { param: { p: [0, 2] } }), 'can only be simulated'],
  [
    () => diagram(ode('par p=1', "x'=p-y", '0=y-x-sin(t)', 'solve y'), { param: { p: [0, 2] }, forcing: '2*pi' }),
    'not in its algebraic',
  ],
])('refusal %#', (attempt, message) => expect(attempt).toThrow(message));
