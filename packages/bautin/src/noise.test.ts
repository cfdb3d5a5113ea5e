import { diagram, phase, simulate } from '@bautin/diagrams';
import { defineModel, Random, saveModel, surveyNoise } from '@bautin/equations';
import { parseOde, toCsv, toOde, toTable } from '@bautin/formats';
import { readResult } from '@bautin/results';
import { describe, expect, test } from 'vitest';

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const variance = (values) => mean(values.map((value) => value ** 2)) - mean(values) ** 2;
const run = (text, options = {}) => simulate(parseOde(text), options);

/** dx = x dt + x dW, with W itself as y. */
const brownian = (calculus) =>
  defineModel({
    name: 'geometric Brownian motion',
    parameters: { s: 1 },
    variables: { x: 1, y: 0 },
    equations: { x: 'x + s*x*w', y: 'w' },
    noise: { wiener: ['w'], calculus },
  });

describe('Wiener terms', () => {
  const strongError = (model, drift, step) =>
    mean(
      Array.from({ length: 100 }, (_, seed) => {
        const { x, y } = simulate(model, { time: 1, dt: 1, step, seed }).values;
        return Math.abs(Math.log(x[1]) - drift - y[1]);
      }),
    );

  test.each([
    ['ito', 0.5, 0.5],
    // One Wiener term commutes with itself, so holding it is exact, and the error is that of exp(ΔW) to its fourth power.
    ['stratonovich', 1, 2],
  ])('in the calculus %s, paths converge to exp(%d t + W) with order %d', (calculus, drift, order) => {
    const model = brownian(calculus);
    const slope = Math.log2(strongError(model, drift, 2 ** -5) / strongError(model, drift, 2 ** -9)) / 4;
    expect(Math.abs(slope - order)).toBeLessThan(0.15);
  });

  test("the mean by Euler's method converges with order 1", () => {
    const model = brownian('ito');
    const [coarse, fine] = [1 / 8, 1 / 16].map(
      (step) => Math.E - simulate(model, { time: 1, dt: 1, step, runs: 50, set: { s: 0.005 } }).values.x[1],
    );
    expect(Math.abs(Math.log2(coarse / fine) - 1)).toBeLessThan(0.15);
  });

  test.each([
    ['euler', 'ito', 'Itô'],
    ['rungekutta', 'stratonovich', 'Stratonovich'],
  ])('with meth=%s an Ornstein-Uhlenbeck process has the variance s²/2k', (method, calculus, word) => {
    const result = run(`wiener w\nx'=-2*x+3*w\n@ meth=${method},dt=0.02,nout=25,total=3000`);
    expect(variance(result.values.x) / (9 / 4)).toBeCloseTo(1, 1);
    expect(result.noise).toMatchObject({ calculus, seed: 1, step: 0.02 });
    expect(result.warnings).toEqual([]);
    expect(toTable(result)).toContain(`${word}'s calculus`);
  });

  test('a seed repeats a run, and another does not', () => {
    const path = (seed) => simulate(brownian('ito'), { time: 1, step: 0.1, seed }).values.x;
    expect(path(7)).toEqual(path(7));
    expect(path(7)).not.toEqual(path(8));
  });

  test('a step that is too long is named, whatever the units', () => {
    const { warnings } = run("wiener w\ninit x=1e6\nx'=1e7*y\ny'=-1e-5*x+1e-9*w\n@ meth=euler,total=1");
    expect(warnings.join()).toMatch(/step, 0.05, is too long.* rate of 10 .* below 0.02/);
    expect(run("wiener w\nx'=-sign(x)+w\n@ meth=euler").warnings).toEqual([]);
    expect(run("wiener w\nx'=w^2").warnings.join()).toContain('not linear');
  });

  test('first passages through a threshold take the time that the drift needs', () => {
    const { events } = run("wiener w\nx'=2+0.2*w\nglobal 1 x-1 {x=0}\n@ meth=euler,dt=0.005,total=200");
    expect(Math.abs(events.length - 400)).toBeLessThan(12);
  });

  test.each(['euler', 'rungekutta'])('with meth=%s a pulse shorter than the step is not missed', (method) => {
    const { x } = run(`wiener w\ny'=w\nx'=100*heav(t-1.01)*heav(1.02-t)+(t>1.5)\n@ total=2,meth=${method}`).values;
    expect(x.at(-1)).toBeCloseTo(1.5, 10);
  });

  test("jumps and landmarks within a step leave a path of Itô's as it is, and frequent jumps are named", () => {
    const text = "wiener w\ninit x=1\nx'=x*w\n@ total=1,meth=euler";
    const { values, warnings } = run(`${text}\ny'=sin(90*t)\nmarkov z 2\n{0} {99}\n{99} {0}`);
    expect(values.x.at(-1)).toBeCloseTo(run(text).values.x.at(-1), 10);
    expect(warnings.join()).toContain('The jumps of z come');
  });

  test('a section may be taken', () => {
    const { values } = run("wiener w\nx'=cos(t)\ny'=w\naux q=w", { section: 'x=0.5' });
    expect(values.x).toHaveLength(4);
  });

  test("with a delay, x' = −x(t − τ) + w has the variance (1 + sin τ) / (2 cos τ)", () => {
    const { x } = run("wiener w\nx'=-delay(x,0.5)+w\n@ meth=euler,delay=1,dt=0.025,nout=40,total=3000").values;
    expect((variance(x) * 2 * Math.cos(0.5)) / (1 + Math.sin(0.5))).toBeCloseTo(1, 1);
  });

  test('a lag shorter than the step is read well after a step that was cut very short', () => {
    const text = "x(0)=1\nx'=-delay(x,0.01)\ny'=0\nglobal 1 t-0.1499999 {y=1}\n@ delay=1,total=1";
    expect(run(`${text}\nwiener w`).values.x.at(-1)).toBeCloseTo(run(text).values.x.at(-1), 3);
  });

  test('with a constraint, the path is that of the equation on it', () => {
    const [implicit, explicit] = ['y\n0=y^3-(1+x^2)^3\nsolve y=1', '(1+x^2)'].map(
      (factor) => run(`wiener w\nx'=0.3*w-x*${factor}\n@ total=5`).values.x,
    );
    expect(implicit.at(-1)).toBeCloseTo(explicit.at(-1), 7);
  });

  test('in a map the variance is 1', () => {
    expect(variance(run('wiener w\nx(t+1)=w\n@ total=8000').values.x)).toBeCloseTo(1, 1);
  });
});

