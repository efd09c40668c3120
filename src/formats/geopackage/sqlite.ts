/** Reads the tables of an SQLite 3 file, by walking their b-trees. */
import { InputError } from '../../base/errors.js';
import { quoted } from '../../base/words.js';
import { fromInteger } from '../cells/binary-values.js';
import { damaged, viewOf } from '../bytes/source.js';
import { type Column, columnsOf } from './schema.js';

export interface StoredTable {
  columns: Column[];
  rows(): Generator<unknown[], void>;
}

const [INTERIOR, LEAF] = [5, 13];
/** The bytes of a value, by serial type. From 12 on, even types are blobs and odd ones texts. */
const SIZES = [0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0];

class Cursor {
  constructor(
    private readonly view: DataView,
    public at: number,
  ) {}

  /** Seven bits a byte, the highest first. For sizes, which never need the ninth byte. */
  varint(): number {
    for (let value = 0; ;) {
      const byte = this.view.getUint8(this.at++);
      value = value * 128 + (byte & 127);
      if (byte < 128) return value;
    }
  }

  /** A signed varint of up to 64 bits: the ninth byte gives all its eight. */
  rowId(): number | bigint {
    for (let i = 0, value = 0n; ; i++) {
      const byte = this.view.getUint8(this.at++);
      value = i === 8 ? (value << 8n) | BigInt(byte) : (value << 7n) | BigInt(byte & 127);
      if (i === 8 || byte < 128) return fromInteger(BigInt.asIntN(64, value));
    }
  }
}

export class Database {
  private readonly pageSize: number;
  private readonly usable: number;
  private readonly decoder: InstanceType<typeof TextDecoder>;
  /** Rows of type, name, table, root page and SQL. */
  private readonly schema: unknown[][];

  constructor(private readonly bytes: Uint8Array) {
    if (bytes.length < 512) throw damaged('database', 'it has no header');
    const size = viewOf(bytes).getUint16(16);
    this.pageSize = size === 1 ? 65_536 : size;
    this.usable = this.pageSize - bytes[20];
    if (this.usable < 480) throw damaged('database', 'its pages are too small');
    this.decoder = new TextDecoder(bytes[59] === 2 ? 'utf-16le' : bytes[59] === 3 ? 'utf-16be' : 'utf-8');
    this.schema = Array.from(this.records(1), ({ values }) => values);
  }

  table(name: string): StoredTable | undefined {
    const entry = this.schema.find(
      ([type, own]) => (type === 'table' || type === 'view') && String(own).toLowerCase() === name.toLowerCase(),
    );
    if (!entry) return undefined;
    const [root, sql] = [Number(entry[3]), String(entry[4])];
    if (!root || /\bWITHOUT\s+ROWID[^)]*$/i.test(sql))
      throw new InputError(
        `${quoted(name)} is a view, or another table that is not stored plainly: copy it with ogr2ogr out.gpkg FILE LAYER`,
      );
    const columns = columnsOf(sql);
    return { columns, rows: () => this.rows(root, columns) };
  }

  private *rows(root: number, columns: Column[]): Generator<unknown[], void> {
    for (const { id, values } of this.records(root))
      yield columns.map(({ isRowId, fallback }, i) => (isRowId ? id : i < values.length ? values[i] : fallback));
  }

  private *records(root: number): Generator<{ id: number | bigint; values: unknown[] }, void> {
    const seen = new Uint8Array(Math.floor(this.bytes.length / this.pageSize) + 1);
    const visit = (number: number): Uint8Array => {
      if (!(number >= 1 && number < seen.length)) throw damaged('database', 'a page is missing');
      if (seen[number]++) throw damaged('database', 'a page is used twice');
      return this.bytes.subarray((number - 1) * this.pageSize, (number - 1) * this.pageSize + this.usable);
    };
    try {
      for (const stack = [root]; stack.length > 0;) {
        const number = stack.pop() as number;
        const page = visit(number);
        const view = viewOf(page);
        const start = number === 1 ? 100 : 0;
        const cells = view.getUint16(start + 3);
        if (page[start] === INTERIOR) {
          stack.push(view.getUint32(start + 8));
          for (let i = cells - 1; i >= 0; i--) stack.push(view.getUint32(view.getUint16(start + 12 + 2 * i)));
          continue;
        }
        if (page[start] !== LEAF) throw damaged('database', 'a page is of the wrong kind');
        for (let i = 0; i < cells; i++) {
          const cursor = new Cursor(view, view.getUint16(start + 8 + 2 * i));
          const size = cursor.varint();
          const id = cursor.rowId();
          yield { id, values: this.valuesOf(this.payload(page.subarray(cursor.at), size, visit)) };
        }
      }
    } catch (error) {
      throw error instanceof RangeError ? damaged('database', 'a row lies outside its page') : error;
    }
  }

  /** A long record goes on in a chain of pages, each of which starts with the number of the next. */
  private payload(cell: Uint8Array, size: number, visit: (page: number) => Uint8Array): Uint8Array {
    const { usable } = this;
    const most = usable - 35;
    if (size <= most) return cell.subarray(0, size);
    if (size > this.bytes.length) throw damaged('database', 'a row is longer than the file');
    const least = Math.floor(((usable - 12) * 32) / 255) - 23;
    const fitting = least + ((size - least) % (usable - 4));
    const local = fitting <= most ? fitting : least;
    const whole = new Uint8Array(size);
    whole.set(cell.subarray(0, local));
    for (let at = local, next = viewOf(cell).getUint32(local); at < size; at += usable - 4) {
      const page = visit(next);
      whole.set(page.subarray(4, 4 + size - at), at);
      next = viewOf(page).getUint32(0);
    }
    return whole;
  }

  private valuesOf(record: Uint8Array): unknown[] {
    const view = viewOf(record);
    const types = new Cursor(view, 0);
    const headerSize = types.varint();
    const values: unknown[] = [];
    for (let at = headerSize; types.at < headerSize;) {
      const type = types.varint();
      const end = at + (type < 12 ? SIZES[type] : Math.floor((type - 12) / 2));
      if (!(end <= record.length)) throw damaged('database', 'a row ends early');
      if (type < 12) values.push(numberAt(view, at, type));
      else values.push(type % 2 === 0 ? record.subarray(at, end) : this.decoder.decode(record.subarray(at, end)));
      at = end;
    }
    return values;
  }
}

function numberAt(view: DataView, at: number, type: number): number | bigint | null {
  if (type === 0 || type > 9) return null;
  if (type >= 8) return type - 8;
  if (type === 7) return view.getFloat64(at);
  if (type === 6) return fromInteger(view.getBigInt64(at));
  let value = view.getInt8(at);
  for (let i = 1; i < SIZES[type]; i++) value = value * 256 + view.getUint8(at + i);
  return value;
}
