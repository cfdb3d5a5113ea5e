// `special z=gill(0,r1,r2,...)`: one step of Gillespie's direct method. z(0) is the time until the next reaction, and z(k) is
// 1 if that is the reaction with the k-th rate, and otherwise 0.
import type { Report } from '../report.ts';
import type { Scope } from '../scope.ts';
import type { Passage } from '../text/passage.ts';

/** `r{1-3}` stands for r1, r2 and r3. */
function ratesOf(item: string, place: Passage, report: Report): string[] {
  const [, stem, first, last] = /^(\w+)\{(\d+)-(\d+)\}$/.exec(item) ?? [];
  if (!stem) return [item];
  const length = Number(last) - Number(first) + 1;
  report.spend('statements', Math.max(length, 0), place);
  return Array.from({ length }, (_, k) => `${stem}${Number(first) + k}`);
}

/** The draws are fixed variables, so that all uses of `name` share them. */
export function declareReactions(name: string, list: string, place: Passage, scope: Scope, report: Report): void {
  const [method, ...items] = list.split(',');
  const rates = items.flatMap((item) => ratesOf(item, place, report));
  if (method !== '0' || rates.length === 0 || !rates.every((rate) => /^\w+$/.test(rate)))
    report.fail(place, 'Expected 0 and then the names of the rates, as in gill(0,r1,r2) or gill(0,r{1-9}).');
  const fixed = (stem: string, text: string): string => {
    const own = scope.invent(`${name}_${stem}`);
    scope.declare({ role: 'fixed', name: own, formula: place.standIn(text), place });
    return own;
  };
  const sums = ['0'];
  for (const rate of rates) sums.push(fixed('sum', `${sums.at(-1)}+max(0,${rate})`));
  const total = sums[rates.length];
  const wait = fixed('wait', `if(${total}>0)then(-ln(ran(1))/${total})else(0)`);
  const choice = fixed('choice', `ran(${total})`);
  // The outputs are declared in a row, along which `shift` moves.
  const first = fixed('output', wait);
  for (let k = 0; k < rates.length; k++) fixed('output', `(${sums[k]}<${choice})&(${choice}<=${sums[k + 1]})`);
  const index = scope.invent('index');
  const formula = place.standIn(`if((${index}>=0)&(${index}<${sums.length}))then(shift(${first},${index}))else(0)`);
  scope.declare({ role: 'function', name, argumentNames: [index], formula, place, madeFor: 'special' });
}
