// Bytes to text, by appendix F of the XML specification.
import { decodeText } from '../../ode/text/sources.ts';
import type { Report } from './report.ts';

/** A declaration is the first thing in a file. */
const HEAD = 200;

function encodingOf(bytes: Uint8Array): string {
  const [a, b, c, d] = bytes;
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) return 'UTF-32';
  if ((a === 0xff && b === 0xfe) || (a !== 0 && b === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || a === 0) return 'utf-16be';
  const head = String.fromCharCode(...bytes.subarray(0, HEAD));
  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)["']/.exec(head)?.[1];
  // A declaration that can be read a byte at a time is not in UTF-16, whatever it says.
  return declared === undefined || /^(utf-?(8|16|32)|ucs|unicode)/i.test(declared) ? 'utf-8' : declared;
}

export function decodeXml(bytes: Uint8Array, report: Report): string {
  const encoding = encodingOf(bytes);
  if (encoding === 'utf-8') return decodeText(bytes);
  try {
    return new TextDecoder(encoding.replace(/^latin-1$/i, 'latin1')).decode(bytes);
  } catch {
    return report.fail(undefined, `The encoding ${encoding} cannot be read. Save the file as UTF-8.`);
  }
}
