export interface XmlElement {
  /** Without its prefix. */
  readonly name: string;
  /** Empty if it has none. */
  readonly namespace: string;
  /** By local name. One from another namespace is `{namespace}name`. Values are trimmed. The record has no prototype. */
  readonly attributes: Readonly<Record<string, string | undefined>>;
  /** Adjacent text is one string. White space alone is kept only within `notes`, and an `annotation` is left empty. */
  readonly children: readonly (XmlElement | string)[];
  /** Where its tag opens, from 1. */
  readonly line: number;
}

/** The elements directly within `parent`, or those of one name. */
export function elementsOf(parent: XmlElement | undefined, name?: string): XmlElement[] {
  return (parent?.children ?? []).filter(
    (child): child is XmlElement => typeof child !== 'string' && (name === undefined || child.name === name),
  );
}

/** All the text within an element, at any depth. */
export function textOf(element: XmlElement): string {
  return element.children.map((child) => (typeof child === 'string' ? child : textOf(child))).join('');
}
