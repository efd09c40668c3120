/**
 * Reads zip archives, following PKWARE's APPNOTE. The archive stays compressed in memory, and each entry is inflated as
 * it is read.
 */
import { Inflate } from 'fflate';
import { crc32 } from '../../base/crc32.js';
import { InputError } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { decode } from '../../base/texts.js';
import { quoted } from '../../base/words.js';
import { damaged, Source, tooLarge, viewOf } from './source.js';

export interface ZipEntry {
  /** Its path, with forward slashes. */
  name: string;
  /** In bytes, unpacked. */
  size: number;
  packedSize: number;
  /** Where its local header starts. */
  offset: number;
  method: number;
  encrypted: boolean;
  crc: number;
}

const LOCAL_HEADER = 0x04034b50;
const CENTRAL_HEADER = 0x02014b50;
const END = 0x06054b50;
const END_64 = 0x06064b50;
const LOCATOR_64 = 0x07064b50;
const ZIP_64_FIELD = 1;
/** Info-ZIP's extra field for a name in UTF-8. GDAL writes it beside the name in a DOS code page. */
const UNICODE_PATH_FIELD = 0x7075;
const STORED = 0;
const DEFLATED = 8;
/** Deflate packs at most 1032 to 1, so a slice unpacks to at most 17 MB. */
const SLICE = 2 ** 14;
/** An entry with a higher compression ratio may be a zip bomb, and so gets the lower size limit. */
const USUAL_RATIO = 100;

export class Zip {
  /** The files, without the folders. */
  readonly entries: ZipEntry[];
  private readonly view: DataView;

  constructor(private readonly bytes: Uint8Array) {
    this.view = viewOf(bytes);
    try {
      this.entries = readDirectory(bytes, this.view).filter(({ name }) => !name.endsWith('/'));
    } catch (error) {
      throw error instanceof RangeError ? damaged('file', 'its zip directory points outside it') : error;
    }
  }

  /** The entry of this name, or else one that differs only in case. */
  find(name: string): ZipEntry | undefined {
    const lower = name.toLowerCase();
    return (
      this.entries.find((entry) => entry.name === name) ??
      this.entries.find((entry) => entry.name.toLowerCase() === lower)
    );
  }

  /** An entry's bytes, which may be opened again and again. Its size and checksum are checked before the last chunk. */
  open(entry: ZipEntry, limit: number = limits.unpackedBytes): Source {
    const { name, size, packedSize, offset, method } = entry;
    if (entry.encrypted) throw new InputError(`${quoted(name)} is encrypted: save the file without a password`);
    if (method !== STORED && method !== DEFLATED)
      throw new InputError(`${quoted(name)} is packed by zip method ${method}: pack it with the usual one, deflate`);
    const most = size > USUAL_RATIO * packedSize ? Math.min(limit, limits.documentBytes) : limit;
    if (size > most) throw tooLarge(most, 'save it as CSV, which streams');
    const { view, bytes } = this;
    if (offset + 30 > bytes.length || view.getUint32(offset, true) !== LOCAL_HEADER)
      throw damaged('file', `${quoted(name)} is missing`);
    // The sizes are the directory's: the local header has none if a data descriptor follows the data.
    const start = offset + 30 + view.getUint16(offset + 26, true) + view.getUint16(offset + 28, true);
    if (start + packedSize > bytes.length) throw damaged('file', `${quoted(name)} ends early`);
    const source = new Source(unpack(bytes.subarray(start, start + packedSize), entry));
    source.leastSize = size;
    return source;
  }
}

function* unpack(packed: Uint8Array, { name, size, method, crc }: ZipEntry): Generator<Uint8Array, void> {
  const chunks: Uint8Array[] = [];
  const inflater = method === DEFLATED ? new Inflate((chunk) => chunks.push(chunk)) : null;
  let total = 0;
  let checksum = 0;
  for (let at = 0, last = false; !last; at += SLICE) {
    const slice = packed.subarray(at, at + SLICE);
    last = at + SLICE >= packed.length;
    try {
      if (inflater && slice.length > 0) inflater.push(slice, last);
      else chunks.push(slice);
    } catch {
      throw damaged('file', `${quoted(name)} cannot be unpacked`);
    }
    for (const chunk of chunks) {
      total += chunk.length;
      checksum = crc32(chunk, checksum);
    }
    if (total > size || (last && total < size)) throw damaged('file', `${quoted(name)} does not have its stated size`);
    if (last && checksum !== crc) throw damaged('file', `${quoted(name)} fails its checksum`);
    yield* chunks.splice(0);
  }
}

/** Where the central directory starts and ends. Its count of entries is not used, as some writers let that overflow. */
function findDirectory(view: DataView): { start: number; end: number } {
  // The end record has 22 bytes, and then a comment of up to 65,535.
  for (let at = view.byteLength - 22; at >= Math.max(0, view.byteLength - 22 - 0xffff); at--) {
    if (view.getUint32(at, true) !== END || at + 22 + view.getUint16(at + 20, true) > view.byteLength) continue;
    if (at < 20 || view.getUint32(at - 20, true) !== LOCATOR_64) {
      const start = view.getUint32(at + 16, true);
      return { start, end: start + view.getUint32(at + 12, true) };
    }
    const record = Number(view.getBigUint64(at - 12, true));
    if (view.getUint32(record, true) !== END_64) break;
    const start = Number(view.getBigUint64(record + 48, true));
    return { start, end: start + Number(view.getBigUint64(record + 40, true)) };
  }
  throw damaged('file', 'its zip directory is missing');
}

const pathOf = (name: Uint8Array): string => decode(name).replaceAll('\\', '/');

function readDirectory(bytes: Uint8Array, view: DataView): ZipEntry[] {
  const { start, end } = findDirectory(view);
  const entries: ZipEntry[] = [];
  for (let at = start; at < end;) {
    if (view.getUint32(at, true) !== CENTRAL_HEADER) throw damaged('file', 'its zip directory is garbled');
    const extraStart = at + 46 + view.getUint16(at + 28, true);
    const extraEnd = extraStart + view.getUint16(at + 30, true);
    const storedName = bytes.subarray(at + 46, extraStart);
    const entry: ZipEntry = {
      name: pathOf(storedName),
      encrypted: (view.getUint16(at + 8, true) & 1) === 1,
      method: view.getUint16(at + 10, true),
      crc: view.getUint32(at + 16, true),
      packedSize: view.getUint32(at + 20, true),
      size: view.getUint32(at + 24, true),
      offset: view.getUint32(at + 42, true),
    };
    for (let field = extraStart; field + 4 <= extraEnd; field += 4 + view.getUint16(field + 2, true)) {
      const id = view.getUint16(field, true);
      if (id === ZIP_64_FIELD) widen(entry, view, field + 4);
      // After a version, this has the checksum of the name that it replaces.
      if (
        id === UNICODE_PATH_FIELD &&
        view.getUint16(field + 2, true) > 5 &&
        view.getUint32(field + 5, true) === crc32(storedName)
      )
        entry.name = pathOf(bytes.subarray(field + 9, field + 4 + view.getUint16(field + 2, true)));
    }
    entries.push(entry);
    at = extraEnd + view.getUint16(at + 32, true);
  }
  return entries;
}

/** Zip64's extra field holds, in this order, just those numbers that are all ones in the header. */
function widen(entry: ZipEntry, view: DataView, start: number): void {
  const wide = (['size', 'packedSize', 'offset'] as const).filter((key) => entry[key] === 0xffffffff);
  wide.forEach((key, i) => (entry[key] = Number(view.getBigUint64(start + 8 * i, true))));
}
