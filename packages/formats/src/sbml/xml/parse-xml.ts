// Text to a tree. saxes knows only the five predefined entities, and reads no document type, so nothing is expanded or fetched.
import { loadSaxes } from '../load-libraries.cjs';
import type { XmlElement } from './element.ts';
import type { Place, Report } from './report.ts';
import { TreeBuilder } from './tree.ts';

/** Characters parsed at a time. A chunk in which no tag ends counts toward the limit on long stretches. */
const CHUNK = 2 ** 12;

/** Counted beforehand, since the time of parsing goes by these and not by length. */
function checkMarkup(text: string, report: Report): void {
  let count = 0;
  for (const mark of '<=&') {
    for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) report.check('markup', ++count);
  }
}

/** Rewords those of the parser's messages that would mislead. */
function describeFault(message: string, isAtEnd: boolean): string {
  const fault = message.replace(/^\d+:\d+: /, '').replace(/\.?$/, '.');
  if (isAtEnd && /^(unclosed tag|unexpected end)/.test(fault)) return 'The file ends before this element is closed.';
  if (fault === 'undefined entity.') return 'An entity is used that XML does not define. Write the character itself.';
  return `The XML is damaged: ${fault}`;
}

/** The root element. */
export function parseXml(text: string, report: Report): XmlElement {
  const first = text.search(/\S/);
  if (first < 0) report.fail(undefined, 'The file is empty.');
  if (text[first] !== '<') report.fail(undefined, 'This is not an SBML file, since it is not XML.');
  checkMarkup(text, report);
  // Blank lines before the declaration are not XML, but pasting leaves them.
  report.check('stretch', first);
  const blankLines = text.slice(0, first).match(/\r\n?|\n/g)?.length ?? 0;
  const parser = new (loadSaxes().SaxesParser)();
  const tree = new TreeBuilder(report);
  /** The tag that is being read. */
  let opening: (Place & { name: string }) | undefined;
  let closed: Place | undefined;
  let attributes = 0;
  /** Where the last tag ended, and the first mark after that. */
  let [tagEnd, nextMark] = [first, first];
  let isAtEnd = false;
  const here = (): Place => ({ ...(opening ?? tree.innermost), line: parser.line + blankLines });
  const onText = (piece: string): void => tree.text(piece);
  const afterTag = (): void => {
    tagEnd = first + parser.position;
    // Without a listener, the parser gathers no text.
    if (tree.isSkipping) parser.off('text');
    else parser.on('text', onText);
  };
  parser.on('cdata', onText);
  parser.on('opentagstart', ({ name }) => {
    // The character after the name has been read, and may have ended the line.
    opening = { name, line: parser.line + blankLines - (parser.column === 0 ? 1 : 0) };
    attributes = 0;
  });
  parser.on('attribute', () => report.check('attributes', ++attributes, opening));
  parser.on('opentag', (tag) => {
    if (opening) tree.start(opening, tag.attributes);
    opening = undefined;
    afterTag();
  });
  parser.on('closetag', () => {
    closed = tree.end();
    afterTag();
  });
  try {
    for (let at = first, stretches = 0; at < text.length; at += CHUNK) {
      parser.write(text.slice(at, at + CHUNK));
      if (tagEnd > at) continue;
      if (nextMark < tagEnd) nextMark = tagEnd + text.slice(tagEnd).search(/[<&]|$/);
      if (!tree.isSkipping || nextMark < at + CHUNK) stretches += CHUNK;
      report.check('stretch', stretches, here());
    }
    isAtEnd = true;
    parser.close();
  } catch (error) {
    // The parser's own faults begin with a line and a column.
    if (!(error instanceof Error) || error.name !== 'Error' || !/^\d+:\d+: /.test(error.message)) throw error;
    if (closed && error.message.endsWith('unexpected close tag.')) {
      report.fail(
        { ...closed, line: here().line },
        `This element opens on line ${closed.line}, and another is closed in its place.`,
      );
    }
    report.fail(here(), describeFault(error.message, isAtEnd));
  }
  return tree.root ?? report.fail(undefined, 'The file has no element.');
}
