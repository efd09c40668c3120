/**
 * Runs the *kernels*: the hot loops in assembly/, which are AssemblyScript compiled to WebAssembly. Each job that uses
 * one also has a slower method in plain JavaScript, for when there is no WebAssembly with SIMD, a page's policy forbids
 * it, or its memory cannot be allocated.
 */

/** The part of the WebAssembly interface that is used here. Node's types do not declare it. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: Record<string, { value?: number }> };
};

const PAGE = 2 ** 16;
/** The most memory that a kernel can address. */
export const MOST_MEMORY = 2 ** 32 - PAGE;

/** An instance of a kernel: its functions and constants, and its memory. */
export type Instance<Exports> = Exports & { memory: ArrayBuffer };

export class Kernel<Exports> {
  private module: object | null = null;
  private failed = false;
  /** A small instance that no job is using. It saves small jobs the cost of a new one. */
  private idle: Instance<Exports> | null = null;

  /**
   * @param binary - In hexadecimal digits, which compress better than base 64 does.
   * @param idleBytes - The memory of the small instance.
   */
  constructor(
    private readonly binary: string,
    private readonly idleBytes: number,
  ) {}

  /** The kernel's constants, or null if it cannot run here. */
  get constants(): Exports | null {
    if (!this.idle && !this.failed) this.failed = !(this.idle = this.start(this.idleBytes));
    return this.idle;
  }

  /**
   * Lends `work` an instance with at least so much memory, whose contents are arbitrary. No other job has that instance until
   * `work` returns. The result is null if there is no instance to be had.
   */
  use<Result>(bytes: number, work: (instance: Instance<Exports>) => Result): Result | null {
    if (!this.constants || bytes > MOST_MEMORY) return null;
    if (bytes > this.idleBytes) {
      const instance = this.start(bytes);
      return instance && work(instance);
    }
    const instance = this.idle as Instance<Exports>;
    this.idle = null;
    try {
      return work(instance);
    } finally {
      this.idle = instance;
    }
  }

  private start(bytes: number): Instance<Exports> | null {
    try {
      this.module ??= new WebAssembly.Module(bytesOf(this.binary));
      // The memory never grows: that would detach its buffer, after which V8 checks every typed array at every use.
      const pages = Math.ceil(bytes / PAGE);
      const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
      const { exports } = new WebAssembly.Instance(this.module, { env: { memory } });
      const members = Object.entries(exports).map(([name, member]) => [name, member.value ?? member]);
      return { ...(Object.fromEntries(members) as Exports), memory: memory.buffer };
    } catch {
      return null;
    }
  }
}

function bytesOf(text: string): Uint8Array {
  const digits = text.replaceAll('\n', '');
  const bytes = new Uint8Array(digits.length / 2);
  for (let i = 0; i < bytes.length; i++) bytes[i] = parseInt(digits.slice(2 * i, 2 * i + 2), 16);
  return bytes;
}
