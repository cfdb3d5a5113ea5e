// XML as lines of text.

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

/** XML 1.0 cannot hold most control characters, even as references, so they become blanks. */
export function escaped(text: string): string {
  return text.replace(/[&<>"]|[\p{Cc}\p{Cs}\ufffe\uffff]/gu, (character) => ENTITIES[character] ?? ' ');
}

export function element(name: string, attributes: Attributes, content: readonly string[] = []): string[] {
  const pairs = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}="${escaped(String(value))}"`,
  );
  const head = name + pairs.join('');
  return content.length === 0 ? [`<${head}/>`] : [`<${head}>`, ...content.map((line) => `  ${line}`), `</${name}>`];
}

/** Nothing for an empty list. */
export function listOf(plural: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : element(`listOf${plural}`, {}, lines);
}

export function notes(texts: readonly (string | undefined)[]): string[] {
  const paragraphs = texts.flatMap((text) => (text ? `<p>${escaped(text)}</p>` : []));
  if (paragraphs.length === 0) return [];
  return element('notes', {}, element('body', { xmlns: 'http://www.w3.org/1999/xhtml' }, paragraphs));
}
