import { InputError } from '@bautin/equations';
import { describe, expect, test } from 'vitest';
import { clip, contains, overlap } from '../figure/geometry.ts';
import { panelOf } from '../page-of.ts';
import { plot } from '../plot.ts';
import { plotPanels } from '../plot-panels.ts';
import { saved, textsOf } from '../test-models.ts';
import { renderPage } from './render.ts';

const [diagram, curves, run, plane] = ['', '-curves', '-simulation', '-phase'].map(saved);
const line = (to) => ({ x: [0, to], y: [0, 10 * to] });
const count = (svg, text) => textsOf(svg).filter((each) => each === text).length;
/** Those with ticks: of the panels and the insets. */
const framesOf = (svg) =>
  [...svg.matchAll(/d="M([\d.]+) ([\d.]+)H([\d.]+)V([\d.]+)H[\d.]+zM[^"]*v/g)].map((match) => {
    const [left, top, right, bottom] = match.slice(1).map(Number);
    return { left, top, right, bottom };
  });
const placeOf = (svg, text) => svg.match(`<text x="([\\d.]+)" y="([\\d.]+)"[^>]*>${text}<`).slice(1).map(Number);
/** The colour of the sample before a text of the legend. */
const colourOf = (svg, text) => svg.match(`stroke="(#\\w+)"[^<]*<text[^>]*>${text}<`)[1];

describe('size', () => {
  test.each([diagram, curves, run, plane])('a $kind has the millimetres and points asked for', (result) => {
    const svg = plot(result, { width: 85, height: 90, fontSize: 7 });
    const [width, height] = svg
      .match(/width="85mm" height="90mm" viewBox="0 0 (\S+) (\S+)"/)
      .slice(1)
      .map(Number);
    const sizes = [...svg.matchAll(/font-size="([\d.]+)"/g)].map(([, size]) => (size * 85 * 72) / (25.4 * width));
    expect(Math.min(...sizes)).toBeCloseTo(7, 3);
    expect(height / width).toBeCloseTo(90 / 85, 4);
    const baselines = [...svg.matchAll(/<text x="[\d.]+" y="([\d.]+)"/g)].map(([, y]) => Number(y));
    expect(height - Math.max(...baselines)).toBeGreaterThan(3);
    expect(height - Math.max(...baselines)).toBeLessThan(12);
  });

  test('the defaults in millimetres and points are those in pixels', () => {
    const body = (svg) => svg.slice(svg.indexOf('viewBox'));
    expect(body(plot(diagram, { width: 190.5, fontSize: 9 }))).toBe(body(plot(diagram)));
  });
});

