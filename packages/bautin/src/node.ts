// The entry point `bautin` under Node: the same names, with threads and files behind `sweep`, and with PNG and PDF.
import type { Model } from '@bautin/equations';
import type { ToPdf, ToPng } from './pictures/types.ts';
import type { Sweep, SweepOptions } from './sweep/types.ts';

export * from './index.ts';

export const sweep: Sweep = (async (model: Model, options: SweepOptions) =>
  (await import('./sweep/threaded.ts')).sweepOnThreads(model, options)) as Sweep;

export const toPng: ToPng = async (svg, options) => (await import('./pictures/png.ts')).toPng(svg, options);

export const toPdf: ToPdf = async (svg) => (await import('./pictures/pdf.ts')).toPdf(svg);
