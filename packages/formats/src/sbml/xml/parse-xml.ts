// Text to a tree. saxes knows only the five predefined entities, and reads no document type, so nothing is expanded or fetched.
import type { SaxesTagNS } from 'saxes';
import { loadSaxes } from '../load-libraries.cjs';
import type { XmlElement } from './element.ts';
import type { Place, Report } from './report.ts';

interface OpenElement extends XmlElement {
  readonly children: (XmlElement | string)[];
}

/** Characters parsed between checks on the length of an unfinished tag or text. */
const CHUNK = 2 ** 16;
const XMLNS = 'http://www.w3.org/2000/xmlns/';
const NO_ATTRIBUTES: XmlElement['attributes'] = Object.freeze(Object.create(null));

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

class TreeBuilder {
  root: XmlElement | undefined;
  readonly open: OpenElement[] = [];
  private readonly report: Report;
  private elements: number = 0;
  private characters: number = 0;
  /** How many of the open elements are annotations, or within one. */
  private skipped: number = 0;
  /** The same for notes. */
  private noted: number = 0;
  private pending: string = '';

  constructor(report: Report) {
    this.report = report;
  }

  start(tag: SaxesTagNS, line: number): void {
    const { local: name, uri: namespace } = tag;
    this.flush();
    const attributes = this.skipped ? NO_ATTRIBUTES : this.attributesOf(tag);
    const element: OpenElement = { name, namespace, attributes, children: [], line };
    if (!this.skipped) {
      this.open.at(-1)?.children.push(element);
      this.report.check('elements', ++this.elements, element);
      this.report.check('text', this.characters, element);
    }
    this.root ??= element;
    this.report.check('depth', this.open.push(element), element);
    if (this.skipped || name === 'annotation') this.skipped++;
    if (this.noted || name === 'notes') this.noted++;
  }

  end(): XmlElement | undefined {
    this.flush();
    if (this.skipped) this.skipped--;
    if (this.noted) this.noted--;
    return this.open.pop();
  }

  text(text: string): void {
    if (this.skipped) return;
    this.pending += text;
    this.report.check('text', this.characters + this.pending.length, this.open.at(-1));
  }

  private flush(): void {
    if (this.pending && (this.noted || /\S/.test(this.pending))) {
      this.open.at(-1)?.children.push(this.pending);
      this.characters += this.pending.length;
    }
    this.pending = '';
  }

  private attributesOf(tag: SaxesTagNS): XmlElement['attributes'] {
    let found: Record<string, string> | undefined;
    for (const key in tag.attributes) {
      const { uri, local, value } = tag.attributes[key];
      if (uri === XMLNS) continue;
      const name = uri === '' || uri === tag.uri ? local : `{${uri}}${local}`;
      found ??= Object.create(null) as Record<string, string>;
      found[name] = value;
      this.characters += name.length + value.length;
    }
    return found ?? NO_ATTRIBUTES;
  }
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
  const parser = new (loadSaxes().SaxesParser)({ xmlns: true });
  const tree = new TreeBuilder(report);
  /** The tag that is being read. */
  let opening: Place | undefined;
  let closed: XmlElement | undefined;
  let attributes = 0;
  let lastEvent = 0;
  let isAtEnd = false;
  const here = (): Place => ({ ...(opening ?? tree.open.at(-1)), line: parser.line + blankLines });
  const onText = (piece: string): void => {
    tree.text(piece);
    lastEvent = parser.position;
  };
  parser.on('text', onText);
  parser.on('cdata', onText);
  parser.on('opentagstart', ({ name }) => {
    // The character after the name has been read, and may have ended the line.
    opening = { name, line: parser.line + blankLines - (parser.column === 0 ? 1 : 0) };
    attributes = 0;
  });
  parser.on('attribute', () => report.check('attributes', ++attributes, opening));
  parser.on('opentag', (tag) => {
    tree.start(tag, opening?.line ?? parser.line);
    opening = undefined;
    lastEvent = parser.position;
  });
  parser.on('closetag', () => {
    closed = tree.end();
  });
  try {
    for (let at = first; at < text.length; at += CHUNK) {
      parser.write(text.slice(at, at + CHUNK));
      report.check('stretch', Math.min(at + CHUNK, text.length) - first - lastEvent, here());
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