describe('colours', () => {
  test('the most particular name decides', () => {
    const colours = { all: 'black', cycle: 'red', unstable: '#888', HB: 'rgb(0, 0, 255)' };
    const svg = plot(diagram, { colours });
    const shown = ['stable equilibria', 'unstable equilibria', 'stable cycles', 'HB: Hopf', 'LP: fold'];
    expect(shown.map((text) => colourOf(svg, text))).toEqual(['#000000', '#888888', '#ff0000', '#0000ff', '#000000']);
    expect(svg).not.toContain('#0072b2');
  });

  test('a list goes by the legend, also in an inset that lacks the first', () => {
    const items = [
      { ...line(1), label: 'short' },
      { ...line(3), label: 'long' },
    ];
    for (const colours of [['red', 'lime'], { short: 'red', long: 'lime' }]) {
      const svg = plot(items, { colours, inset: [2, 3] });
      expect([colourOf(svg, 'short'), colourOf(svg, 'long')]).toEqual(['#ff0000', '#00ff00']);
      expect([svg.match(/#ff0000/g).length, svg.match(/#00ff00/g).length]).toEqual([2, 3]);
    }
  });
});

describe('the legend', () => {
  test('has an entry for every item of an overlay, but for one with an empty label', () => {
    expect(textsOf(plot([run, run, line(1)]))).toEqual(
      expect.arrayContaining(['simulation 1', 'simulation 2', 'data']),
    );
    expect(count(plot([run, line(1)]), 'simulation')).toBe(1);
    expect(plot([run, { ...line(1), label: '' }])).not.toContain('>data<');
    expect(plot(line(1))).not.toContain('>data<');
  });

  test('inside, takes a corner that the line leaves free, or the one asked for', () => {
    const corner = (y, legend) => {
      const svg = plot({ x: [0, 1, 2], y, label: 'name' }, { legend });
      const [{ left, top, right, bottom }, [x, baseline]] = [framesOf(svg)[0], placeOf(svg, 'name')];
      return [Math.round((x - left) / (right - left)), Math.round((baseline - top) / (bottom - top))];
    };
    expect(corner([0, 1, 1], 'inside')).toEqual([0, 0]);
    expect(corner([1, 1, 0], 'inside')).toEqual([1, 0]);
    expect(corner([1, 1, 0], 'bottom-right')).toEqual([1, 1]);
    expect(plot(diagram, { legend: 'none' })).not.toContain('stable');
  });
});

describe('an inset', () => {
  const options = { inset: [-0.02, 0.02], insetYlim: [-0.1, 0.1] };

  test('takes over the labels of what it shows', () => {
    const svg = plot(diagram, options);
    const [, inset] = framesOf(svg);
    expect([count(svg, 'HB'), count(svg, 'LP')]).toEqual([1, 1]);
    expect([contains(inset, placeOf(svg, 'HB')), contains(inset, placeOf(svg, 'LP'))]).toEqual([true, false]);
  });

  test('outlines its limits, and hides nothing where there is room', () => {
    const { cells } = renderPage({ panels: [panelOf(diagram, options)], columns: 1, width: 720 });
    const [{ scene, inset }] = cells;
    const { left, top, right, bottom } = inset.outline;
    const corners = [...scene.project([-0.02, 0.1]), ...scene.project([0.02, -0.1])];
    expect([left, top, right, bottom]).toEqual(corners.map((value) => expect.closeTo(value, 9)));
    expect(overlap(inset.box, inset.outline)).toBe(false);
    expect(scene.lines.flatMap(({ points }) => points).filter((point) => contains(inset.box, point))).toEqual([]);
  });

  test('leaves the labels of the panel clear of its line, and of the branches', () => {
    const { cells, svg } = renderPage({ panels: [panelOf(diagram, options)], columns: 1, width: 500 });
    const [{ scene, inset }] = cells;
    const steps = scene.lines.flatMap(({ points }) => points.slice(1).map((end, k) => [points[k], end]));
    for (const [x, baseline] of ['LP', 'HOM'].map((text) => placeOf(svg, text))) {
      const box = { left: x - 8, right: x + 8, top: baseline - 9, bottom: baseline };
      expect([...steps, inset.leader].filter((step) => clip(...step, box))).toEqual([]);
    }
  });

  test('has the corner and the size asked for', () => {
    const [host, inset] = framesOf(plot(diagram, { ...options, insetAt: 'top-right', insetSize: 0.25 }));
    expect((inset.right - inset.left) / (host.right - host.left)).toBeCloseTo(0.25, 3);
    expect(Math.max(host.right - inset.right, inset.top - host.top)).toBeLessThan(25);
  });
});

describe('panels', () => {
  test('are lettered, of one size, and aligned', () => {
    const svg = plotPanels([diagram, curves, run, { draw: plane, title: 'own' }], {
      letters: '(a)',
      title: 'whole',
      legend: 'none',
    });
    expect(['(a)', '(b)', '(c)', '(d)', 'own', 'whole'].map((text) => count(svg, text))).toEqual(Array(6).fill(1));
    const [a, b, c, d] = framesOf(svg);
    expect([a.left, a.right, a.top, b.left, c.top]).toEqual([c.left, c.right, b.top, d.left, d.top]);
    expect(d.right - d.left).toBeCloseTo(a.right - a.left, 1);
    expect(d.bottom - d.top).toBeCloseTo(a.bottom - a.top, 1);
    expect([a.right < b.left, a.bottom < c.top]).toEqual([true, true]);
  });

  test('one may span columns, and goes to the next row if it must', () => {
    const [a, b, wide] = framesOf(plotPanels([diagram, curves, { draw: run, span: 2 }]));
    expect([wide.left, wide.right]).toEqual([a.left, b.right]);
    expect(framesOf(plotPanels([diagram, { draw: run, span: 2 }]))[1].top).toBeGreaterThan(a.bottom);
  });

  test('a shared axis covers all, and is numbered once', () => {
    const svg = plotPanels([line(1), line(4)], { share: 'y', ylabel: 'up' });
    expect([count(svg, 'up'), count(svg, '40'), count(svg, 'x')]).toEqual([1, 1, 2]);
    const stacked = plotPanels([diagram, { draw: diagram, y: 'period' }], { columns: 1, share: 'x' });
    expect([count(stacked, 'p'), count(plotPanels([diagram, diagram], { columns: 1 }), 'p')]).toEqual([1, 2]);
  });

  test('an axis with limits of its own, or another quantity, keeps its numbers', () => {
    const svg = plotPanels([{ draw: diagram, xlim: [0, 0.3] }, diagram, run], { columns: 1, share: 'x' });
    expect([count(svg, 'p'), count(svg, 't')]).toEqual([2, 1]);
  });

  test('options of the whole serve the panels that they suit, and yield to their own', () => {
    const svg = plotPanels([diagram, run, { draw: diagram, numbered: false }], {
      numbered: true,
      colours: { cycle: 'red' },
    });
    expect([count(svg, 'HB 2'), count(svg, 'HB'), colourOf(svg, 'stable cycles')]).toEqual([1, 1, '#ff0000']);
  });

  test('share a legend, unless a look would have two meanings', () => {
    const alike = plotPanels([diagram, { draw: diagram, y: 'y' }]);
    expect([count(alike, 'stable cycles'), count(alike, 'A')]).toEqual([1, 1]);
    // A black line is stable equilibria in one, and folds in the other.
    expect(textsOf(plotPanels([diagram, curves, diagram])).filter((text) => /^[A-C](,|$)/.test(text))).toEqual([
      ...'ABC',
      'A, C',
      'B',
    ]);
  });
});

test('subscripts and superscripts are set, and stay text', () => {
  const svg = plot(line(1), { xlabel: 'I_{<a>} and Ca^{2+}', ylabel: 'a_b^{' });
  expect(svg).toMatch(/>I<tspan dy="3.08"[^>]*>&lt;a&gt;<\/tspan><tspan dy="-3.08"> and Ca<\/tspan><tspan dy="-5.32"/);
  expect(count(svg, 'a_b^{')).toBe(1);
});

test.each([
  [() => plot(diagram, { width: 8.5 }), /in millimetres/],
  [() => plot(diagram, { width: 30, fontSize: 30 }), /no room/],
  [() => plot(diagram, { width: 85, height: 30 }), /greater height/],
  [() => plot(diagram, { width: 50, legend: 'inside' }), /does not fit inside/],
  [() => plot(diagram, { colours: { cycles: 'red' } }), /no "cycles" to colour. Did you mean "cycle"/],
  [() => plot(diagram, { colours: ['"/><script>'] }), /not a solid colour/],
  [() => plot(diagram, { inset: [1, 2] }), /outside the picture/],
  [() => plot(diagram, { inset: [0.2, 0.1] }), /low to high/],
  [() => plot(diagram, { insetAt: 'top-left' }), /no inset/],
  [() => plot(diagram, { inset: [0, 0.1], insetSize: 0.8, width: 50 }), /do not fit/],
  [() => plot(diagram, { columns: 2 }), /columns/],
  [() => plotPanels([]), /1 to 26/],
  [() => plotPanels(diagram), /1 to 26/],
  [() => plotPanels([diagram, { draw: diagram, y: 'z' }]), /^Panel B: Unknown quantity "z"/],
  [() => plotPanels([diagram, { draw: run, labels: ['HB'] }]), /^Panel B: Only a diagram/],
  [() => plotPanels([{ draw: diagram, width: 80 }]), /^Panel A: Unknown option "width"/],
  [() => plotPanels([diagram, null]), /^Panel B: /],
  [() => plotPanels([{ draw: diagram, span: 2 }]), /span 2 columns of 1/],
  [() => plotPanels([diagram, run], { share: 'x' }), /they have p; t/],
  [() => plotPanels([diagram, run], { labels: [9] }), /no special point 9/],
])('bad input %# is refused', (draw, message) => {
  expect(draw).toThrow(InputError);
  expect(draw).toThrow(message);
});
