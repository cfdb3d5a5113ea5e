import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '../run-command.ts';
import { FENCE, readPage } from './examples.ts';

/** The targets of a page's links and pictures, other than web addresses. */
export function linksOf(text: string): string[] {
  const prose = text.replace(FENCE, '').replace(/`[^`]*`/g, '');
  return [...prose.matchAll(/\]\((?!\w+:)([^)]+)/g)].map(([, target]) => target);
}

/** GitHub's anchors for the headings: lower case, no punctuation, a hyphen for each space, and a count on a repeat. */
function anchorsOf(text: string): string[] {
  const names = [...text.replace(FENCE, '').matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/\]\([^)]*\)|[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return names.map((name, index) => {
    const earlier = names.slice(0, index).filter((other) => other === name).length;
    return earlier ? `${name}-${earlier}` : name;
  });
}

/** The links in `text`, which stands at `page`, whose file or heading does not exist. */
export function brokenLinks(page: string, text: string): string[] {
  return linksOf(text).filter((link) => {
    const [file, anchor] = link.split('#');
    const target = join(dirname(page), file);
    if (file && !existsSync(join(ROOT, target))) return true;
    return anchor !== undefined && !anchorsOf(file ? readPage(target) : text).includes(anchor);
  });
}
