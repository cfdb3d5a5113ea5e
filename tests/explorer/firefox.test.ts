import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { scratchFolder } from '../package/scratch-folder.ts';
import { FIREFOX, launchFirefox, NO_FIREFOX } from './firefox.ts';

const skips = !FIREFOX && !process.env.BAUTIN_NEEDS_BROWSER;
if (skips) process.stderr.write(`\nThe explorer's test in Firefox is skipped. ${NO_FIREFOX}\n\n`);

const { path, save, bautin } = scratchFolder();

test.skipIf(skips)('in Firefox the page computes a diagram, and a click chooses a solution', async () => {
  // Circles of radius √p and period 2π, about x = 0.
  save('hopf.ode', "par p=-1\ng=p-x^2-y^2\nx'=g*x-y\ny'=x+g*y\n");
  expect(bautin('explore hopf.ode --param p=-1:1 --out page.html').status).toBe(0);
  const { send, events, close } = await launchFirefox(path('profile'));
  try {
    const [{ context }] = (await send('browsingContext.getTree', {})).contexts;
    const read = async (of) => {
      const call = { expression: `JSON.stringify((${of})() ?? null)`, target: { context }, awaitPromise: false };
      return JSON.parse((await send('script.evaluate', call)).result.value);
    };
    const summary = () =>
      read(() => document.querySelector('.solution[aria-busy="false"] .summary')?.textContent ?? '');
    await send('session.subscribe', { events: ['log.entryAdded'] });
    await send('browsingContext.navigate', { context, url: pathToFileURL(path('page.html')).href, wait: 'complete' });
    await expect.poll(summary, { timeout: 60_000 }).toMatch(/Stable cycle\s*p\s=\s\S+, period\s=\s6\.28319/);
    const { x, y, width, height } = await read(() =>
      document.querySelector('#diagram .drawn path[stroke-width="0.8"]').getBoundingClientRect(),
    );
    const actions = [
      { type: 'pointerMove', x: Math.round(x + width / 4), y: Math.round(y + height / 2) },
      { type: 'pointerDown', button: 0 },
      { type: 'pointerUp', button: 0 },
    ];
    await send('input.performActions', { context, actions: [{ type: 'pointer', id: 'mouse', actions }] });
    await expect.poll(summary, { timeout: 60_000 }).toMatch(/Stable equilibrium\s*p\s=\s-0\.(4[7-9]|5)/);
    expect(events.filter(({ level }) => level === 'error')).toEqual([]);
  } finally {
    await close();
  }
});
