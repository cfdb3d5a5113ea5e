import zlib from 'node:zlib';
import { InputError } from '@bautin/equations';
import { checkOptions } from '@bautin/options';
import type * as resvg from '@resvg/resvg-js';
import { fontFile, installed } from './installed.ts';
import { inchesOf, readSvg } from './read-svg.ts';
import { PNG_OPTIONS, type ToPng } from './types.ts';

/** A gigabyte, at four bytes to a dot. */
const MAX_DOTS = 2.5e8;
/** The signature and the header chunk, after which others may stand. */
const HEADER_BYTES = 33;
const INCHES_PER_METRE = 1 / 0.0254;

/** Adds the chunk `pHYs`, from which other programs know the size on paper. Node 22 has `crc32` only from 22.2. */
function withResolution(png: Buffer, dpi: number): Buffer {
  if (!zlib.crc32) return png;
  // Length, type, dots per metre across and down, 1 for metres, and the checksum of all but the length.
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9, 0);
  chunk.write('pHYs', 4, 'latin1');
  for (const offset of [8, 12]) chunk.writeUInt32BE(Math.round(dpi * INCHES_PER_METRE), offset);
  chunk.writeUInt8(1, 16);
  chunk.writeUInt32BE(zlib.crc32(chunk.subarray(4, 17)), 17);
  return Buffer.concat([png.subarray(0, HEADER_BYTES), chunk, png.subarray(HEADER_BYTES)]);
}

export const toPng: ToPng = async (svg, options = {}) => {
  const dpi = checkOptions(PNG_OPTIONS, options).dpi as number;
  const [width, height] = inchesOf(readSvg(svg)).map((inches) => Math.round(inches * dpi));
  if (width * height > MAX_DOTS) {
    throw new InputError(`A PNG of ${width} by ${height} dots is too large. Give a lower dpi, or write a PDF.`);
  }
  const { Resvg } = installed('@resvg/resvg-js') as typeof resvg;
  // Sized in dots, since the renderer would round a size in millimetres to whole pixels before it zooms.
  const inDots = svg.replace(/ width="[^"]*" height="[^"]*"/, ` width="${width}" height="${height}"`);
  const font = { fontFiles: [false, true].map(fontFile), loadSystemFonts: false, defaultFontFamily: 'Arimo' };
  return withResolution(new Resvg(inDots, { font, background: '#fff' }).render().asPng(), dpi);
};
