/** The most that a file may ask for, and how a message words it. docs/sbml.md lists them. */
export const LIMITS = {
  bytes: [50_000_000, 'bytes in a file'],
  unpacked: [50_000_000, 'bytes unpacked from an archive'],
  entries: [10_000, 'entries in an archive'],
  manifest: [2_000_000, 'bytes in a manifest'],
  depth: [400, 'levels of nested elements'],
  markup: [2_500_000, 'tags, attributes and entity references'],
  elements: [400_000, 'elements outside annotations'],
  attributes: [200, 'attributes of an element'],
  stretch: [3_000_000, 'characters in very long tags, comments and texts'],
  text: [8_000_000, 'characters of text and attributes outside annotations'],
} as const satisfies Record<string, readonly [most: number, what: string]>;

export type Limit = keyof typeof LIMITS;
