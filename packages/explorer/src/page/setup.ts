// What the command put into the page, and the work that a reload brings back.
import type { Setup } from '../html.ts';
import type { Work } from '../work.ts';

const text: string = document.getElementById('setup')?.textContent ?? '';

export const SETUP: Setup = JSON.parse(text);

/** FNV-1a. */
function hashOf(content: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < content.length; i++) hash = Math.imul(hash ^ content.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16);
}

/** All local files may share one store. A page that is written again for other input starts afresh. */
const KEY: string = `bautin ${location.pathname} ${hashOf(JSON.stringify(SETUP.work))}`;

/** Nothing if the browser has nothing, or allows no storage. */
export function recall(key: string): string | undefined {
  try {
    return localStorage.getItem(key) ?? undefined;
  } catch {
    return undefined;
  }
}

/** False if the browser has no room, or allows no storage. */
export function remember(key: string, value: string): boolean {
  try {
    localStorage.setItem(key, value);
    return true;
  } catch {
    return false;
  }
}

export function restoredWork(): Work {
  try {
    const work: Work = JSON.parse(recall(KEY) ?? '{}');
    return work.format === 1 ? work : SETUP.work;
  } catch {
    return SETUP.work;
  }
}

/** A saved result that is too large is left out, and is computed again from its model. */
export function keepWork(work: Work): boolean {
  return remember(KEY, JSON.stringify(work)) || remember(KEY, JSON.stringify({ ...work, saved: undefined }));
}
