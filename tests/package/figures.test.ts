import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { Resvg } from '@resvg/resvg-js';
import { InputError, plot, plotPanels, readResult, toPdf, toPng } from 'bautin';
import { buildSync } from 'esbuild';
import { beforeEach, expect, test } from 'vitest';
import { ROOT } from '../run-command.ts';
import { scratchFolder } from './scratch-folder.ts';

const { bautin, read, save, written } = scratchFolder();

const FILES = { 'd.json': '', 'c.json': '-curves', 's.json': '-simulation', 'p.json': '-phase' };
const texts = Object.values(FILES).map((suffix) =>
  readFileSync(join(ROOT, `packages/formats/src/fixtures/format-1${suffix}.json`), 'utf8'),
);
const [diagram, curves, run, plane] = texts.map((text) => readResult(text));
beforeEach(() => {
  for (const [k, name] of Object.keys(FILES).entries()) save(name, texts[k]);
});

test.each([
  [
    'd.json --width 85 --height 70 --font-size 7 --colours cycle=rgb(1,2,3),HB=red --branches cycle,1 --stable-only',
    () =>
      plot(diagram, { width: 85, height: 70, fontSize: 7, colours: { cycle: '#010203', HB: 'red' }, stableOnly: true }),
  ],
  [
    'd.json --markers none --labels hb,3 --numbered --inset -0.1:0.1 --inset-at top-right --colours grey,red',
    () =>
      plot(diagram, {
        markers: [],
        labels: ['HB', 3],
        numbered: true,
        inset: [-0.1, 0.1],
        insetAt: 'top-right',
        colours: ['grey', 'red'],
      }),
  ],
  [
    'd.json d.json --name a=1 --name b --colours a=1=red',
    () =>
      plot(
        ['a=1', 'b'].map((label) => ({ result: diagram, label })),
        { colours: ['red'] },
      ),
  ],
  ['d.json c.json s.json p.json --columns 2', () => plotPanels([diagram, curves, run, plane])],
  [
    'd.json --numbered --title all --panel --y y --panel --y period --ylog --columns 1 --share x --width 90',
    () =>
      plotPanels(
        [
          { draw: diagram, y: 'y' },
          { draw: diagram, y: 'period', ylog: true },
        ],
        { numbered: true, title: 'all', columns: 1, share: 'x', width: 90 },
      ),
  ],
  [
    '--panel c.json --title own --panel p.json --panel --span 2 s.json s.json --name a --name b',
    () =>
      plotPanels([
        { draw: curves, title: 'own' },
        plane,
        { draw: ['a', 'b'].map((label) => ({ result: run, label })), span: 2 },
      ]),
  ],
])('plot %s is what the library draws', (line, draw) => {
  expect(bautin(`plot ${line} -o out.svg`).stderr).toBe('');
  expect(read('out.svg').toString()).toBe(draw());
});

test.each([
  ['d.json --panel c.json', /d.json stands before the first --panel/],
  ['--panel d.json --panel', /number 2 has no result/],
  ['--panel d.json --panel s.json --y period', /Panel B: Unknown variable "period"/],
  ['d.json c.json --share x', /give --panel or --columns/],
  ['d.json --span 2', /after a --panel/],
  ['d.json c.json --columns 2 -o a.csv', /can only be drawn/],
  ['d.json d.json --name a', /once for each/],
  ['d.json --colours red,HB=blue', /every colour a name/],
  ['d.json --labels HB,', /joined by commas/],
  ['d.json --dpi 0', /dpi must be between/],
  ['d.json --width 1200 --dpi 2400 -o a.png', /too large/],
])('plot %s is refused', (line, message) => {
  const { status, stdout, stderr } = bautin(`plot ${line}`);
  expect([status, stdout, written().length]).toEqual([2, '', texts.length]);
  expect(stderr).toMatch(message);
});

test('a PNG has the dots and the resolution of its size on paper', async () => {
  bautin('plot d.json --width 127 --height 101.6 --dpi 150 -o a.png');
  const png = read('a.png');
  const resolution = png.indexOf('pHYs') + 4;
  expect([16, 20, resolution].map((offset) => png.readUInt32BE(offset))).toEqual([750, 600, 5906]);
  expect(png.equals(await toPng(plot(diagram, { width: 127, height: 101.6 }), { dpi: 150 }))).toBe(true);
});

