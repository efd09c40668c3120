/** Opens a file or standard input as a stream of bytes, decompresses gzip, and offers `readGraph` on top of that. */
import { closeSync, existsSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { DiskGraphError, InputError } from '../../base/errors.js';
import { checkOptions } from '../../base/options.js';
import { Source, startsWith } from '../../formats/bytes/source.js';
import { geodatabaseRefusal } from '../../formats/unread.js';
import type { Dataset } from '../dataset.js';
import { READ_OPTIONS, type ReadOptions } from '../options.js';
import { readDataset } from '../read/read.js';
import { explained } from './file-errors.js';

/** The options of `readGraph`. */
export interface FileOptions extends ReadOptions {
  /** Called as a file is read, with the bytes read so far and, if it is known, its size. */
  onBytes?: (read: number, size: number | undefined) => void;
}

async function* fileChunks(path: string, onBytes: FileOptions['onBytes']): AsyncGenerator<Uint8Array, void> {
  let total = 0;
  let file = -1;
  try {
    if (path === '-') {
      for await (const chunk of process.stdin as AsyncIterable<Uint8Array>) {
        onBytes?.((total += chunk.length), undefined);
        yield chunk;
      }
      return;
    }
    file = openSync(path, 'r');
    const size = fstatSync(file).size || undefined;
    const buffer = new Uint8Array(Math.min(2 ** 20, size ?? 2 ** 16));
    for (let length; (length = readSync(file, buffer)) > 0;) {
      onBytes?.((total += length), size);
      yield buffer.subarray(0, length);
    }
  } catch (error) {
    throw explained(error, 'read', path);
  } finally {
    if (file >= 0) closeSync(file);
  }
}

/** Runs bytes through gzip or gunzip. */
export async function* throughZlib(
  chunks: AsyncIterable<Uint8Array | string>,
  method: 'createGzip' | 'createGunzip',
): AsyncGenerator<Uint8Array, void> {
  const [zlib, { pipeline }] = await Promise.all([import('node:zlib'), import('node:stream')]);
  async function* copies(): AsyncGenerator<Uint8Array, void> {
    for await (const chunk of chunks) yield Buffer.from(chunk);
  }
  try {
    // An error in any stage of the pipeline propagates to the last, and so is caught below.
    yield* pipeline(copies(), zlib[method]({ chunkSize: 2 ** 18 }), () => undefined) as AsyncIterable<Uint8Array>;
  } catch (error) {
    if (error instanceof DiskGraphError || method === 'createGzip') throw error;
    throw new InputError(`the gzip data is damaged or cut off (${(error as Error).message}): pack or fetch it again`);
  }
}

/** Finds a sidecar file, such as a Shapefile's .dbf. Its ending may be in lower or upper case, or followed by .gz. */
function siblingOf(path: string, ending: string): string | undefined {
  const stem = ending.startsWith('.') ? path.replace(/(\.[^./\\]*?)?(\.gz)?$/i, '') : path;
  return [ending, ending.toUpperCase(), `${ending}.gz`]
    .map((end) => stem + end)
    .find((name) => existsSync(name) && statSync(name).isFile());
}

/** The bytes of a file, or of standard input for "-", unpacked if they are gzipped. */
export async function openFile(path: string, onBytes?: FileOptions['onBytes']): Promise<Source> {
  if (/\.gdb[\\/]?$/i.test(path) && existsSync(`${path}/gdb`)) throw geodatabaseRefusal();
  const source = new Source(fileChunks(path, onBytes));
  const gzipped = startsWith(await source.peek(2), [0x1f, 0x8b]);
  const bytes = gzipped ? new Source(throughZlib(source, 'createGunzip')) : source;
  const stats = path === '-' ? fstatSync(0) : statSync(path, { throwIfNoEntry: false });
  // Gzip's own record of the size cannot be trusted before the end, but packing makes no large file noticeably larger.
  if (stats?.isFile()) bytes.leastSize = stats.size;
  if (path !== '-' && !path.startsWith('/dev/') && stats?.isFile()) {
    bytes.reopen = (): Promise<Source> => openFile(path, onBytes);
    bytes.sibling = async (ending): Promise<Source | undefined> => {
      const found = siblingOf(path, ending);
      return found === undefined ? undefined : openFile(found);
    };
  }
  return bytes;
}

/**
 * Reads a file in any format that the command line does, or standard input for "-".
 *
 * @param path - The file's path, or "-".
 * @param options - The command line's flags, in camel case, and `onWarning`.
 * @returns The `graph`, its `ids`, the `warnings`, and in `kept` the columns that `keep` names.
 * @throws `InputError` if the file cannot be read or used.
 * @throws `OptionError` if an option has a bad value.
 * @throws `UnsupportedError` if the options do not apply to this kind of file.
 * @throws `LimitError` if the file is past a limit.
 * @cost No bound is stated.
 * @example
 * ```ts
 * const { graph } = await readGraph('towers.csv', { range: '60km' });
 * graph.size; // 3
 * ```
 */
export async function readGraph(path: string, options: FileOptions = {}): Promise<Dataset> {
  return readFile(path, checkOptions('readGraph', options, [...READ_OPTIONS, 'onBytes']));
}

/** `readGraph` for the command line, whose options have all its other flags among them. */
export async function readFile(path: string, options: FileOptions): Promise<Dataset> {
  return readDataset(await openFile(path, options.onBytes), options, path);
}
