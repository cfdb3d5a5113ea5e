import { buildSystem, dynamicsOf, type Model } from '@bautin/equations';
import { integrate } from '@bautin/integration';
import { describe, expect, test } from 'vitest';
import { simulate } from './simulate.ts';

const scalar = (x: string, start: number, more = {}): Model => ({
  name: 'delayed',
  parameters: {},
  variables: { x: start },
  equations: { x },
  ...more,
});

/** The largest error over the output, relative where the solution is above 1. */
function run(model: Model, exact: (t: number) => number, options, column = 'x') {
  const { t, values, end, statistics } = simulate(model, { dt: options.time / 97, ...options });
  expect(end.reason).toBe('time');
  const errors = t.map((time, i) => Math.abs(values[column][i] - exact(time)) / Math.max(1, Math.abs(exact(time))));
  return { error: Math.max(...errors), ...statistics };
}

/** By the method of steps: x' = a·x + b·x(t − τ) with x(0) = 1 and the history 0. */
function fundamental(t: number, a: number, b: number, tau: number): number {
  let sum = 0;
  for (let k = 0, factorial = 1; k * tau <= t; factorial *= ++k)
    sum += ((b * (t - k * tau)) ** k / factorial) * Math.exp(a * (t - k * tau));
  return sum;
}

const ZERO = { history: { x: '0' } };

describe('constant delays', () => {
  test('the default history is the initial value', () => {
    const exact = (t: number) => fundamental(t + 1, 0, -1, 1);
    expect(run(scalar('-delay(x, 1)', 1), exact, { time: 10 }).error).toBeLessThan(1e-7);
  });

  test('a jump at the start is followed, and the error falls with the fifth power of the steps', () => {
    const model = scalar('-0.5*x - 2*delay(x, 0.9)', 1, ZERO);
    const exact = (t: number) => fundamental(t, -0.5, -2, 0.9);
    const [loose, tight] = [1e-8, 1e-12].map((accuracy) => run(model, exact, { time: 9, accuracy }));
    expect(loose.error).toBeLessThan(1e-7);
    expect(Math.log(loose.error / tight.error) / Math.log(tight.steps / loose.steps)).toBeGreaterThan(4.5);
  });

  test('steps end at the sums of two lags, so a piecewise polynomial is exact to rounding', () => {
    const exact = (t: number) => {
      const factorials = [1, 1, 2, 6, 24];
      let sum = 0;
      for (let j = 0; j < 5; j++)
        for (let k = 0; j + k < 5; k++) {
          const rest = t - j - k * Math.SQRT2;
          if (rest >= 0) sum += ((-1) ** j * rest ** (j + k)) / factorials[j] / factorials[k];
        }
      return sum;
    };
    const model = scalar('delay(x, sqrt(2)) - delay(x, 1)', 1, ZERO);
    expect(run(model, exact, { time: 4.9, accuracy: 1e-3 }).error).toBeLessThan(1e-12);
  });

  test.each([0.02, 1e-3, 1e-9, 0, -1])('a lag of %d does not limit the step', (tau) => {
    const rate = `-0.2*exp(-0.2*max(${tau}, 0))*delay(x, ${tau})`;
    const model = scalar(rate, 1, { history: { x: 'exp(-0.2*t)' } });
    const { error, steps } = run(model, (t) => Math.exp(-0.2 * t), { time: 20 });
    expect(error).toBeLessThan(1e-7);
    expect(steps).toBeLessThan(100);
  });

  test.each([
    ['a long lag', '-1e6*(x - sin(t)) + 5e5*(delay(x, 1) - sin(t - 1)) + cos(t)'],
    ['the delayed term itself', '-1e6*(delay(x, 1e-7) - sin(t - 1e-7)) + cos(t)'],
  ])('stiffness is met with %s', (_, rate) => {
    const { error, steps, stiffSteps } = run(scalar(rate, 0, { history: { x: 'sin(t)' } }), Math.sin, { time: 10 });
    expect(error).toBeLessThan(1e-7);
    expect(stiffSteps).toBeGreaterThan(0);
    expect(steps).toBeLessThan(3000);
  });

  test('a stiff equation repeats a brief pulse, long after its breaks are smooth', () => {
    const { values } = simulate(scalar('-1e4*x + 9e3*delay(x, 1)', 1, ZERO), { time: 10.001 });
    expect(Math.abs(values.x.at(-1) - fundamental(10.001, -1e4, 9e3, 1))).toBeLessThan(1e-7);
  });

  test.each([1, 0.01])('a relay with a lag of %d switches on time', (tau) => {
    const zigzag = (t: number) => tau * (Math.abs(((t / tau + 0.7) % 4) - 2) - 1);
    const model = scalar(`-sign(delay(x, ${tau}))`, 0.3 * tau);
    expect(run(model, zigzag, { time: 20 * tau }).error).toBeLessThan(1e-12);
  });

  test('a short pulse in the history is not missed', () => {
    const model = scalar('delay(x, 1)', 0, { history: { x: '1000*heav(t + 0.5)*heav(-0.499 - t)' } });
    expect(simulate(model, { time: 1 }).values.x.at(-1)).toBeCloseTo(1, 9);
  });

  test('a long run forgets what no lag reaches', () => {
    const model = scalar('-delay(x, pi/2)', 0, { history: { x: 'sin(t)' } });
    expect(run(model, Math.sin, { time: 300, accuracy: 1e-10 }).error).toBeLessThan(1e-7);
  });

  test('a system runs from a given history', () => {
    const system = buildSystem(scalar('-delay(x, tau)', 0, { parameters: { tau: 1 } }), ['tau']);
    const dynamics = dynamicsOf(system, Float64Array.of(0, Math.PI / 2), (t, x) => x.set([Math.sin(t)]));
    const { stretches } = integrate(dynamics, { start: 0, duration: 10, tolerance: 1e-9, maxSteps: 1e4 });
    let last = Number.NaN;
    for (const { after } of stretches) last = after[0];
    expect(last).toBeCloseTo(Math.sin(10), 7);
  });
});

