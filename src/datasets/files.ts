/** The file system: opening input, and writing output whole or not at all. */
import {
  closeSync,
  fstatSync,
  openSync,
  promises,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { DiskGraphError, InputError } from '../errors.js';
import type { Dataset } from './dataset.js';
import type { ReadOptions } from './options.js';
import { readDataset } from './read.js';
import { Source, startsWith } from '../formats/source.js';

export interface FileOptions extends ReadOptions {
  /** Called as a file is read, with the bytes read so far and, if it is known, its size. */
  onBytes?: (read: number, size: number | undefined) => void;
}

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EFBIG: 'the file would be too large',
  ENAMETOOLONG: 'its name is too long',
};

/** Puts an error of the operating system into words. */
function explained(error: unknown, action: string): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  return code && syscall && code !== 'EPIPE' ? new InputError(`cannot ${action}: ${REASONS[code] ?? code}`) : error;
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
    throw explained(error, `read ${path}`);
  } finally {
    if (file >= 0) closeSync(file);
  }
}

/** Runs bytes through gzip or gunzip. */
async function* throughZlib(
  chunks: AsyncIterable<Uint8Array | string>,
  method: 'createGzip' | 'createGunzip',
): AsyncGenerator<Uint8Array, void> {
  const [zlib, { pipeline }] = await Promise.all([import('node:zlib'), import('node:stream')]);
  async function* copies(): AsyncGenerator<Uint8Array, void> {
    for await (const chunk of chunks) yield Buffer.from(chunk);
  }
  try {
    // An error in any stage also ends the last one, which is where it is caught.
    yield* pipeline(copies(), zlib[method]({ chunkSize: 2 ** 18 }), () => undefined) as AsyncIterable<Uint8Array>;
  } catch (error) {
    if (error instanceof DiskGraphError || method === 'createGzip') throw error;
    throw new InputError(`the gzip data is damaged or cut off (${(error as Error).message}): pack or fetch it again`);
  }
}

/** The bytes of a file, or of standard input for "-", unpacked if they are gzipped. */
export async function openFile(path: string, onBytes?: FileOptions['onBytes']): Promise<Source> {
  const source = new Source(fileChunks(path, onBytes));
  const gzipped = startsWith(await source.peek(2), [0x1f, 0x8b]);
  const bytes = gzipped ? new Source(throughZlib(source, 'createGunzip')) : source;
  if (path !== '-' && !path.startsWith('/dev/') && statSync(path, { throwIfNoEntry: false })?.isFile())
    bytes.reopen = (): Promise<Source> => openFile(path, onBytes);
  return bytes;
}

/**
 * Reads a file in any format that the command line does, or standard input for "-".
 *
 * @example
 * ```js
 * const { graph, ids } = await readGraph('towers.csv', { range: '50km' });
 * ```
 */
export async function readGraph(path: string, options: FileOptions = {}): Promise<Dataset> {
  return readDataset(await openFile(path, options.onBytes), options, path);
}

const unfinished = new Set<string>();

/** Removes the temporary files of writes that are under way. For a process about to end. */
export function discardUnfinishedFiles(): void {
  for (const path of unfinished) rmSync(path, { force: true });
}

/** Fails now, before any long work, if a file could not be written later. */
export function checkWritable(path: string): void {
  try {
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory())
      throw new InputError(`cannot write ${path}: ${REASONS.EISDIR}`);
    statSync(dirname(path));
  } catch (error) {
    throw explained(error, `write ${path}`);
  }
}

/** Writes beside the file and then renames, so that it is never left half written. A name ending in .gz is gzipped. */
export async function writeWhole(path: string, content: Iterable<string | Uint8Array>): Promise<void> {
  let temporary = '';
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    const target = existing?.isFile() ? realpathSync(path) : path;
    // A device or a pipe cannot be replaced.
    if (!existing || existing.isFile())
      unfinished.add((temporary = join(dirname(target), `.${basename(target).slice(0, 60)}.${process.pid}.tmp`)));
    const file = await promises.open(temporary || target, 'w', existing?.mode);
    try {
      const chunks = (async function* () {
        yield* content;
      })();
      for await (const chunk of /\.gz$/i.test(path) ? throughZlib(chunks, 'createGzip') : chunks)
        await file.writeFile(chunk);
    } finally {
      await file.close();
    }
    if (temporary) renameSync(temporary, target);
  } catch (error) {
    if (temporary) rmSync(temporary, { force: true });
    throw explained(error, `write ${path}`);
  } finally {
    unfinished.delete(temporary);
  }
}
