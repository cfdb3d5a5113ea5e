import { between, type Table, type TableOf } from '@bautin/options';

export interface PngOptions {
  /** Dots to the inch. Default: 300. */
  dpi?: number;
}

/** What most journals ask of a figure in colour. */
export const DEFAULT_DPI = 300;

export const PNG_OPTIONS: Table = {
  dpi: {
    ...between(24, 2400),
    default: DEFAULT_DPI,
    subject: 'The dpi',
    argument: 'dots',
    help: 'dots to the inch in a PNG',
  },
} satisfies TableOf<PngOptions>;

/** The bytes of a PNG file, from what `plot` or `plotPanels` returned. */
export type ToPng = (svg: string, options?: PngOptions) => Promise<Uint8Array>;

/** The bytes of a PDF file of one page, the picture's size: vector, with its fonts embedded. */
export type ToPdf = (svg: string) => Promise<Uint8Array>;
