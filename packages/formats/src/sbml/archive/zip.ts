// The directory of a zip file (PKWARE's APPNOTE, 4.3 and 4.5.3). fflate inflates the entries. Its own `unzipSync` checks no
// CRC, and decodes the whole of an entry whatever its size, so it could not keep to a limit.
import { loadFflate } from '../load-libraries.cjs';
import type { Report } from '../xml/index.ts';

export interface ZipEntry {
  readonly name: string;
  readonly isEncrypted: boolean;
  readonly method: number;
  readonly crc: number;
  readonly packedSize: number;
  /** Of its local header. */
  readonly offset: number;
}

const LOCAL_HEADER = 0x04034b50;
const DIRECTORY_HEADER = 0x02014b50;
const END_RECORD = 0x06054b50;
const ZIP64_LOCATOR = 0x07064b50;
/** A field with this value is in the Zip64 extension. */
const IN_ZIP64 = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;
/** Deflate expands at most 1032-fold, so the limit is passed by at most 4 MB before it is seen. */
const CHUNK = 2 ** 12;
/** A stored block, the longest that gives nothing until it ends, has 65,535 bytes. fflate hoards what follows the last block. */
const MAX_BARREN = 2 ** 17;

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 8;
}

let crcTable: Int32Array | undefined;

function crc32(bytes: Uint8Array): number {
  crcTable ??= Int32Array.from({ length: 256 }, (_, byte) => {
    let value = byte;
    for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
    return value;
  });
  const table = crcTable;
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = table[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

export class Zip {
  readonly entries: readonly ZipEntry[];
  private readonly bytes: Uint8Array;
  private readonly report: Report;
  /** Totals over all that has been read. Entries may overlap, so the packed bytes are counted too. */
  private readonly spent: { packed: number; unpacked: number } = { packed: 0, unpacked: 0 };

  constructor(bytes: Uint8Array, report: Report) {
    this.bytes = bytes;
    this.report = report;
    this.entries = this.readDirectory();
  }

  /** All of an entry, or else at least its first `head` bytes. No size that the archive claims is trusted. */
  read(entry: ZipEntry, head: number = Infinity): Uint8Array {
    const pieces: Uint8Array[] = [];
    let size = 0;
    for (const piece of this.unpack(entry)) {
      this.spent.unpacked += piece.length;
      this.report.check('unpacked', this.spent.unpacked);
      pieces.push(piece);
      size += piece.length;
      if (size >= head) break;
    }
    const whole = new Uint8Array(size);
    let at = 0;
    for (const piece of pieces) {
      whole.set(piece, at);
      at += piece.length;
    }
    if (size < head && crc32(whole) !== entry.crc) this.damaged(`${entry.name} fails its checksum`);
    return whole;
  }

  private *unpack({ name, isEncrypted, method, packedSize, offset }: ZipEntry): Generator<Uint8Array> {
    if (isEncrypted) this.report.fail(undefined, `${name} is encrypted. Unpack the archive, and give its SBML file.`);
    if (method !== STORED && method !== DEFLATED) {
      this.report.fail(undefined, `${name} is not compressed by Deflate. Unpack the archive, and give its SBML file.`);
    }
    if (this.integer(offset, 4) !== LOCAL_HEADER) this.damaged(`${name} is not where it is listed`);
    const start = offset + 30 + this.integer(offset + 26, 2) + this.integer(offset + 28, 2);
    const packed = this.bytes.subarray(start, start + packedSize);
    const pieces: Uint8Array[] = [];
    const inflater = new (loadFflate().Inflate)((piece) => pieces.push(piece));
    let fruitful = 0;
    for (let at = 0; at < packed.length; at += CHUNK) {
      const chunk = packed.subarray(at, at + CHUNK);
      this.spent.packed += chunk.length;
      this.report.check('unpacked', this.spent.packed);
      try {
        if (method === STORED) pieces.push(chunk);
        else inflater.push(chunk, at + CHUNK >= packed.length);
      } catch {
        this.damaged(`${name} cannot be unpacked`);
      }
      if (pieces.some((piece) => piece.length > 0)) fruitful = at;
      if (at - fruitful > MAX_BARREN) this.damaged(`${name} cannot be unpacked`);
      yield* pieces.splice(0);
    }
  }

  private readDirectory(): ZipEntry[] {
    // The record of 22 bytes is followed by a comment of up to 65,535.
    let end = this.bytes.length - 22;
    const earliest = Math.max(0, end - 0xffff);
    while (end >= earliest && this.integer(end, 4) !== END_RECORD) end--;
    if (end < earliest) this.damaged('its list of files is missing, as when a download is cut short');
    const zip64 = end >= 20 && this.integer(end - 20, 4) === ZIP64_LOCATOR ? this.integer(end - 12, 8) : undefined;
    const count = zip64 === undefined ? this.integer(end + 10, 2) : this.integer(zip64 + 32, 8);
    let at = zip64 === undefined ? this.integer(end + 16, 4) : this.integer(zip64 + 48, 8);
    this.report.check('entries', count);
    const decoder = new TextDecoder();
    return Array.from({ length: count }, (): ZipEntry => {
      const header = at;
      if (this.integer(header, 4) !== DIRECTORY_HEADER) this.damaged('its list of files cannot be read');
      const extra = header + 46 + this.integer(header + 28, 2);
      const comment = extra + this.integer(header + 30, 2);
      at = comment + this.integer(header + 32, 2);
      const narrow = [24, 20, 42].map((field) => this.integer(header + field, 4));
      const [, packedSize, offset] = narrow.includes(IN_ZIP64) ? this.widened(narrow, extra, comment) : narrow;
      return {
        name: decoder.decode(this.bytes.subarray(header + 46, extra)),
        isEncrypted: (this.integer(header + 8, 2) & 1) === 1,
        method: this.integer(header + 10, 2),
        crc: this.integer(header + 16, 4),
        packedSize,
        offset,
      };
    });
  }

  /** The extension with the tag 1 lists those fields that did not fit, in order. */
  private widened(fields: readonly number[], extra: number, end: number): number[] {
    let at = extra;
    while (at < end && this.integer(at, 2) !== 1) at += 4 + this.integer(at + 2, 2);
    let taken = 0;
    return fields.map((value) => (value === IN_ZIP64 ? this.integer(at + 4 + 8 * taken++, 8) : value));
  }

  /** Unsigned and little-endian. */
  private integer(at: number, length: number): number {
    if (at + length > this.bytes.length) this.damaged('it points beyond its own end');
    let value = 0;
    for (let i = length - 1; i >= 0; i--) value = 256 * value + this.bytes[at + i];
    return value;
  }

  private damaged(reason: string): never {
    this.report.fail(undefined, `The archive is damaged: ${reason}.`);
  }
}
