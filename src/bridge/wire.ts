/**
 * The messages between Python and the engine, over standard input and output. python/diskgraph/_wire.py is the other end.
 *
 *     | length of the header, 4 bytes | header, in JSON | the bytes of each array, in turn |
 *
 * The header is `[arrays, body]`, where each of `arrays` is a NumPy type code and a length. What JSON cannot hold is written in the
 * body as an object with the key `$`: an array by its place in `arrays`, a number that is not finite, or whatever the caller marks so.
 */
import { readSync, writeSync } from 'node:fs';
import { fromFloat16, fromFloat32 } from '../formats/cells/binary-values.js';

const ARRAYS = { f8: Float64Array, f4: Float32Array, f2: Uint16Array, i4: Int32Array, u1: Uint8Array };
type Code = keyof typeof ARRAYS;

/** A value that JSON cannot hold. */
export interface Marked {
  $: string;
  value: unknown;
}

const pause = new Int32Array(new SharedArrayBuffer(4));

/** Reads or writes all of some bytes. Returns false if the other end has closed. */
function transfer(move: (bytes: Uint8Array) => number, { buffer, byteOffset, byteLength }: ArrayBufferView): boolean {
  for (let done = 0; done < byteLength;) {
    try {
      const count = move(new Uint8Array(buffer, byteOffset + done, Math.min(byteLength - done, 2 ** 30)));
      if (count === 0) return false;
      done += count;
    } catch (error) {
      // Starting a thread can leave the pipe non-blocking.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return false;
      Atomics.wait(pause, 0, 0, 0.05);
    }
  }
  return true;
}

function read<View extends ArrayBufferView>(view: View): View {
  if (!transfer((bytes) => readSync(0, bytes), view)) process.exit(0);
  return view;
}

function write(view: ArrayBufferView): void {
  if (!transfer((bytes) => writeSync(1, bytes), view)) process.exit(0);
}

/** Narrow floating-point numbers mean their shortest decimals, as in a .npy file. */
function readArray([code, length]: [Code, number]): ArrayBufferView {
  const array = read(new ARRAYS[code](length));
  if (code !== 'f4' && code !== 'f2') return array;
  const widen = code === 'f4' ? fromFloat32 : fromFloat16;
  const wide = new Float64Array(length);
  for (let i = 0; i < length; i++) wide[i] = widen(array[i]);
  return wide;
}

/**
 * Waits for a message, and ends the process if Python has gone.
 * @param resolve - Gives the meaning of a marked value other than an array or a number.
 */
export function receive(resolve: (marked: Marked) => unknown): unknown {
  const header = read(Buffer.allocUnsafe(read(Buffer.allocUnsafe(4)).readUInt32LE()));
  const [layouts, body] = JSON.parse(header.toString()) as [[Code, number][], unknown];
  const arrays = layouts.map(readArray);
  const revive = (item: unknown): unknown => {
    if (typeof item !== 'object' || item === null) return item;
    if (Array.isArray(item)) return item.map(revive);
    if (!('$' in item)) return Object.fromEntries(Object.entries(item).map(([key, member]) => [key, revive(member)]));
    const { $, value } = item as Marked;
    return $ === 'array' ? arrays[value as number] : $ === 'number' ? Number(value) : resolve({ $, value });
  };
  return revive(body);
}

/** @param mark - Stands in for an object that must stay in the engine, and returns any other as it is. */
export function send(body: unknown, mark: (item: object) => unknown = (item) => item): void {
  const arrays: (ArrayBufferView & { length: number })[] = [];
  const text = JSON.stringify(body, (_, item: unknown) => {
    if (typeof item === 'number' && !Number.isFinite(item)) return { $: 'number', value: String(item) };
    if (ArrayBuffer.isView(item)) return { $: 'array', value: arrays.push(item as Uint8Array) - 1 };
    return typeof item === 'object' && item !== null ? mark(item) : item;
  });
  const codeOf = (array: unknown): string | undefined =>
    Object.keys(ARRAYS).find((code) => array instanceof ARRAYS[code as Code]);
  const header = Buffer.from(`    [${JSON.stringify(arrays.map((array) => [codeOf(array), array.length]))},${text}]`);
  header.writeUInt32LE(header.length - 4);
  [header, ...arrays].forEach(write);
}
