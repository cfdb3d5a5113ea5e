// Reads back what `plot` writes: elements with attributes in double quotes, and text with four entities.
import { InputError } from '@bautin/equations';

export interface Element {
  name: string;
  attributes: Readonly<Record<string, string | undefined>>;
  children: (Element | string)[];
}

const TOKEN = /<(\w+)((?: [\w-]+="[^"<]*")*)(\/?)>|<\/(\w+)>|([^<]+)/y;
const ATTRIBUTE = /([\w-]+)="([^"]*)"/g;
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"' };
const PER_INCH = { mm: 25.4, px: 96 } as const;

export function notFromPlot(reason: string): InputError {
  return new InputError(`The picture must be the text that plot or plotPanels returned, and ${reason}.`);
}

function unescaped(text: string): string {
  return text.replace(/&(amp|lt|gt|quot);/g, (_, name) => ENTITIES[name]);
}

export function readSvg(svg: string): Element {
  if (typeof svg !== 'string' || !svg.startsWith('<svg ')) throw notFromPlot('this does not begin with <svg');
  const document: Element = { name: '', attributes: {}, children: [] };
  const open = [document];
  for (let at = 0; at < svg.length; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const [token, name, written, isEmpty, closed, text] = TOKEN.exec(svg) ?? [];
    const parent = open[open.length - 1];
    if (!token || (closed && closed !== parent.name)) throw notFromPlot(`this cannot be read at character ${at + 1}`);
    if (closed) open.pop();
    else if (text) parent.children.push(unescaped(text));
    else {
      const entries = Array.from(written.matchAll(ATTRIBUTE), ([, key, value]) => [key, unescaped(value)]);
      const element: Element = { name, attributes: Object.fromEntries(entries), children: [] };
      parent.children.push(element);
      if (!isEmpty) open.push(element);
    }
  }
  if (open.length > 1) throw notFromPlot('this is cut short');
  return document.children[0] as Element;
}

/** The width and height on paper. */
export function inchesOf({ attributes: { width = '', height = '' } }: Element): number[] {
  return [width, height].map((length) => {
    const [, number, unit] = /^([\d.]+)(mm)?$/.exec(length) ?? [];
    if (!(Number(number) > 0)) throw notFromPlot('this states no size');
    return Number(number) / PER_INCH[unit ? 'mm' : 'px'];
  });
}
