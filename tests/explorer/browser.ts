// A page of the explorer in a real Chromium.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { runCommand } from '../run-command.ts';

export function onPath(...names: string[]): string | undefined {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find((path) => existsSync(path));
}

/** The variable `CHROMIUM` names the program, if it is not on the path. */
export const CHROMIUM: string | undefined =
  process.env.CHROMIUM || onPath('chromium', 'chromium-browser', 'google-chrome');

export const NO_CHROMIUM: string =
  'Chromium was not found. Install it, or set CHROMIUM to the path of Chromium or Chrome.';

export function launch(): Promise<Browser> {
  if (!CHROMIUM) throw new Error(NO_CHROMIUM);
  return chromium.launch({ executablePath: CHROMIUM, args: ['--disable-background-networking'] });
}

export interface Opened {
  page: Page;
  /** What the console has complained of, and every request for something outside the file. */
  faults: string[];
}

/** Waits until nothing is being computed. */
export async function settled(page: Page): Promise<void> {
  await page.waitForFunction(() => document.querySelector('#diagram') && !document.querySelector('[aria-busy="true"]'));
}

/** Writes a page into `folder` with `bautin explore`, and opens it from there. */
export async function explore(
  browser: Browser,
  folder: string,
  args: readonly string[],
  options: BrowserContextOptions = {},
): Promise<Opened> {
  const { status, stderr } = runCommand(['explore', ...args, '--out', 'page.html'], folder);
  if (status !== 0) throw new Error(stderr);
  const address = pathToFileURL(join(folder, 'page.html')).href;
  const context = await browser.newContext({ viewport: { width: 1440, height: 1000 }, ...options });
  const page = await context.newPage();
  const faults: string[] = [];
  context.on('console', (message) => ['error', 'warning'].includes(message.type()) && faults.push(message.text()));
  context.on('weberror', (error) => faults.push(error.error().message));
  context.on('request', (request) => {
    if (request.url() !== address && !/^(blob|data):/.test(request.url())) faults.push(`Request for ${request.url()}`);
  });
  await page.goto(address);
  await settled(page);
  return { page, faults };
}

/** The whole pixel at parts of a chart's frame, from its lower left corner. */
export function pixelIn(page: Page, chart: string, across: number, up: number): Promise<[number, number]> {
  const frame = page.locator(`${chart} .drawn path[stroke-width="0.8"]`).last();
  return frame.evaluate(
    (path: SVGPathElement, parts): [number, number] => {
      // Its box holds the ticks too, which are 4 long.
      const [own, svg] = [path.getBBox(), (path.ownerSVGElement as Element).getBoundingClientRect()];
      const [x, y] = [own.x + 4 + parts[0] * (own.width - 4), own.y + (1 - parts[1]) * (own.height - 4)];
      return [Math.round(svg.x + x), Math.round(svg.y + y)];
    },
    [across, up],
  );
}
