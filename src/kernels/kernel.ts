/**
 * Runs the loops in assembly/, which are AssemblyScript compiled to WebAssembly. Each job that uses one has a slower way in plain
 * JavaScript, for where the engine has no WebAssembly with SIMD, a page's policy forbids it, or its memory cannot be had.
 */

/** The part of the engine's interface that is used here. Node's types do not declare it. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: Record<string, { value?: number }> };
};

const PAGE = 2 ** 16;
/** The most memory that a kernel can address. */
export const MOST_MEMORY = 2 ** 32 - PAGE;

/** A kernel's functions and constants, and its memory. */
export type Running<Exports> = Exports & { memory: ArrayBuffer };

export class Kernel<Exports> {
  private module: object | null = null;
  /** Undefined until it is first asked for. */
  private kept: Running<Exports> | null | undefined;

  /**
   * @param binary - In base 64.
   * @param keptBytes - Jobs that need no more share one memory, which stays as the last one left it.
   */
  constructor(
    private readonly binary: string,
    private readonly keptBytes: number,
  ) {}

  /** The kernel with at least so much memory, or null. */
  run(bytes = 0): Running<Exports> | null {
    if (this.kept === undefined) this.kept = this.start(this.keptBytes);
    return this.kept && bytes > this.keptBytes ? this.start(bytes) : this.kept;
  }

  private start(bytes: number): Running<Exports> | null {
    try {
      this.module ??= new WebAssembly.Module(bytesOf(atob(this.binary)));
      // It never grows: that would detach its buffer, after which the engine checks every typed array at every use.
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
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