describe('varying delays', () => {
  test('the pantograph equation, whose lag vanishes at the start', () => {
    const exact = (t: number) => {
      let sum = 0;
      for (let k = 0, term = 1; k < 30; term *= (-t * 0.5 ** k) / ++k) sum += term;
      return sum;
    };
    expect(run(scalar('-delay(x, t/2)', 1), exact, { time: 10 }).error).toBeLessThan(1e-7);
  });

  // Neves and Feldstein, J. Math. Anal. Appl. 56 (1976) 689. The breaks are at e and e².
  test("x' = x·x(ln x)/t has its breaks located, at the full order", () => {
    const { E } = Math;
    const exact = (t: number) => (t < E ? t : t < E * E ? Math.exp(t / E) : (E / (3 - Math.log(t))) ** E);
    const model = scalar('x*delay(x, t - ln(x))/t', 1);
    const [loose, tight] = [1e-8, 1e-12].map((accuracy) => run(model, exact, { start: 1, time: 9, accuracy }));
    expect(loose.error).toBeLessThan(1e-7);
    expect(Math.log(loose.error / tight.error) / Math.log(tight.steps / loose.steps)).toBeGreaterThan(4.5);
  });

  // Paul, Numerical Analysis Report 243, Manchester (1994).
  test("x' = x(x) passes a jump at a time that depends on the state", () => {
    const exact = (t: number) =>
      t < 4 ? t / 2 : t < 4 + 2 * Math.LN2 ? 2 * Math.exp(t / 2 - 2) : 4 - 2 * Math.log(5 + 2 * Math.LN2 - t);
    const model = scalar('delay(x, t - x)', 1, { history: { x: '0.5' } });
    expect(run(model, exact, { start: 2, time: 3.5 }).error).toBeLessThan(1e-7);
  });

  test.each([
    ['vanishes again and again', 'x^2'],
    ['is itself delayed', '1 + delay(x, 2)/2'],
    ['turns back into the history', '3*sin(t)^2'],
    ['jumps', 'mod(t, 1)'],
  ])('a lag that %s', (_, lag) => {
    const model = scalar('cos(t) - delay(x, lag) + sin(t - lag)', 0, {
      definitions: { lag },
      history: { x: 'sin(t)' },
    });
    expect(run(model, Math.sin, { time: 8 }).error).toBeLessThan(1e-7);
  });
});

describe('with the rest of the language', () => {
  test('the jump of an event comes back after each lag', () => {
    const model = scalar('-x - delay(x, 1)', 0, { events: [{ when: 't - 0.3', set: { x: 'x + 1' } }] });
    expect(run(model, (t) => fundamental(t - 0.3, -1, -1, 1), { time: 8 }).error).toBeLessThan(1e-7);
  });

  test('events and outputs read the past, of a formula too', () => {
    const model = scalar('1', 0, {
      aux: { late: 'delay(delay(x*t, 0.5), 1)' },
      events: [{ when: 'delay(x, 1) - 8', set: { x: 'delay(x, 5)' } }],
    });
    expect(run(model, (t) => Math.max(t - 1.5, 0) ** 2, { time: 8 }, 'late').error).toBeLessThan(1e-12);
    const { events, values } = simulate(model, { time: 9.5 });
    expect(events.map(({ t }) => t)).toEqual([expect.closeTo(9, 12)]);
    expect(values.x.at(-1)).toBeCloseTo(4.5, 12);
  });

  test('an algebraic unknown can be delayed', () => {
    const equations = { x: '-delay(y, 1)', y: 'y^3 + y - x^3 - x' };
    const model = scalar('', 1, { variables: { x: 1, y: 0.5 }, equations, algebraic: ['y'] });
    expect(run(model, (t) => fundamental(t + 1, 0, -1, 1), { time: 6 }).error).toBeLessThan(1e-7);
    expect(() => buildSystem(model, [])).toThrow('can only be simulated');
    expect(() => simulate({ ...model, equations: { x: 'y', y: 'y + delay(x, 1)' } })).toThrow(
      /equations.y.*cannot have a delay/,
    );
  });

  test.each([
    [{ time: -1 }, 'backward'],
    [{ section: 'delay(x, 1)=0' }, 'The section cannot use a delayed value'],
  ])('%j is refused', (options, message) => {
    expect(() => simulate(scalar('-delay(x, 1)', 1), options)).toThrow(message);
  });

  test('a stroboscopic section allows a lag that varies', () => {
    const rate = 'cos(t) - delay(x, 1 + x/2) + sin(t - 1 - x/2)';
    const model = scalar(rate, Math.sin(1), { history: { x: 'sin(t)' }, forcing: '2*pi' });
    const { t, values } = simulate(model, { start: 1, time: 13, strobe: true });
    expect(t.map((time) => time / Math.PI)).toEqual([expect.closeTo(2, 12), expect.closeTo(4, 12)]);
    expect(values.x).toEqual([expect.closeTo(0, 7), expect.closeTo(0, 7)]);
  });

  test('a map reads its earlier iterates', () => {
    const model = scalar('x + delay(x, 1)', 1, { discrete: true, ...ZERO });
    expect(simulate(model, { time: 8 }).values.x).toEqual([1, 1, 2, 3, 5, 8, 13, 21, 34]);
  });
});
