/**
 * Runs SQLite, compiled to WebAssembly, for the reader and the writer of GeoPackages.
 *
 * That build works only on files, and locks one by making a folder beside it. So it never gets the user's own file, but
 * a private copy. The copy is unlinked as soon as it is open, and lives on through its descriptors. The system then
 * frees it however the process ends, and Ctrl-C needs no handler, which would have to wait for SQLite.
 */
import {
  closeSync,
  fstatSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readSync,
  rmSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type * as Sqlite from 'node-sqlite3-wasm';
import { InputError, LimitError } from '../../base/errors.js';
import { printable } from '../../base/words.js';
import { damaged, type Source, startsWith, viewOf } from '../../formats/bytes/source.js';
import type { Database, Execute, SqlValue } from '../../formats/geopackage/database.js';
import { MOST_HELD } from '../../formats/gis/features.js';
import { reasonFor } from './file-errors.js';

const NAME = 'copy.gpkg';

function noRoom(reason: string): InputError {
  return new InputError(
    `a GeoPackage needs a temporary file, and none can be written (${reason}): set TMPDIR to a folder that has room`,
  );
}

/** Makes a private folder. A container whose root is read-only usually still has /dev/shm. */
function makeFolder(): string {
  try {
    return mkdtempSync(join(tmpdir(), 'diskgraph-'));
  } catch (error) {
    if (process.platform !== 'linux') throw error;
    return mkdtempSync('/dev/shm/diskgraph-');
  }
}

/** A file without a name, which both we and SQLite have open. */
class PrivateFile {
  readonly descriptor: number;
  readonly connection: Sqlite.Database;
  private readonly folder: string;

  constructor() {
    const { Database } = createRequire(import.meta.url)('node-sqlite3-wasm') as typeof Sqlite;
    // V8 compiles each function at its first call. That should be over before there is a folder to leave behind.
    const trial = new Database();
    trial.exec('PRAGMA locking_mode = EXCLUSIVE; PRAGMA schema_version');
    trial.close();
    this.folder = makeFolder();
    try {
      this.descriptor = openSync(join(this.folder, NAME), 'wx+');
      this.connection = new Database(join(this.folder, NAME));
    } finally {
      this.unlink();
    }
  }

  /** Takes SQLite's lock for good, and opens the write-ahead log. The folder must be there for that moment. */
  lock(log?: Uint8Array): void {
    mkdirSync(this.folder, { recursive: process.platform === 'win32', mode: 0o700 });
    try {
      if (log) writeFileSync(join(this.folder, `${NAME}-wal`), log);
      this.connection.exec('PRAGMA locking_mode = EXCLUSIVE; PRAGMA schema_version');
    } finally {
      this.unlink();
    }
    this.connection.exec('PRAGMA synchronous = OFF');
  }

  close(): void {
    this.connection.close();
    closeSync(this.descriptor);
    this.unlink();
  }

  private unlink(): void {
    try {
      rmSync(this.folder, { recursive: true, force: true });
    } catch (error) {
      // Windows may keep an open file's name until it is closed.
      if (process.platform !== 'win32') throw error;
    }
  }
}

/** Puts a failure of the temporary file into words. Any other error stays as it is. */
function explainedStorage(error: unknown): unknown {
  const { name, message, code, syscall } = error as NodeJS.ErrnoException;
  if (code && syscall) return noRoom(reasonFor(code));
  return name === 'SQLite3Error' && /^disk I\/O|^Could not open/.test(message) ? noRoom(message) : error;
}

/** Whatever else SQLite objects to, while it reads, is a fault of the file. */
function explainedReading(error: unknown): unknown {
  const explained = explainedStorage(error) as Error;
  if (explained.name !== 'SQLite3Error') return explained;
  const reason = printable(explained.message, 120);
  if (!reason.startsWith('no such collation')) return damaged('GeoPackage', reason);
  return new InputError(
    `the GeoPackage is damaged, or needs an extension of SQLite (${reason}): copy it with ogr2ogr out.gpkg FILE`,
  );
}

function finalize(statement: Sqlite.Statement | undefined): void {
  try {
    statement?.finalize();
  } catch {
    // It only repeats the error of the statement's last step.
  }
}

function* rowsOf(connection: Sqlite.Database, sql: string, values?: SqlValue[]): ReturnType<Database['rows']> {
  let statement: Sqlite.Statement | undefined;
  try {
    statement = connection.prepare(sql);
    yield* statement.iterate(values) as Iterable<Record<string, SqlValue>>;
  } catch (error) {
    throw explainedReading(error);
  } finally {
    finalize(statement);
  }
}

/** Refuses what the header shows that SQLite cannot read (https://sqlite.org/fileformat2.html, 1.3). */
function checkHeader(header: Uint8Array): void {
  if (header.length < 100) throw damaged('GeoPackage', 'it has no header');
  if ([2, 3].includes(viewOf(header).getUint32(56)))
    throw new InputError('the GeoPackage holds its text in UTF-16: convert it with ogr2ogr out.gpkg FILE');
}

/** A rollback journal that starts with its magic number belongs to a transaction that has not ended. */
async function refuseHalfWritten(bytes: Source): Promise<void> {
  const journal = await bytes.sibling?.('-journal');
  const hot = journal && startsWith(await journal.peek(4), [0xd9, 0xd5, 0x05, 0xf9]);
  await journal?.close();
  if (hot)
    throw new InputError(
      'the GeoPackage is half written, as the -journal file beside it shows: let the program that writes it finish, or if that has crashed, restore it with ogrinfo -update FILE',
    );
}

/**
 * Moves the changes in a write-ahead log into the copy. SQLite drops everything from the first bad checksum on, without
 * a word, so no commit may lie beyond that. The log has a header of 32 bytes, and then frames: 24 bytes and a page.
 * Frames whose salt is not the header's are left over from earlier.
 */
function applyLog(connection: Sqlite.Database, log: Uint8Array): void {
  const broken = damaged("GeoPackage's -wal file", 'some of its changes cannot be read');
  const view = viewOf(log);
  if (log.length < 32 || view.getUint32(0) >>> 1 !== 0x377f0682 >>> 1) throw broken;
  const accepted = Number(connection.get('PRAGMA wal_checkpoint')?.log);
  // The file is not in WAL mode, so the log is not its own.
  if (accepted < 0) throw broken;
  const frameSize = 24 + Number(connection.get('PRAGMA page_size')?.page_size);
  for (let at = 32 + accepted * frameSize; at + frameSize <= log.length; at += frameSize)
    if (view.getUint32(at + 4) > 0 && view.getBigUint64(at + 8) === view.getBigUint64(16)) throw broken;
}

/**
 * The findings of SQLite's check of every page. It computes generated columns, which may call GDAL's spatial functions.
 * We do not read those columns, so a function that returns its first argument stands in.
 */
function findings(connection: Sqlite.Database): string[] {
  for (const defined = new Set<string>(); ;) {
    try {
      return connection.all('PRAGMA quick_check').map((row) => row.quick_check as string);
    } catch (error) {
      const name = /^unknown function: (\w+)/.exec((error as Error).message)?.[1];
      if (name === undefined || defined.has(name)) throw error;
      defined.add(name);
      // SQLite takes a length of -1 for any number of arguments.
      const standIn = Object.defineProperty((first: SqlValue = 0) => first, 'length', { value: -1 });
      connection.function(name, standIn, { deterministic: true });
    }
  }
}

function checkPages({ connection, descriptor }: PrivateFile): void {
  // SQLite would fill the rest of a last page with zeros.
  const stated = connection.get('SELECT page_count * page_size AS size FROM pragma_page_count, pragma_page_size');
  if (fstatSync(descriptor).size < Number(stated?.size)) throw damaged('GeoPackage', 'its last page ends early');
  connection.exec('PRAGMA ignore_check_constraints = ON');
  // A number in a column of texts, or the reverse, is read as it is.
  const fault = findings(connection).find((finding) => !/^(ok$|(NUMERIC|TEXT) value in )/.test(finding));
  if (fault) throw damaged('GeoPackage', printable(fault.replace(/^\*.*\n/, '').split('\n')[0], 120));
}

/** Opens a copy of a database, with the changes in its -wal file, and checks it for damage. */
export async function openDatabase(bytes: Source): Promise<Database> {
  await bytes.checkSize(MOST_HELD);
  checkHeader(await bytes.peek(100));
  await refuseHalfWritten(bytes);
  // The log comes first: if its changes move into the file meanwhile, they are then in both copies, not in neither.
  const log = await (await bytes.sibling?.('-wal'))?.whole(MOST_HELD);
  let file: PrivateFile | undefined;
  try {
    const copy = (file = new PrivateFile());
    for await (const chunk of bytes.upTo(MOST_HELD))
      for (let at = 0; at < chunk.length;) at += writeSync(copy.descriptor, chunk, at);
    copy.lock(log);
    if (log?.length) applyLog(copy.connection, log);
    checkPages(copy);
    return { rows: (sql, values) => rowsOf(copy.connection, sql, values), close: () => copy.close() };
  } catch (error) {
    file?.close();
    throw explainedReading(error);
  }
}

const PAGE_SIZE = 4096;
const CHUNK_SIZE = 2 ** 20;

/** Makes a new database, lets `fill` fill it, and gives the bytes of its file. */
export function* buildDatabase(fill: (execute: Execute) => void): Generator<Uint8Array, void> {
  let file: PrivateFile | undefined;
  try {
    const { connection, descriptor } = (file = new PrivateFile());
    file.lock();
    connection.exec(
      `PRAGMA journal_mode = OFF; PRAGMA page_size = ${PAGE_SIZE}; PRAGMA max_page_count = ${MOST_HELD / PAGE_SIZE}; BEGIN`,
    );
    fill((sql, lists = [[]]) => {
      const statement = connection.prepare(sql);
      try {
        for (const values of lists) statement.run(values);
      } finally {
        finalize(statement);
      }
    });
    connection.exec('COMMIT');
    for (let at = 0, { size } = fstatSync(descriptor); at < size; at += CHUNK_SIZE) {
      const chunk = new Uint8Array(CHUNK_SIZE);
      yield chunk.subarray(0, readSync(descriptor, chunk, 0, CHUNK_SIZE, at));
    }
  } catch (error) {
    if ((error as Error).message !== 'database or disk is full') throw explainedStorage(error);
    throw new LimitError('the GeoPackage would be larger than the limit of 2 GiB: write CSV, which streams');
  } finally {
    file?.close();
  }
}
