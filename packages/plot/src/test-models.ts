// Results for the tests of pictures.
import { readFileSync } from 'node:fs';
import { type AnyResult, readResult } from '@bautin/results';

/** A result that the first release saved: a diagram, or `-curves`, `-simulation` or `-phase`. */
export function saved(suffix: string = ''): AnyResult {
  const file = new URL(`../../formats/src/fixtures/format-1${suffix}.json`, import.meta.url);
  return readResult(readFileSync(file, 'utf8'));
}

/** The texts of a picture, without superscripts and subscripts. */
export function textsOf(svg: string): string[] {
  return [...svg.matchAll(/<text[^>]*>([^<]*)/g)].map(([, text]) => text);
}