describe('Markov variables', () => {
  test('a chain has its stationary law, though its rates are far above 1/dt', () => {
    const { values, noise } = run("x'=0\nmarkov z 3\n{0} {4} {2}\n{2} {0} {0}\n{0} {1} {0}\n@ dt=1,total=2500");
    // 6 p0 = 2 p1 and 2 p0 = p2.
    [1 / 6, 1 / 2, 1 / 3].forEach((share, state) => {
      expect(Math.abs(mean(values.z.map((z) => +(z === state))) - share)).toBeLessThan(0.03);
    });
    expect(noise.jumps / 2500 / (7 / 3)).toBeCloseTo(1, 1);
  });

  test.each([
    ['alone', '0'],
    ['beside a Wiener term', 'w\nwiener w'],
  ])('at the rate 2x with x = t, it waits beyond t with probability exp(−t²), %s', (_, other) => {
    const { t, values } = run(`x'=1\ny'=${other}\nmarkov z 2\n{0} {2*x}\n{0} {0}\n@ dt=0.5,total=1.5`, { runs: 400 });
    t.forEach((time, k) => {
      expect(Math.abs(1 - values.z[k] - Math.exp(-(time ** 2)))).toBeLessThan(0.075);
    });
  });

  test('in a map the entries are probabilities', () => {
    const text = (p) => `x(t+1)=z\nmarkov z 2\n{0} {${p}}\n{0.2} {0}\n@ total=8000`;
    expect(mean(run(text(0.6)).values.z)).toBeCloseTo(0.75, 1);
    expect(run(text(1.5)).end.message).toContain('add up to at most 1');
  });

  test('its delay reads the history, and so does a delay in its rates', () => {
    const late = run("init z=1\nx'=delay(z,1)\nmarkov z 2\n{0} {0}\n{0} {0}\n@ delay=1,total=3");
    expect(late.values.x.at(-1)).toBeCloseTo(2, 8);
    const { z } = run("init x=1\nx'=0\nmarkov z 2\n{0} {99*delay(x,1.5)}\n{0} {0}\n@ delay=2,total=2,dt=1").values;
    expect(z).toEqual([0, 0, 1]);
  });

  test('jumps that could never be finished end the run soon', () => {
    const { end, noise } = run("x'=0\nmarkov z 2\n{0} {1e9}\n{1e9} {0}");
    expect(end.message).toContain('the jumps of z');
    expect(noise.jumps).toBeLessThanOrEqual(10_000);
  });
});

