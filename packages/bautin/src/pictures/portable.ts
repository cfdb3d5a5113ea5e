// Outside Node there are no font files to read, and no native renderer.
import type { ToPdf, ToPng } from './types.ts';

function needsNode(name: string): Promise<never> {
  return Promise.reject(new Error(`${name} works only in Node. In a browser, draw the SVG on a canvas, or print it.`));
}

export const toPng: ToPng = () => needsNode('toPng');
export const toPdf: ToPdf = () => needsNode('toPdf');
