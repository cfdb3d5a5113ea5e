import type { Report } from '../report.ts';
import type { Scope } from '../scope.ts';
import { assignment } from '../statements.ts';
import type { Passage } from '../text/passage.ts';
import { declareReactions } from './reactions.ts';
import type { TableEntries } from './tables.ts';

/** The arguments of each kind. With an `f` before it, a kind takes a second root and a function of the two as well. */
const SIGNATURES = new Map([
  ['conv', 'ends,count,reach,weights,root'],
  ['sparse', 'count,inputs,weights,indices,root'],
  ['mmult', 'inputs,count,weights,root'],
]);

/** These take a table of delays too, one for each weight. */
const DELAYED_KINDS = new Map([
  ['delsparse', 'sparse'],
  ['del_spar', 'sparse'],
  ['delmmult', 'mmult'],
  ['del_mul', 'mmult'],
]);

/** Output k of a network is the sum over i', from `first` to `last`, of a weight times the member `source` of the root. */
interface Wiring {
  readonly first: number;
  readonly last: number;
  readonly weight: string;
  readonly source: string;
  readonly lag?: string | undefined;
  /** Whether there is such a member. */
  readonly exists: string;
}

/** Declares the `special` that follows the keyword, as a function of the index that is written with `sum` and `shift`. */
export function declareNetwork(
  rest: Passage,
  tables: ReadonlyMap<string, TableEntries>,
  scope: Scope,
  report: Report,
): void {
  const { name, formula: place } = assignment('function', rest, report);
  const [, written = '', list = ''] = /^(\w+)\((.*)\)$/.exec(place.text.replace(/\s/g, '')) ?? [];
  if (/^gill$/i.test(written)) {
    declareReactions(name, list, place, scope, report);
    return;
  }
  const delayedKind = DELAYED_KINDS.get(written.toLowerCase());
  const kind = delayedKind ?? written.toLowerCase().replace(/^f/, '');
  const hasFunction = !delayedKind && kind.length < written.length;
  const signature = SIGNATURES.get(kind)?.replace('root', delayedKind ? 'delays,root' : 'root');
  if (!signature)
    report.fail(
      place,
      'A "special" is one of conv, fconv, sparse, fsparse, delsparse, mmult, fmmult, delmmult and gill.',
    );
  const roles = `${signature}${hasFunction ? ',root2,function' : ''}`.split(',');
  const given = list.split(',');
  if (given.length !== roles.length) report.fail(place, `Expected ${written}(${roles}).`);
  const argument = (role: string): string => given[roles.indexOf(role)];
  const whole = (role: string): number => {
    if (!/^\d+$/.test(argument(role))) report.fail(place, `In ${written}(${roles}), ${role} is a whole number.`);
    report.check('arrayLength', Number(argument(role)), place);
    return Number(argument(role));
  };
  const entry = (role: string, length: number, index: string): string => {
    const table = tables.get(argument(role).toLowerCase());
    if (!table) report.unknown(place, argument(role), [...tables.keys()], 'table');
    if (table.length < length) report.fail(place, `The table "${argument(role)}" needs ${length} values here.`);
    return table.entry(index);
  };
  const [count, index] = [whole('count'), scope.invent('index')];
  const k = `flr(${index})`;
  let wiring: Wiring;
  if (kind === 'conv') {
    const reach = whole('reach');
    const weight = entry('weights', 2 * reach + 1, `i'+${reach}`);
    const ends = beyondEnds(argument('ends'), `(${k}+i')`, count);
    if (!ends) report.fail(place, 'The ends of a convolution are even, periodic or 0.');
    // Even ends reflect once, and XPPAUT drops what lies beyond that.
    const isNear = /^e/i.test(argument('ends')) ? `&(abs(${k}+i')<${2 * count})` : '';
    wiring = { first: -reach, last: reach, weight, source: ends, exists: `(${ends}>=0)&(${ends}<${count})${isNear}` };
  } else {
    const inputs = whole('inputs');
    const cell = (role: string): string => entry(role, count * inputs, `${k}*${inputs}+i'`);
    // Rounding in a table's grid must not carry a whole number just below itself.
    const source = kind === 'sparse' ? `flr(${cell('indices')}+1e-9)` : "i'";
    wiring = {
      lag: delayedKind && cell('delays'),
      first: 0,
      last: inputs - 1,
      weight: cell('weights'),
      source,
      exists: `${source}>=0`,
    };
  }
  // A connection is a weight, a member, a product and a sum. Counting them spares unfolding what must be refused.
  report.check('terms', 4 * count * (wiring.last - wiring.first + 1), place);
  const member = (root: string, at: string): string => `shift(${argument(root)},${at})`;
  // XPPAUT gives the function the second root at the source and the first at the target, against its manual.
  const input = hasFunction
    ? `${argument('function')}(${member('root2', wiring.source)},${member('root', k)})`
    : wiring.lag
      ? `del_shft(${argument('root')},${wiring.source},${wiring.lag})`
      : member('root', wiring.source);
  const sum = `sum(${wiring.first},${wiring.last})of(if(${wiring.exists})then(${wiring.weight}*${input})else(0))`;
  const formula = place.standIn(`if((${k}>=0)&(${k}<${count}))then(${sum})else(0)`);
  scope.declare({ role: 'function', name, argumentNames: [index], formula, place: rest, madeFor: 'special' });
}

/** The member that stands at `position` in a row of `count`, by the kind of its ends. */
function beyondEnds(ends: string, position: string, count: number): string | undefined {
  if (/^p/i.test(ends)) return `mod(${position},${count})`;
  if (/^e/i.test(ends)) return `abs(${count - 1}-abs(${count - 1}-abs(${position})))`;
  return /^[0z]/i.test(ends) ? position : undefined;
}
