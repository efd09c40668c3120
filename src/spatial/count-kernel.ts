/**
 * Loads count-kernel.wat. Its memory holds the candidates as four columns of single-precision numbers, and then the doubts:
 *
 *     | x ... | y ... | z ... | r ... | doubts ... 0 |
 */
import { KERNEL } from './count-kernel-data.js';

/** A column's length, which the offsets in count-kernel.wat follow. It is no power of two, or the columns would share cache sets. */
export const COLUMN = 8256;

export interface CountKernel {
  countEqual: (end: number, x: number, y: number, z: number, near: number, far: number) => number;
  countUnequal: (
    end: number,
    x: number,
    y: number,
    z: number,
    own: number,
    relative: number,
    absolute: number,
  ) => number;
  columns: Float32Array;
  doubts: Int32Array;
}

/** The part of the engine's interface that is used here. Node's types do not declare it. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: CountKernel & { memory: { buffer: ArrayBuffer } } };
};

let loaded: CountKernel | null | undefined;

/** Null where the engine has no WebAssembly with SIMD, or a page's policy forbids it. */
export function countKernel(): CountKernel | null {
  if (loaded !== undefined) return loaded;
  try {
    const bytes = Uint8Array.from(atob(KERNEL), (character) => character.charCodeAt(0));
    const { countEqual, countUnequal, memory } = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;
    const columns = new Float32Array(memory.buffer, 0, 4 * COLUMN);
    return (loaded = { countEqual, countUnequal, columns, doubts: new Int32Array(memory.buffer, 16 * COLUMN) });
  } catch {
    return (loaded = null);
  }
}
