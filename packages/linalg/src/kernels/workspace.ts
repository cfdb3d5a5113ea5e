import { assemble, type Routine } from './assembler.ts';

export type Compiled<Name extends string> = Record<Name, (a: number, b?: number, c?: number, d?: number) => number>;

interface Memory {
  buffer: ArrayBuffer;
  grow(pages: number): number;
}

/** The part of the host's WebAssembly that is used, which the language's own types do not declare. */
interface Host {
  Memory: new (limits: { initial: number }) => Memory;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: object };
}

const PAGE = 65536;

/** A WebAssembly memory, and the routines that work in it. */
export class Workspace {
  numbers: Float64Array = new Float64Array(0);
  integers: Int32Array = new Int32Array(0);
  private memory: Memory | undefined;

  /** Nothing where WebAssembly or its vectors are missing or forbidden. */
  compile<Name extends string>(routines: Readonly<Record<Name, Routine>>): Compiled<Name> | undefined {
    const bytes = assemble(routines);
    try {
      const { Memory, Module, Instance } = (globalThis as unknown as { WebAssembly: Host }).WebAssembly;
      this.memory ??= new Memory({ initial: 4 });
      return new Instance(new Module(bytes), { host: { memory: this.memory } }).exports as Compiled<Name>;
    } catch {
      return undefined;
    }
  }

  /** Makes room for this many bytes, and keeps what is there. */
  reserve(bytes: number): void {
    const { memory } = this;
    if (!memory || bytes <= this.numbers.byteLength) return;
    const missing = bytes - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE));
    this.numbers = new Float64Array(memory.buffer);
    this.integers = new Int32Array(memory.buffer);
  }
}