describe('draws', () => {
  test('each call has its own, and a fixed variable shares one', () => {
    const { values } = run(
      'f(u)=ran(u)\nq=ran(1)\na(t+1)=f(1)-f(1)\nb(t+1)=q-q\nc(t+1)=normal(3,2)\nd(t+1)=poisson(4)\n@ total=8000',
    );
    expect(6 * variance(values.a)).toBeCloseTo(1, 1);
    expect(variance(values.b)).toBe(0);
    for (const ratio of [mean(values.c) / 3, variance(values.c) / 4, mean(values.d) / 4, variance(values.d) / 4])
      expect(ratio).toBeCloseTo(1, 1);
  });

  test('the Runge-Kutta method averages four', () => {
    const { x } = run("x'=normal(0,1)\n@ dt=1,total=8000").values;
    expect(variance(x.slice(1).map((value, k) => value - x[k])) / (10 / 36)).toBeCloseTo(1, 1);
  });

  test('one in a switch or a lag makes the steps fixed', () => {
    for (const rate of ['heav(ran(1)-0.5)', '1+delay(x,ran(1))'])
      expect(run(`x'=${rate}\n@ delay=1,total=1`).statistics.steps).toBe(20);
  });

  test("by Gillespie's method, births and deaths have Poisson's law", () => {
    const text = 'r1=3\nr2=n\nspecial z=gill(0,r{1-2})\nn(t+1)=n+z(1)-z(2)\nwait(t+1)=z(0)\n@ total=20000';
    const { n, wait } = run(text).values;
    const moment = (power) => mean(wait.slice(1).map((span, k) => span * n[k] ** power)) / mean(wait.slice(1));
    expect(moment(1) / 3).toBeCloseTo(1, 1);
    expect(moment(2) / 12).toBeCloseTo(1, 1);
    expect(mean(wait) * 6).toBeCloseTo(1, 1);
  });

  test('each event draws anew', () => {
    const { x } = run("c'=1\nx'=0\nglobal 1 c-1 {c=0;x=ran(1)}\n@ dt=1,total=20.5").values;
    expect(new Set(x).size).toBeGreaterThan(10);
  });

  const constants =
    "par p=1\n!a=p*ran(1)\ntable f % 3 0 2 ran(1)\nx[1..2]'=0\nx[1..2](0)=ran(1)\naux b=a\naux c=f(1)\naux d=f(t)\naux e=f(2)\n@ dt=1,total=2";

  test('derived parameters, tables and initial values are drawn once for a run', () => {
    const [one, two] = [1, 2].map((seed) => run(constants, { seed }).values);
    const drawn = ['x1', 'x2', 'b', 'c', 'e'];
    for (const name of drawn) expect(new Set(one[name]).size).toBe(1);
    expect(new Set(drawn.flatMap((name) => [one[name][0], two[name][0]])).size).toBe(10);
    expect(one.d.slice(1)).toEqual([one.c[0], one.e[0]]);
    expect(parseOde(constants).variables.x1).toBe(one.x1[0]);
    expect(run(constants, { init: { x1: 5 } }).values).toMatchObject({ x1: [5, 5, 5], x2: one.x2 });
  });

  test('a history draws as the initial value does', () => {
    const model = defineModel({
      ...{ name: 'drawn', parameters: {}, variables: { x: 0 }, equations: { x: '0' }, aux: { past: 'delay(x, 1)' } },
      history: { x: 'ran(1)' },
      initial: { x: 'ran(1)' },
    });
    const { x, past } = simulate(model, { time: 0.5, dt: 0.25, seed: 4 }).values;
    expect(x[0]).toBeGreaterThan(0);
    expect(past).toEqual(x);
  });

  test('the streams of one seed are unrelated', () => {
    const [a, b] = [new Random(1, 'a'), new Random(1, 'b')];
    expect(mean(Array.from({ length: 4000 }, () => a.normal() * b.normal()))).toBeCloseTo(0, 1);
  });
});

describe('several runs', () => {
  test('give the quantiles of Brownian motion, in every format', () => {
    const result = run("wiener w\nx'=w\n@ dt=2,total=4", { runs: 1000 });
    const { deviation, quantiles } = result.ensemble;
    expect(deviation.x[2] / 2).toBeCloseTo(1, 1);
    [-1.645, -0.674, 0, 0.674, 1.645].forEach((z, k) => {
      expect(Math.abs(quantiles[k].values.x[2] / 2 - z)).toBeLessThan(0.2);
    });
    expect(toCsv(result)).toMatch(/^t,mean.x,deviation.x,q5.x,q25.x,q50.x,q75.x,q95.x\r?\n0,0,0/);
    expect(toTable(result)).toContain('1000 runs, at t = 4');
    expect(readResult(JSON.stringify(result))).toEqual(result);
  });

  test('end with the first that blows up, which its seed repeats', () => {
    const text = "!a=1+ran(1)\ninit x=1\nx'=a*x^2\n@ total=2,dt=0.01";
    const { t, end } = run(text, { runs: 5 });
    expect(run(text, { seed: Number(/seed is (\d+)/.exec(end.message)[1]) }).t).toEqual(t);
  });
});

