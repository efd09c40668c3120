/** Where a path to write to leads, and whether it may be written. */
import {
  accessSync,
  constants,
  fstatSync,
  lstatSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  type Stats,
  statSync,
  writeSync,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { cannot } from './files/file-errors.js';

export type Destination =
  /** One that the program was started with. Opening it again would empty a file that the shell appends to. */
  | { kind: 'descriptor'; descriptor: number }
  /** A device or a pipe, which cannot be replaced. */
  | { kind: 'device'; path: string }
  | { kind: 'file'; path: string; existing: Stats | undefined };

const MOST_LINKS = 40;
const ANY_WRITE_BIT = 0o222;

/** Throws an `InputError`, or an error of the operating system, if the path cannot be written. */
export function destinationOf(given: string): Destination {
  if (given === '') throw cannot('write', given, 'the name is empty');
  const path = followed(given);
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

/** Whether two paths or descriptors lead to one regular file. One that cannot be looked at leads to none. */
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

/** The end of a chain of symbolic links, which need not exist; or the descriptor that the chain passes through. */
function followed(given: string): string {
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
  if (descriptor > 2 && isEngines(stats)) throw cannot('write', given, 'EBADF');
  if (stats.isFile() || stats.isFIFO()) writeSync(descriptor, new Uint8Array(0));
  return { kind: 'descriptor', descriptor };
}

/** Node has descriptors of its own: some that are no kind of file, and pipes of which it holds the reading end too. */
function isEngines(stats: Stats): boolean {
  if (!stats.isFIFO()) return (stats.mode & constants.S_IFMT) === 0;
  if (process.platform !== 'linux') return false;
  return readdirSync('/proc/self/fd').some((name) => {
    const path = `/proc/self/fd/${name}`;
    const link = lstatSync(path, { throwIfNoEntry: false });
    return link !== undefined && (link.mode & ANY_WRITE_BIT) === 0 && readlinkSync(path) === `pipe:[${stats.ino}]`;
  });
}

/** Some systems give the superuser a home without write bits, and Windows gives them another meaning. */
function isReadOnlyFolder(folder: string): boolean {
  return process.platform !== 'win32' && folder !== process.env.HOME && (statSync(folder).mode & ANY_WRITE_BIT) === 0;
}
