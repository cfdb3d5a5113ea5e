// What the command put into the page.
import type { Setup } from '../html.ts';

export const SETUP: Setup = JSON.parse(document.getElementById('setup')?.textContent ?? '');