describe('other tasks', () => {
  test('a diagram sets Wiener terms to 0, and draws the constants of the first run', () => {
    const model = parseOde("par p=1\n!a=ran(1)\nwiener w\nx'=p-a-x^2+w\ninit x=1\naux b=a");
    const { special, warnings } = diagram(model, { param: { p: [-1, 2] } });
    const fold = special.find(({ type }) => type === 'LP');
    expect(fold.parameters.p).toBeCloseTo(simulate(model, { time: 0.1 }).values.b[0], 8);
    expect(warnings.join()).toMatch(/Wiener terms to 0: w.*once, with the seed 1: those of a/);
  });

  test('so does a boundary-value problem', () => {
    const model = parseOde("par p=1\n!a=ran(1)\nwiener w\nq=a+w\nx'=p+w\nbdry x-q\naux b=a\n@ total=1,seed=3");
    const [{ points }] = diagram(model, { param: { p: [0, 2] }, bvp: true }).branches;
    expect(points[0].state.x).toBeCloseTo(simulate(model).values.b[0], 8);
  });

  test.each([
    ['y\nmarkov z 2\n{0} {1}\n{1} {0}', 'Markov variable z'],
    ['q\nq=ran(1)', 'formula of q draws'],
  ])('%j is refused by name', (rest, message) => {
    const model = parseOde(`par p=1\ny'=-y\nx'=p-x+${rest}`);
    expect(() => diagram(model, { param: { p: [0, 1] } })).toThrow(message);
    expect(() => phase(model)).toThrow(message);
  });

  test.each(['euler', 'rungekutta'])('an exported file with meth=%s has the same noise', (method) => {
    const model = parseOde(
      `par p=2\n!a=ran(p)\nwiener w\nx1'=a*z-x1+w\nx[1..1](0)=normal(0,1)\nmarkov z 2\n{0} {p*x1^2}\n{1} {0}\n@ meth=${method},nout=4,seed=5`,
    );
    const again = parseOde(toOde(model).text);
    expect(surveyNoise(again)).toEqual(surveyNoise(model));
    expect(simulate(again).values).toEqual(simulate(defineModel(saveModel(model))).values);
  });
});

test.each([
  ["wiener w\nx'=w", { time: 1e9 }, 'limit is 2000000'],
  ["wiener w\nx'=w", { runs: 1e6 }, 'from 1 to 100000'],
  ["wiener w\nx'=w", { runs: 1e5, dt: 0.05 }, 'most for 100000 runs'],
  ["wiener w\nx'=w", { time: -1 }, 'backward'],
  ["wiener w\nx'=w", { lyapunov: true }, 'Lyapunov'],
  ["wiener w\nx'=w", { seed: 0.5 }, 'seed must be a whole number'],
  ["x'=1", { runs: 2 }, 'Nothing in model is random'],
  ["x'=1", { step: 0.1 }, 'A fixed step is for'],
  ["x'=1\nmarkov z 2\n{0} {1}", {}, 'row 2 of the rates of "z"'],
  ["x'=1\ninit z=2\nmarkov z 2\n{0} {1}\n{1} {0}", {}, 'one of 0 to 1'],
  ["x'=1\nmarkov z 2\n{0} {k}\n{1} {0}", {}, /Line 3.*Unknown name "k"/],
  ["wiener w\nx'=delay(w,1)\n@ delay=1", {}, 'cannot be inside "delay"'],
  ['special z=gill(1,x)\nx(t+1)=z(0)', {}, 'names of the rates'],
  ["wiener w\n!a=w\nx'=a", {}, 'changes in time'],
])('%j with %j is refused', (text, options, message) => {
  expect(() => run(text, options)).toThrow(message);
});

test('an accuracy that fixed steps cannot use gets one warning', () => {
  const warningsOf = (options) => run("wiener w\nx'=w-x", { time: 1, runs: 2, ...options }).warnings;
  expect(warningsOf({})).toEqual([]);
  expect(warningsOf({ accuracy: 1e-12 })).toEqual([expect.stringContaining('"accuracy" has no effect')]);
});
