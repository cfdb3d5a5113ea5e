import { assemble, type Routine } from './assembler.ts';

export type Compiled<Name extends string> = Record<Name, (a: number, b?: number, c?: number, d?: number) => number>;

interface Memory {
  buffer: ArrayBuffer;
}

/** The part of the host's WebAssembly that is used, which the language's own types do not declare. */
interface Host {
  Memory: new (limits: { initial: number }) => Memory;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: object };
}

const PAGE = 65536;
/** Enough for a small model. V8 counts untouched pages too, and many more would set off a full collection. */
const FIRST_PAGES = 8;

/** The routines compare addresses as signed integers. */
const MOST_BYTES = 2 ** 31 - PAGE;

function host(): Host {
  return (globalThis as unknown as { WebAssembly: Host }).WebAssembly;
}

/** A WebAssembly memory, and the routines that work in it. */
export class Workspace {
  numbers: Float64Array = new Float64Array(0);
  integers: Int32Array = new Int32Array(0);
  private memory: Memory | undefined;
  /** Each module, by the object that holds its routines. */
  private readonly modules: Map<object, object> = new Map();

  /** Nothing where WebAssembly or its vectors are missing or forbidden. */
  compile<Name extends string>(routines: Readonly<Record<Name, Routine>>): Compiled<Name> | undefined {
    const bytes = assemble(routines);
    const compiled = {} as Compiled<Name>;
    try {
      const module = new (host().Module)(bytes);
      if (!this.memory) this.replaceMemory(FIRST_PAGES);
      this.link(module, compiled);
      this.modules.set(compiled, module);
      return compiled;
    } catch {
      return undefined;
    }
  }

  /** Makes room for this many bytes, and keeps what is there. It may replace the routines and the two views. */
  reserve(bytes: number): void {
    if (bytes <= this.numbers.byteLength) return;
    if (bytes > MOST_BYTES) throw new RangeError('The linear algebra would need more than 2 GB of memory.');
    this.replaceMemory(Math.ceil(Math.min(1.5 * bytes, MOST_BYTES) / PAGE));
  }

  /**
   * A memory that grows detaches its old buffer. After the first such event V8 throws away all optimised code that uses
   * typed arrays, and checks every access to any of them from then on. So a new memory takes the place of the old.
   */
  private replaceMemory(pages: number): void {
    const old = this.numbers;
    this.memory = new (host().Memory)({ initial: pages });
    this.numbers = new Float64Array(this.memory.buffer);
    this.integers = new Int32Array(this.memory.buffer);
    this.numbers.set(old);
    for (const [compiled, module] of this.modules) this.link(module, compiled);
  }

  private link(module: object, compiled: object): void {
    Object.assign(compiled, new (host().Instance)(module, { host: { memory: this.memory } }).exports);
  }
}
