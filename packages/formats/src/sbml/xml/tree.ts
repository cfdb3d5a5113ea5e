// Builds the tree from the parser's events. Namespaces are resolved here, and only for what is kept: saxes would search
// every open element for each prefix, within annotations too.
import type { XmlElement } from './element.ts';
import type { Place, Report } from './report.ts';

type Attributes = XmlElement['attributes'];

interface OpenElement extends XmlElement {
  readonly children: (XmlElement | string)[];
}

/** A prefix, and what it stood for outside the element that declares it. */
type Shadowed = [prefix: string, namespace: string | undefined];

const NO_ATTRIBUTES: Attributes = Object.freeze(Object.create(null));

function isDeclaration(attribute: string): boolean {
  return attribute === 'xmlns' || attribute.startsWith('xmlns:');
}

export class TreeBuilder {
  root: XmlElement | undefined;
  /** Whether the parser is within an annotation. */
  isSkipping: boolean = false;
  private readonly report: Report;
  /** Those that are kept. */
  private readonly open: { element: OpenElement; shadowed: Shadowed[] }[] = [];
  /** Those within an annotation. */
  private readonly skipped: Place[] = [];
  /** By prefix. The empty one is the default. */
  private readonly namespaces: Map<string, string | undefined> = new Map([
    ['', ''],
    ['xml', 'http://www.w3.org/XML/1998/namespace'],
  ]);
  private elements: number = 0;
  private characters: number = 0;
  /** How many of the open elements are notes, or within them. */
  private noted: number = 0;
  private pending: string = '';

  constructor(report: Report) {
    this.report = report;
  }

  get innermost(): Place | undefined {
    return this.skipped.at(-1) ?? this.open.at(-1)?.element;
  }

  /** The names of the tag and of its attributes are as written, with their prefixes. */
  start(tag: Place & { name: string }, written: Readonly<Record<string, string>>): void {
    this.report.check('depth', this.open.length + this.skipped.length + 1, tag);
    if (this.isSkipping) {
      this.skipped.push(tag);
      return;
    }
    this.flush();
    this.report.check('elements', ++this.elements, tag);
    const keys = Object.keys(written);
    const shadowed = keys.filter(isDeclaration).map((key): Shadowed => {
      const prefix = key.slice('xmlns:'.length);
      const outer = this.namespaces.get(prefix);
      this.namespaces.set(prefix, written[key].trim());
      return [prefix, outer];
    });
    const [namespace, name] = this.resolve(tag.name, tag);
    let attributes: Record<string, string> | undefined;
    for (const key of keys) {
      if (isDeclaration(key)) continue;
      const [own, local] = key.includes(':') ? this.resolve(key, tag) : [namespace, key];
      const full = own === namespace ? local : `{${own}}${local}`;
      this.characters += full.length + written[key].length;
      this.report.check('text', this.characters, tag);
      attributes ??= Object.create(null) as Record<string, string>;
      if (full in attributes) this.report.fail(tag, `The attribute "${local}" is given twice.`);
      attributes[full] = written[key].trim();
    }
    const element = { name, namespace, attributes: attributes ?? NO_ATTRIBUTES, children: [], line: tag.line };
    this.open.at(-1)?.element.children.push(element);
    this.open.push({ element, shadowed });
    this.root ??= element;
    this.isSkipping = name === 'annotation';
    if (this.noted || name === 'notes') this.noted++;
  }

  /** Gives the element that has ended. */
  end(): Place | undefined {
    if (this.skipped.length > 0) return this.skipped.pop();
    this.flush();
    this.isSkipping = false;
    if (this.noted) this.noted--;
    const ended = this.open.pop();
    for (const [prefix, outer] of ended?.shadowed ?? []) this.namespaces.set(prefix, outer);
    return ended?.element;
  }

  text(text: string): void {
    if (this.isSkipping) return;
    this.pending += text;
    this.report.check('text', this.characters + this.pending.length, this.innermost);
  }

  private flush(): void {
    if (this.pending.trim() || (this.pending && this.noted)) {
      this.open.at(-1)?.element.children.push(this.pending);
      this.characters += this.pending.length;
    }
    this.pending = '';
  }

  private resolve(written: string, tag: Place): [namespace: string, local: string] {
    const colon = written.indexOf(':');
    const prefix = written.slice(0, Math.max(colon, 0));
    // Text pasted from a word processor has tags such as <o:p>, and notes need only their words.
    const namespace = this.namespaces.get(prefix) ?? (this.noted ? prefix : undefined);
    if (namespace === undefined)
      this.report.fail(tag, `The prefix "${prefix}" has no "xmlns:${prefix}" to declare it.`);
    return [namespace, written.slice(colon + 1)];
  }
}