test('a PDF is one page of that size, with its fonts and no image', () => {
  expect(bautin('plot d.json c.json --columns 2 --width 127 --height 101.6 -o a.pdf').stdout).toBe('Wrote a.pdf\n');
  const pdf = read('a.pdf').toString('latin1');
  expect(pdf.match(/\/MediaBox.*/g)).toEqual(['/MediaBox [0 0 360 288]']);
  expect(pdf.match(/\/FontFile2/g)).toHaveLength(2);
  expect(pdf).not.toMatch(/\/Subtype \/Image|Helvetica/);
});

/** The mean darkness, from 0 to 1, of each square of `side` dots. */
function darkness(grey, width, side) {
  const across = width / side;
  const squares = new Float64Array(across ** 2);
  for (let k = 0; k < grey.length; k++) {
    squares[Math.floor(k / width / side) * across + Math.floor((k % width) / side)] += (1 - grey[k] / 255) / side ** 2;
  }
  return squares;
}

// Poppler's renderer, which is not a dependency.
test.skipIf(spawnSync('pdftoppm', ['-v']).error)('the PDF and the PNG look alike, in every part', async () => {
  const attractors = [0.3, 0.4].map((p) => ({ kind: 'irregular', parameters: { p }, max: { x: 1 }, min: { x: 0 } }));
  const panels = [
    { draw: { ...diagram, attractors }, inset: [-0.1, 0.1] },
    curves,
    { draw: run, ylabel: 'μ_{a} < b^{2}' },
    plane,
  ];
  const svg = plotPanels(panels, { width: 127, height: 127, fontSize: 6, colours: { all: 'black' } });
  expect(svg).toMatch(/fill-opacity.*scale\(/s);
  const dots = 1500;
  const { stdout } = spawnSync('pdftoppm', ['-r', '300', '-gray', '-'], {
    input: await toPdf(svg),
    maxBuffer: 2 ** 24,
  });
  const image = `<image width="${dots}" height="${dots}" href="data:image/png;base64,${Buffer.from(await toPng(svg)).toString('base64')}"/>`;
  const { pixels } = new Resvg(
    `<svg xmlns="http://www.w3.org/2000/svg" width="${dots}" height="${dots}">${image}</svg>`,
  ).render();
  const [ofPdf, ofPng] = [stdout.subarray(-(dots ** 2)), pixels.filter((_, k) => k % 4 === 0)].map((grey) =>
    darkness(grey, dots, 15),
  );
  // The renderers round a line's place and width to a dot, which is a fifteenth of a square.
  expect(Math.max(...ofPdf.map((value, k) => Math.abs(value - ofPng[k])))).toBeLessThan(2 / 15);
});

test.each([
  [() => toPng(diagram), /does not begin with <svg/],
  [() => toPng(plot(run), { dip: 300 }), /Did you mean "dpi"/],
  [() => toPdf(plot(run).slice(0, -10)), /cannot be read|cut short/],
  [() => toPdf(plot(run).replace('<rect', '<circle')), /element circle/],
])('bad input %# to toPng and toPdf is refused', async (convert, message) => {
  await expect(convert()).rejects.toThrow(InputError);
  await expect(convert()).rejects.toThrow(message);
});

test('the renderers stay out of a bundle, and in a browser their functions say that they need Node', async () => {
  const contents =
    "import { toPdf, toPng } from 'bautin'; globalThis.outcomes = Promise.allSettled([toPdf(''), toPng('')]);";
  const [forNode, forBrowser] = ['node', 'browser'].map((platform) => {
    const format = platform === 'node' ? 'esm' : 'iife';
    return buildSync({
      stdin: { contents, resolveDir: ROOT },
      bundle: true,
      write: false,
      tsconfigRaw: {},
      platform,
      format,
      metafile: true,
    });
  });
  expect(Object.keys(forNode.metafile.inputs).filter((file) => /pdfkit|resvg/.test(file))).toEqual([]);
  const page = {};
  runInNewContext(forBrowser.outputFiles[0].text, page);
  for (const { reason } of await page.outcomes) expect(reason.message).toMatch(/only in Node/);
});
