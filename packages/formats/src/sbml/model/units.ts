// Units as labels. Only what the file states is shown: most models that leave Level 2's defaults do not mean them.
import { numberIn } from '../mathml/numbers.ts';
import { elementsOf, type XmlElement } from '../xml/index.ts';
import type { Quantities, Quantity } from './quantities.ts';

const SYMBOLS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ...{ mole: 'mol', litre: 'L', liter: 'L', second: 's', metre: 'm', meter: 'm', gram: 'g', kilogram: 'kg' },
    ...{ ampere: 'A', volt: 'V', farad: 'F', siemens: 'S', ohm: 'Ω', coulomb: 'C', joule: 'J', watt: 'W' },
    ...{ kelvin: 'K', newton: 'N', pascal: 'Pa', hertz: 'Hz', katal: 'kat', item: 'item', dimensionless: '' },
  }),
);
const PREFIXES: ReadonlyMap<number, string> = new Map([
  ...[...'afpnµm'].map((prefix, k): [number, string] => [Number(`1e${3 * k - 18}`), prefix]),
  [0.01, 'c'],
  [0.1, 'd'],
  [1, ''],
  [1000, 'k'],
]);
const TIMES: ReadonlyMap<number, string> = new Map([
  [60, 'min'],
  [3600, 'h'],
  [86_400, 'day'],
  [604_800, 'week'],
]);
const SIZES = ['', 'length', 'area', 'volume'];
/** Enough to hide the rounding of a multiplier times a power of ten. */
const DIGITS = 10;

/** The exponent of each symbol. */
type Powers = ReadonlyMap<string, number>;

function factorOf({ attributes }: XmlElement): [symbol: string, exponent: number] {
  const [multiplier = 1, scale = 0, exponent = 1] = ['multiplier', 'scale', 'exponent'].map((key) =>
    numberIn(attributes[key] ?? ''),
  );
  const kind = attributes.kind?.trim() ?? '';
  const size = Number((multiplier * 10 ** scale).toPrecision(DIGITS));
  const symbol = SYMBOLS.get(kind) ?? kind.replace(/\W/g, '');
  const prefix = size === 1 || (symbol && kind !== 'item' && kind !== 'kilogram') ? PREFIXES.get(size) : undefined;
  const time = kind === 'second' ? TIMES.get(size) : undefined;
  return [time ?? (prefix === undefined ? `(${`${size} ${symbol}`.trim()})` : prefix + symbol), exponent];
}

function productOf(factors: readonly (readonly [string, number])[]): Powers {
  const powers = new Map<string, number>();
  for (const [symbol, exponent] of factors) if (symbol) powers.set(symbol, (powers.get(symbol) ?? 0) + exponent);
  return powers;
}

function quotientOf(top: Powers | undefined, bottom: Powers | undefined): Powers | undefined {
  return top && bottom && productOf([...top, ...[...bottom].map(([symbol, power]) => [symbol, -power] as const)]);
}

function labelOf(powers: Powers = new Map()): string {
  const [top, bottom] = [1, -1].map((sign) =>
    [...powers].flatMap(([symbol, power]) =>
      sign * power > 0 ? symbol + (sign * power === 1 ? '' : `^${sign * power}`) : [],
    ),
  );
  if (bottom.length === 0) return top.join(' ');
  return `${top.join(' ') || 1}/${bottom.length > 1 ? `(${bottom.join(' ')})` : bottom[0]}`;
}

/** Each label is empty where the unit is unknown. Units change no number, so a fault in them is not an error. */
export class Units {
  private readonly quantities: Quantities;
  private readonly defined: Map<string, Powers> = new Map();

  constructor(quantities: Quantities) {
    this.quantities = quantities;
    const [list] = elementsOf(quantities.model, 'listOfUnitDefinitions');
    for (const definition of elementsOf(list, 'unitDefinition')) {
      const units = elementsOf(elementsOf(definition, 'listOfUnits')[0], 'unit');
      this.defined.set(definition.attributes.id?.trim() ?? '', productOf(units.map(factorOf)));
    }
  }

  get time(): string {
    return labelOf(this.ofModel('time'));
  }

  /** Of the quantity's symbol, or with `asAmount` of a species' amount. */
  of({ kind, element, volume }: Quantity, asAmount: boolean): string {
    const { units, substanceUnits } = element.attributes;
    if (kind === 'compartment') return labelOf(this.ofSize(element));
    if (kind === 'reaction')
      return labelOf(
        quotientOf(this.ofModel(this.quantities.level > 2 ? 'extent' : 'substance'), this.ofModel('time')),
      );
    if (kind !== 'species') return labelOf(this.named(units));
    const amount = this.named(substanceUnits) ?? this.ofModel('substance');
    if (asAmount || !volume) return labelOf(amount);
    // Whoever states an amount in Level 2 and no volume does mean litres.
    const isLitres = this.quantities.level === 2 && (volume.element.attributes.spatialDimensions ?? '3') === '3';
    return labelOf(quotientOf(amount, this.ofSize(volume.element) ?? (isLitres ? this.named('litre') : undefined)));
  }

  private named(written: string = ''): Powers | undefined {
    const id = written.trim();
    const symbol = SYMBOLS.get(id);
    return this.defined.get(id) ?? (symbol === undefined ? undefined : productOf([[symbol, 1]]));
  }

  private ofModel(what: string): Powers | undefined {
    const { level, model } = this.quantities;
    return level > 2 ? this.named(model.attributes[`${what}Units`]) : this.defined.get(what);
  }

  private ofSize({ attributes: { units, spatialDimensions = '3' } }: XmlElement): Powers | undefined {
    return this.named(units) ?? this.ofModel(SIZES[Number(spatialDimensions)] ?? '');
  }
}
