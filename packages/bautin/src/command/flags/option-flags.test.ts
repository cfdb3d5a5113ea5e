import { OPTIONS, PHASE_OPTIONS, SIMULATE_OPTIONS } from '@bautin/diagrams';
import { between, checkOptions, choice, rowsFor, SWITCH } from '@bautin/options';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { createProgram } from '../program.ts';
import { addFlags, optionsOf } from './option-flags.ts';

const TABLE = {
  stepSize: { ...between(0, 1), default: 1e-5, argument: 'size', help: 'a number' },
  keepAll: { ...SWITCH, default: true, help: 'a switch that is on' },
  method: { ...choice(['newton', 'chord'], 'method'), default: 'newton', help: 'a choice' },
  hidden: between(0, 1),
};

function parsed(table, line) {
  const command = addFlags(new Command().exitOverride(), table);
  return optionsOf(table, command.parse(line.split(' ').filter(Boolean), { from: 'user' }).opts());
}

test('a row is enough for a flag, its help and its check', () => {
  expect(parsed(TABLE, '')).toStrictEqual({});
  const given = parsed(TABLE, '--step-size 0.5 --no-keep-all --method Chord');
  expect(checkOptions(TABLE, given)).toEqual({ stepSize: 0.5, keepAll: false, method: 'chord' });
  expect(() => checkOptions(TABLE, parsed(TABLE, '--method secant'))).toThrow('secant');
  const help = addFlags(new Command(), TABLE).helpInformation();
  expect(help).toMatch(/--step-size <size> +a number \(default: 1e-5\)/);
  expect(help).toContain('a choice (default: newton)');
  expect(help).not.toContain('hidden');
});

test('named values become objects', () => {
  expect(parsed(rowsFor(OPTIONS, 'diagram'), '--bounds x=0:1,y=-1:2 --at 1 --at 2 --follow none')).toEqual({
    bounds: { x: [0, 1], y: [-1, 2] },
    at: [1, 2],
    follow: [],
  });
  expect(parsed(PHASE_OPTIONS, '--from x=1,y=2 --from x=3')).toEqual({ from: [{ x: 1, y: 2 }, { x: 3 }] });
});

test.each([
  ['diagram', rowsFor(OPTIONS, 'diagram')],
  ['curves', rowsFor(OPTIONS, 'curves')],
  ['simulate', SIMULATE_OPTIONS],
  ['phase', PHASE_OPTIONS],
])('%s has a flag for every option but progress', (name, table) => {
  const { options } = createProgram().commands.find((command) => command.name() === name);
  const flags = options.map((flag) => flag.attributeName());
  expect(Object.keys(table).filter((option) => option !== 'progress' && !flags.includes(option))).toEqual([]);
});
