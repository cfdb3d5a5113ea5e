// Just enough of the WebAssembly binary format to write loops over f64 and f64x2 as nested expressions.

/** Bytes, in the order in which the stack machine runs them. Nested lists are flattened once, at the end. */
export type Code = readonly (number | Code)[];

const TYPES = { i32: 0x7f, f64: 0x7c, v128: 0x7b } as const;
const VECTOR = 0xfd;

function unsigned(value: number): Code {
  return value < 128 ? [value] : [(value & 127) | 128, unsigned(value >>> 7)];
}

function signed(value: number): Code {
  return value >= -64 && value < 64 ? [value & 127] : [(value & 127) | 128, signed(value >> 7)];
}

/** By hand, since `flat` takes several times as long, and this runs at every start. */
function flatten(code: Code, bytes: number[] = []): number[] {
  for (let i = 0; i < code.length; i++) {
    const part = code[i];
    if (typeof part === 'number') bytes.push(part);
    else flatten(part, bytes);
  }
  return bytes;
}

function list(items: Code): Code {
  return [unsigned(items.length), items];
}

function sized(code: Code): Code {
  return list(flatten(code));
}

type Unary = (operand: Code) => Code;
type Binary = (first: Code, second: Code) => Code;

function unary(...opcode: number[]): Unary {
  return (operand) => [operand, opcode];
}

function binary(...opcode: number[]): Binary {
  return (first, second) => [first, second, opcode];
}

/** At `offset` bytes past an address. */
export interface Access {
  load(address: Code, offset?: number): Code;
  store(address: Code, value: Code, offset?: number): Code;
}

function access(load: Code, store: Code): Access {
  return {
    load: (address, offset = 0) => [address, load, 2, unsigned(offset)],
    store: (address, value, offset = 0) => [address, value, store, 2, unsigned(offset)],
  };
}

export const int = (value: number): Code => [0x41, signed(value)];
export const real = (value: number): Code => [0x44, ...new Uint8Array(Float64Array.of(value).buffer)];

export const i32: Access & Record<'add' | 'sub' | 'mul' | 'div' | 'less' | 'differ' | 'or' | 'xor', Binary> = {
  ...access([0x28], [0x36]),
  add: binary(0x6a),
  sub: binary(0x6b),
  mul: binary(0x6c),
  div: binary(0x6e),
  less: binary(0x48),
  differ: binary(0x47),
  or: binary(0x72),
  xor: binary(0x73),
};

export const f64: Access &
  Record<'add' | 'sub' | 'mul' | 'div' | 'less' | 'equal' | 'differ', Binary> &
  Record<'abs' | 'neg' | 'sqrt', Unary> = {
  ...access([0x2b], [0x39]),
  add: binary(0xa0),
  sub: binary(0xa1),
  mul: binary(0xa2),
  div: binary(0xa3),
  abs: unary(0x99),
  neg: unary(0x9a),
  sqrt: unary(0x9f),
  less: binary(0x63),
  equal: binary(0x61),
  differ: binary(0x62),
};

/** `any` tells whether a bit is set, `signs` gives the two sign bits as an integer, and `pair` joins two numbers. */
export const f64x2: Access &
  Record<'add' | 'sub' | 'mul' | 'div' | 'max' | 'less' | 'differ' | 'or' | 'pair', Binary> &
  Record<'splat' | 'first' | 'second' | 'abs' | 'any' | 'signs', Unary> = {
  ...access([VECTOR, 0x00], [VECTOR, 0x0b]),
  add: binary(VECTOR, 0xf0, 1),
  sub: binary(VECTOR, 0xf1, 1),
  mul: binary(VECTOR, 0xf2, 1),
  div: binary(VECTOR, 0xf3, 1),
  max: binary(VECTOR, 0xf7, 1),
  less: binary(VECTOR, 0x49),
  differ: binary(VECTOR, 0x48),
  or: binary(VECTOR, 0x50),
  pair: (first, second) => [first, VECTOR, 0x14, second, VECTOR, 0x22, 1],
  splat: unary(VECTOR, 0x14),
  first: unary(VECTOR, 0x21, 0),
  second: unary(VECTOR, 0x21, 1),
  abs: unary(VECTOR, 0xec, 1),
  any: unary(VECTOR, 0x53),
  signs: unary(VECTOR, 0xc4, 1),
};

