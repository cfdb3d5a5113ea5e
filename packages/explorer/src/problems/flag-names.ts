// The engine's notes and refusals name the flags of the command. The page has controls in their place.
import { flagOf } from '@bautin/options';
import { PAGE_OPTIONS } from '../options.ts';

const CONTROLS: ReadonlyMap<string, { label: string; isSwitch: boolean }> = new Map([
  ...Object.entries(PAGE_OPTIONS).map(
    ([name, row]) => [flagOf(name, row), { label: row.label ?? name, isSwitch: row.kind === 'switch' }] as const,
  ),
  [flagOf('allPoints'), { label: 'all points', isSwitch: true }],
]);

/** The text with the label of a control for each flag that has one. */
export function withControlNames(text: string): string {
  return text.replace(/(?<=^|[\s(])(give )?(--[a-z-]+)/g, (whole, verb: string | undefined, flag: string) => {
    const control = CONTROLS.get(flag);
    if (!control) return whole;
    const name = `“${control.label}”`;
    return verb ? (control.isSwitch ? `turn on ${name}` : `set ${name} to`) : name;
  });
}
