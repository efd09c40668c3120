/**
 * Writes output. A regular file is replaced atomically, by writing a temporary file and renaming it. Devices, pipes and
 * inherited descriptors are written directly. `destinationOf` tells these cases apart, and checks permissions.
 */
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  lstatSync,
  openSync,
  promises,
  readdirSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  write,
  writeSync,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { cannot, explained } from './file-errors.js';
import { throughZlib } from './read-file.js';

type Chunks = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** A new file beside a destination, which is renamed over it once it is complete. */
class TemporaryFile {
  /** Those that are still on disk. The set is static because a signal ends all of a process's writes at once. */
  private static readonly unfinished = new Set<TemporaryFile>();
  readonly path: string;
  readonly descriptor: number;

  constructor(destination: string, mode = 0o666) {
    this.path = join(dirname(destination), `.diskgraph-${process.pid}-${Math.random().toString(36).slice(2, 8)}.tmp`);
    this.descriptor = openSync(this.path, 'wx', mode);
    TemporaryFile.unfinished.add(this);
  }

  static discardAll(): void {
    for (const file of TemporaryFile.unfinished) file.discard();
  }

  /** Removes the file, unless it has been renamed. */
  discard(): void {
    rmSync(this.path, { force: true });
    TemporaryFile.unfinished.delete(this);
  }
}

/** Removes the temporary files of the writes in progress. Call it when the process is about to end. */
export function discardUnfinishedFiles(): void {
  TemporaryFile.discardAll();
}

/** Fails now, before any long work, if a file could not be written later. */
export function checkWritable(path: string): void {
  try {
    const destination = destinationOf(path);
    if (destination.kind !== 'file') return;
    const temporary = new TemporaryFile(destination.path);
    closeSync(temporary.descriptor);
    temporary.discard();
  } catch (error) {
    throw explained(error, 'write', path);
  }
}