/** Vectors whose two halves lie `gap` bytes apart. Address and value are run twice, so they must be cheap. */
export function apart(gap: number): Access {
  const [first, second] = [(offset: number) => unsigned(offset), (offset: number) => unsigned(offset + gap)];
  return {
    load: (at, offset = 0) => [at, at, VECTOR, 0x5d, 2, first(offset), VECTOR, 0x57, 2, second(offset), 1],
    store: (at, value, offset = 0) => [
      [at, value, VECTOR, 0x5b, 2, first(offset), 0],
      [at, value, VECTOR, 0x5b, 2, second(offset), 1],
    ],
  };
}

/** Vectors of which only the first half is read and written. */
export const firstHalf: Access = {
  load: access([VECTOR, 0x5d], []).load,
  store: (at, value, offset = 0) => [at, value, VECTOR, 0x5b, 2, unsigned(offset), 0],
};

export const not: Unary = unary(0x45);
export const both: Binary = binary(0x71);
export const give: Unary = unary(0x0f);

export function clear(address: Code, bytes: number): Code {
  return [address, int(0), int(bytes), 0xfc, 0x0b, 0];
}

export function least(a: Code, b: Code): Code {
  return [a, b, i32.less(a, b), 0x1b];
}

export function most(a: Code, b: Code): Code {
  return [b, a, i32.less(a, b), 0x1b];
}

export function when(condition: Code, ...body: Code[]): Code {
  return [condition, 0x04, 0x40, body, 0x0b];
}

/** Tested at the bottom, which saves a jump in each round. */
export function repeatWhile(condition: Code, ...body: Code[]): Code {
  return when(condition, [0x03, 0x40, body, condition, 0x0d, 0, 0x0b]);
}

/** A variable is the code that reads it. */
export function set(variable: Code, value: Code): Code {
  return [value, 0x21, variable[1]];
}

export function advance(variable: Code, by: Code): Code {
  return set(variable, i32.add(variable, by));
}

export function loop(variable: Code, from: Code, below: Code, step: Code, ...body: Code[]): Code {
  return [set(variable, from), repeatWhile(i32.less(variable, below), body, advance(variable, step))];
}

/** `count` things, or a loop of that length written out. */
export function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

export type Local = (type: keyof typeof TYPES) => Code;

const PARAMETERS = 4;

/** A function of up to four integers that returns one. `local` declares a variable. */
export type Routine = (parameters: readonly Code[], local: Local) => Code[];

/** A module that exports the routines and imports `host.memory`. */
export function assemble(routines: Readonly<Record<string, Routine>>): Uint8Array {
  const section = (id: number, items: Code): Code => [id, sized(list(items))];
  const name = (text: string): Code => list([...text].map((letter) => letter.charCodeAt(0)));
  const bodies = Object.values(routines).map((routine) => {
    const locals: Code[] = [];
    const code = routine(
      times(PARAMETERS, (index) => [0x20, index]),
      (type) => [0x20, unsigned(PARAMETERS - 1 + locals.push([1, TYPES[type]]))],
    );
    return sized([list(locals), code, 0x0b]);
  });
  const signature = [0x60, list(times(PARAMETERS, () => TYPES.i32)), list([TYPES.i32])];
  const exports = Object.keys(routines).map((key, index) => [name(key), 0, index]);
  return new Uint8Array(
    flatten([
      [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      section(1, [signature]),
      section(2, [[name('host'), name('memory'), 2, 0, 0]]),
      section(3, Array(bodies.length).fill(0)),
      section(7, exports),
      section(10, bodies),
    ]),
  );
}
