/** Writing output whole or not at all. */
import { closeSync, fchmodSync, fchownSync, openSync, promises, renameSync, rmSync, type Stats, write } from 'node:fs';
import { dirname, join } from 'node:path';
import { destinationOf } from '../destination.js';
import { explained } from './file-errors.js';
import { throughZlib } from './read-file.js';

type Chunks = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

const unfinished = new Set<string>();

/** Removes the temporary files of writes that are under way. For a process about to end. */
export function discardUnfinishedFiles(): void {
  for (const path of unfinished) rmSync(path, { force: true });
}

/** Fails now, before any long work, if a file could not be written later. */
export function checkWritable(path: string): void {
  try {
    const destination = destinationOf(path);
    if (destination.kind !== 'file') return;
    const temporary = temporaryBeside(destination.path);
    closeSync(openSync(temporary, 'wx'));
    rmSync(temporary);
  } catch (error) {
    throw explained(error, 'write', path);
  }
}

/** Replaces a file, or writes on through a descriptor, a device or a pipe. A name ending in .gz is gzipped. */
export async function writeWhole(path: string, content: Iterable<string | Uint8Array>): Promise<void> {
  try {
    const destination = destinationOf(path);
    const chunks = /\.gz$/i.test(path) ? throughZlib(inTurn(content), 'createGzip') : content;
    if (destination.kind === 'descriptor') await writeAll(destination.descriptor, chunks);
    else if (destination.kind === 'file') await replace(destination.path, destination.existing, chunks);
    else {
      const device = await promises.open(destination.path, 'w');
      await writeAll(device.fd, chunks).finally(() => device.close());
    }
  } catch (error) {
    throw explained(error, 'write', path);
  }
}

async function* inTurn<T>(items: Iterable<T>): AsyncGenerator<T, void> {
  yield* items;
}

function temporaryBeside(path: string): string {
  return join(dirname(path), `.diskgraph-${process.pid}-${Math.random().toString(36).slice(2, 8)}.tmp`);
}

/** Writes beside the file and then renames, so that it is never left half written. */
async function replace(path: string, existing: Stats | undefined, chunks: Chunks): Promise<void> {
  const temporary = temporaryBeside(path);
  const descriptor = openSync(temporary, 'wx', existing ? 0o600 : 0o666);
  unfinished.add(temporary);
  try {
    try {
      await writeAll(descriptor, chunks);
      if (existing) copyOwnerAndMode(descriptor, existing);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
    unfinished.delete(temporary);
  }
}

/** Each as far as the user and the file system allow. The mode comes last, since a new owner clears some of its bits. */
function copyOwnerAndMode(descriptor: number, { uid, gid, mode }: Stats): void {
  const changes = [
    (): void => fchownSync(descriptor, -1, gid),
    (): void => fchownSync(descriptor, uid, -1),
    (): void => fchmodSync(descriptor, mode & 0o7777),
  ];
  for (const change of changes) {
    try {
      change();
    } catch {
      continue;
    }
  }
}

async function writeAll(descriptor: number, chunks: Chunks): Promise<void> {
  for await (const chunk of chunks) {
    let bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
    while (bytes.length > 0) bytes = bytes.subarray(await writeSome(descriptor, bytes));
  }
}

/** How many bytes were written: none, after a moment's wait, if a pipe that does not block is full. */
function writeSome(descriptor: number, bytes: Uint8Array): Promise<number> {
  return new Promise((resolve, reject) => {
    write(descriptor, bytes, 0, Math.min(bytes.length, 2 ** 30), null, (error, written) => {
      if (!error) resolve(written);
      else if (error.code === 'EAGAIN') setTimeout(resolve, 2, 0);
      else reject(error);
    });
  });
}