/** Replaces a file atomically, or writes to a descriptor, a device or a pipe. A name ending in .gz is gzipped. */
export async function writeWhole(path: string, content: Iterable<string | Uint8Array>): Promise<void> {
  try {
    const destination = destinationOf(path);
    const chunks = /\.gz$/i.test(path) ? throughZlib(asAsync(content), 'createGzip') : content;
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

async function* asAsync<T>(items: Iterable<T>): AsyncGenerator<T, void> {
  yield* items;
}

/** Writes beside the file and then renames, so that it is never left half written. */
async function replace(path: string, existing: Stats | undefined, chunks: Chunks): Promise<void> {
  const temporary = new TemporaryFile(path, existing ? 0o600 : 0o666);
  const { descriptor } = temporary;
  try {
    try {
      await writeAll(descriptor, chunks);
      if (existing) copyOwnerAndMode(descriptor, existing);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary.path, path);
  } finally {
    temporary.discard();
  }
}

/** Copies as much as permissions allow. The mode comes last, because changing the owner clears some of its bits. */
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

/** Each chunk is written while the next is made. No write is still under way when this ends, even by an error. */
async function writeAll(descriptor: number, chunks: Chunks): Promise<void> {
  let writing = Promise.resolve();
  try {
    for await (const chunk of chunks) {
      await writing;
      writing = writeChunk(descriptor, typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
      // A failure is thrown where the write is awaited. Until then it must not count as unhandled.
      writing.catch(() => undefined);
    }
  } finally {
    await writing;
  }
}

async function writeChunk(descriptor: number, bytes: Uint8Array): Promise<void> {
  while (bytes.length > 0) bytes = bytes.subarray(await writeSome(descriptor, bytes));
}

/** Resolves to the number of bytes written. If a non-blocking pipe is full, it waits briefly and resolves to 0. */
function writeSome(descriptor: number, bytes: Uint8Array): Promise<number> {
  return new Promise((resolve, reject) => {
    write(descriptor, bytes, 0, Math.min(bytes.length, 2 ** 30), null, (error, written) => {
      if (!error) resolve(written);
      else if (error.code === 'EAGAIN') setTimeout(resolve, 2, 0);
      else reject(error);
    });
  });
}

export type Destination =
  /**
   * An inherited descriptor, such as /dev/stdout. Reopening it would truncate a file that the shell is appending to.
   */
  | { kind: 'descriptor'; descriptor: number }
  /** A device or a pipe, which cannot be replaced. */
  | { kind: 'device'; path: string }
  | { kind: 'file'; path: string; existing: Stats | undefined };

const MOST_LINKS = 40;
const ANY_WRITE_BIT = 0o222;

/** Throws an `InputError`, or an error of the operating system, if the path cannot be written. */
function destinationOf(given: string): Destination {
  if (given === '') throw cannot('write', given, 'the name is empty');
  const path = followSymlinks(given);
  if (isOwnDescriptor(path)) return openDescriptor(Number(basename(path)), given);
  const existing = statSync(given, { throwIfNoEntry: false });
  if (existing?.isDirectory()) throw cannot('write', given, 'EISDIR');
  if (existing?.isSocket()) throw cannot('write', given, 'it is a socket');
  const redirected = [1, 2].find((descriptor) => existing?.isFile() && isSameFile(descriptor, given));
  if (redirected) return { kind: 'descriptor', descriptor: redirected };
  // The mode is looked at too, since the superuser has access to everything.
  if (existing?.isFile() && (existing.mode & ANY_WRITE_BIT) === 0)
    throw cannot('write', given, 'it is read-only: make it writable, or choose another name');
  if (existing) accessSync(given, constants.W_OK);
  if (existing && !existing.isFile()) return { kind: 'device', path: given };
  if (isReadOnlyFolder(dirname(path))) throw cannot('write', given, 'its folder is read-only: choose another');
  return { kind: 'file', path, existing };
}

/** Whether two paths or descriptors refer to the same regular file. False if either cannot be examined. */
export function isSameFile(one: string | number, other: string | number): boolean {
  try {
    const [a, b] = [one, other].map((file) =>
      typeof file === 'number' ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true }),
    );
    return a.isFile() && a.ino === b.ino && a.dev === b.dev;
  } catch {
    return false;
  }
}

/**
 * Resolves symbolic links to their final target, which need not exist. It stops early at one of this process's
 * descriptors.
 */
function followSymlinks(given: string): string {
  for (let path = given, links = 0; links <= MOST_LINKS; links++) {
    if (path.endsWith('/') || path.endsWith(sep)) throw cannot('write', given, 'that is the name of a folder');
    const folder = realpathSync.native(dirname(path));
    path = join(folder, basename(path));
    if (isOwnDescriptor(path) || !lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
    const target = readlinkSync(path);
    // `join` would cancel a ".." against a folder that is itself a link.
    path = isAbsolute(target) ? target : `${folder}${sep}${target}`;
  }
  throw cannot('write', given, 'ELOOP');
}

function isOwnDescriptor(path: string): boolean {
  const [whole, owner] = /^(?:\/dev|(\/proc\/\d+)(?:\/task\/\d+)?)\/fd\/\d{1,9}$/.exec(path) ?? [];
  return whole !== undefined && (owner === undefined || owner === realpathSync.native('/proc/self'));
}

function openDescriptor(descriptor: number, given: string): Destination {
  const stats = fstatSync(descriptor);
  if (descriptor > 2 && isInternalToNode(stats)) throw cannot('write', given, 'EBADF');
  if (stats.isFile() || stats.isFIFO()) writeSync(descriptor, new Uint8Array(0));
  return { kind: 'descriptor', descriptor };
}

/**
 * Whether a descriptor is one of Node's internal ones: those with no file type, and pipes whose reading end this
 * process also holds.
 */
function isInternalToNode(stats: Stats): boolean {
  if (!stats.isFIFO()) return (stats.mode & constants.S_IFMT) === 0;
  if (process.platform !== 'linux') return false;
  return readdirSync('/proc/self/fd').some((name) => {
    const path = `/proc/self/fd/${name}`;
    const link = lstatSync(path, { throwIfNoEntry: false });
    return link !== undefined && (link.mode & ANY_WRITE_BIT) === 0 && readlinkSync(path) === `pipe:[${stats.ino}]`;
  });
}

/**
 * Whether a folder has no write bits. That is ignored on Windows, and for the home folder, which on some systems has
 * none for root.
 */
function isReadOnlyFolder(folder: string): boolean {
  return process.platform !== 'win32' && folder !== process.env.HOME && (statSync(folder).mode & ANY_WRITE_BIT) === 0;
}
