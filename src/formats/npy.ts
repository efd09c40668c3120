/**
 * Reads NumPy's .npy files. An array whose sites are contiguous is streamed; one that is stored column by column is
 * held in memory.
 */
import { InputError, LimitError } from '../base/errors.js';
import { limits } from '../base/limits.js';
import { decode } from '../base/texts.js';
import { plural, quoted } from '../base/words.js';
import { concatenate, damaged, type Source, viewOf } from './bytes/source.js';
import { fromFloat16, fromFloat32, fromInteger, isoDate, isoTimestamp } from './cells/binary-values.js';
import type { File } from './format.js';
import type { Collector } from './table/collector.js';
import { SAMPLE_ROWS, type Table } from './table/table.js';

/** An array with two or three rows, and more columns than this, is taken as transposed: each column is a site. */
const WIDEST_SITE = 16;

interface Arrangement extends Layout {
  rows: number;
  /** Whether the values are stored column by column, so that a site's cells are not contiguous. */
  byColumns: boolean;
  transposed: boolean;
}

function arrangementOf({ dtype, shape, fortranOrder }: ArrayHeader): Arrangement {
  const item = layoutOf(dtype);
  const has = `the array has the shape (${shape.join(', ')}${shape.length === 1 ? ',' : ''})`;
  if (item.size === 0 || item.fields.length === 0 || item.size > limits.lineBytes)
    throw new InputError("the array's type holds no numbers that can be read: save array.astype(float)");
  if (shape.includes(0)) throw new InputError(`${has}, and so is empty`);
  // Sides of length 1, as in OpenCV's (n, 1, 2), do not change the order of the values.
  const sides = shape.filter((side) => side !== 1);
  if (typeof dtype !== 'string') {
    if (sides.length > 1) throw new InputError(`${has}, but records must be in one list: save array.ravel()`);
    return { ...item, rows: sides[0] ?? 1, byColumns: false, transposed: false };
  }
  const plane = shape.length > 2 ? sides : shape;
  if (plane.length > 2)
    throw new InputError(
      `${has}, but a table has two axes: save one frame, as array[0], or array.reshape(-1, ${shape.at(-1)})`,
    );
  if (plane.length < 2 || plane[1] === 1)
    throw new InputError(`${has}, but a site needs two numbers: save numpy.column_stack([x, y])`);
  const transposed = (plane[0] === 2 || plane[0] === 3) && plane[1] > 4;
  if (transposed && plane[1] <= WIDEST_SITE)
    throw new InputError(
      `${has}, so the sites may be its rows or its columns: save array.T, or only the columns needed, as array[:, :2]`,
    );
  const [rows, width] = transposed ? [plane[1], plane[0]] : plane;
  return { ...repeated(item, width), rows, byColumns: fortranOrder !== transposed, transposed };
}

/** The bytes in pieces of whole rows, and then any that are left over. */
async function* inRows(source: Source, size: number): AsyncGenerator<Uint8Array, void> {
  let rest: Uint8Array = new Uint8Array(0);
  for await (const chunk of source) {
    const bytes = rest.length > 0 ? concatenate([rest, chunk]) : chunk;
    const end = bytes.length - (bytes.length % size);
    rest = new Uint8Array(bytes.subarray(end));
    yield bytes.subarray(0, end);
  }
  yield rest;
}

export async function openNpy({ bytes }: Pick<File, 'bytes'>): Promise<Table> {
  const header = await readArrayHeader(bytes);
  const { fields, size, rows, byColumns, transposed } = arrangementOf(header);
  const endsEarly = (): InputError => damaged('NumPy file', `it ends before all of its ${plural(rows, 'row')}`);
  // Cell k of row i starts at offsets[k] + i * step.
  const offsets = fields.map(({ offset }) => (byColumns ? offset * rows : offset));
  const step = byColumns ? size / fields.length : size;

  const sampled = Math.min(rows, SAMPLE_ROWS, Math.ceil(limits.lineBytes / size));
  const head = byColumns ? await bytes.whole() : await bytes.peek(sampled * size);
  if (head.length < (byColumns ? rows : sampled) * size) throw endsEarly();
  const headView = viewOf(head);
  const sample = Array.from({ length: sampled }, (_, i) =>
    fields.map(({ read }, k) => read(headView, offsets[k] + i * step)),
  );

  const read = async (collector: Collector): Promise<void> => {
    const wanted = collector.wantedIndices();
    const cells = fields.map((): unknown => null);
    let row = 0;
    let total = 0;
    const place = (): string => `${transposed ? 'site' : 'row'} ${row + 1}`;
    const numbers = collector.wantedNumbers.map(({ index }) => index);
    const addNumbers = (view: DataView, at: number): boolean => {
      for (let i = 0; i < numbers.length; i++) {
        const cell = fields[numbers[i]].read(view, offsets[numbers[i]] + at);
        collector.values[i] = typeof cell === 'number' ? cell : NaN;
      }
      return collector.addNumbers();
    };
    const addRow = (view: DataView, at: number): void => {
      if (collector.takesOnlyNumbers && addNumbers(view, at)) return;
      for (const k of wanted) cells[k] = fields[k].read(view, offsets[k] + at);
      collector.add(cells, place);
    };
    for await (const piece of byColumns ? [head] : inRows(bytes, size)) {
      const view = viewOf(piece);
      const count = Math.min(rows - row, Math.floor(piece.length / size));
      for (let i = 0; i < count; i++, row++) addRow(view, i * step);
      total += piece.length;
    }
    if (row < rows) throw endsEarly();
    if (total > rows * size)
      collector.warn(
        'arrays',
        'the file goes on after its first array, and the rest is not read: save one array to a file',
      );
  };
  return {
    format: transposed ? 'NumPy, a site in each column' : 'NumPy',
    header: typeof header.dtype === 'string' ? null : fields.map(({ name }) => name),
    width: fields.length,
    sample,
    typed: true,
    read,
  };
}

/** A Python value. Tuples, lists and dictionaries are arrays; a dictionary's has keys and values by turns. */
export type Literal = string | number | boolean | Literal[];

export interface ArrayHeader {
  dtype: Literal;
  shape: number[];
  fortranOrder: boolean;
}

const LONGEST = 2 ** 20;
const DEEPEST = 32;
const TOKEN = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|\d+|True|False|[()[\]{}]/g;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

function stringOf(token: string): string {
  return token
    .slice(1, -1)
    .replace(/\\(x[\da-f]{2}|u[\da-f]{4}|.)/g, (_, code: string) =>
      code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
    );
}

function parseLiteral(text: string): Literal | undefined {
  const open: Literal[][] = [[]];
  for (const [token] of text.matchAll(TOKEN)) {
    const inner = open[open.length - 1];
    if ('([{'.includes(token)) {
      const list: Literal[] = [];
      inner.push(list);
      open.push(list);
    } else if (')]}'.includes(token)) open.pop();
    else if (/^['"]/.test(token)) inner.push(stringOf(token));
    else inner.push(/^\d/.test(token) ? Number(token) : token === 'True');
    if (open.length === 0 || open.length > DEEPEST) return undefined;
  }
  return open.length === 1 ? open[0][0] : undefined;
}

function isShape(value: Literal | undefined): value is number[] {
  return Array.isArray(value) && value.every((side) => Number.isSafeInteger(side));
}

/**
 * Reads the magic string, the version, the header's length and its Python dictionary (see `numpy.lib.format`). Leaves
 * the source at the array's first byte.
 */
async function readArrayHeader(source: Source): Promise<ArrayHeader> {
  const lead = await source.peek(12);
  if (lead.length < 12 || lead[0] !== 0x93) throw damaged('NumPy file', 'it has no header');
  const version = lead[6];
  if (version < 1 || version > 3)
    throw new InputError(`the NumPy file is of version ${version}, and only 1 to 3 are read: save it as CSV`);
  const view = viewOf(lead);
  const [start, length] = version === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
  if (length > LONGEST) throw damaged('NumPy file', 'its header is too long');
  const bytes = await source.peek(start + length);
  if (bytes.length < start + length) throw damaged('NumPy file', 'its header ends early');
  source.skip(bytes.length);

  const pairs = parseLiteral(decode(bytes.subarray(start)));
  const [dtype, shape, fortranOrder] = ['descr', 'shape', 'fortran_order'].map((key) =>
    Array.isArray(pairs) ? pairs.find((_, i) => i % 2 === 1 && pairs[i - 1] === key) : undefined,
  );
  if (dtype === undefined || !isShape(shape) || typeof fortranOrder !== 'boolean')
    throw damaged('NumPy file', 'its header is garbled');
  return { dtype, shape, fortranOrder };
}

type Read = (view: DataView, at: number) => unknown;

export interface Field {
  name: string;
  /** In bytes, from the start of its row. */
  offset: number;
  read: Read;
}

/** The fields and the size in bytes of a row, or of a nested part of one. */
export interface Layout {
  fields: Field[];
  size: number;
}

const MOST_COLUMNS = 16_384;
const NOT_A_TIME = -(2n ** 63n);

const NUMBERS: Record<string, (little: boolean) => Read> = {
  b1: () => (view, at) => view.getUint8(at) !== 0,
  i1: () => (view, at) => view.getInt8(at),
  u1: () => (view, at) => view.getUint8(at),
  i2: (little) => (view, at) => view.getInt16(at, little),
  u2: (little) => (view, at) => view.getUint16(at, little),
  i4: (little) => (view, at) => view.getInt32(at, little),
  u4: (little) => (view, at) => view.getUint32(at, little),
  i8: (little) => (view, at) => fromInteger(view.getBigInt64(at, little)),
  u8: (little) => (view, at) => fromInteger(view.getBigUint64(at, little)),
  f2: (little) => (view, at) => fromFloat16(view.getUint16(at, little)),
  f4: (little) => (view, at) => fromFloat32(view.getFloat32(at, little)),
  f8: (little) => (view, at) => view.getFloat64(at, little),
};

/** datetime64, by its unit. */
const DATES: Record<string, (ticks: bigint) => string> = {
  Y: (ticks) => String(1970n + ticks),
  M: (ticks) => isoDate(Date.UTC(1970, Number(ticks)) / 86_400_000).slice(0, -3),
  W: (ticks) => isoDate(7 * Number(ticks)),
  D: (ticks) => isoDate(Number(ticks)),
  h: (ticks) => isoTimestamp(3600n * ticks, 0),
  m: (ticks) => isoTimestamp(60n * ticks, 0),
  s: (ticks) => isoTimestamp(ticks, 0),
  ms: (ticks) => isoTimestamp(ticks, 3),
  us: (ticks) => isoTimestamp(ticks, 6),
  ns: (ticks) => isoTimestamp(ticks, 9),
};

function bytesText(length: number): Read {
  return (view, at) => {
    const bytes = new Uint8Array(view.buffer, view.byteOffset + at, length);
    return decode(bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 1));
  };
}

/** UTF-32, padded with zeros. */
function wideText(length: number, little: boolean): Read {
  return (view, at) => {
    let text = '';
    for (let i = 0, code; i < length && (code = view.getUint32(at + 4 * i, little)) !== 0; i++)
      text += String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd);
    return text;
  };
}

function scalarLayout(dtype: string): Layout {
  const [, order, kind, digits, unit] = /^([<>|=]?)([a-zA-Z])(\d*)(?:\[(\w+)\])?$/.exec(dtype) ?? [];
  const little = order !== '>';
  const size = Number(digits);
  const one = (read: Read, bytes: number = size): Layout => ({ fields: [{ name: '', offset: 0, read }], size: bytes });
  if (Object.hasOwn(NUMBERS, kind + digits)) return one(NUMBERS[kind + digits](little));
  if (kind === 'S') return one(bytesText(size));
  if (kind === 'U') return one(wideText(size, little), 4 * size);
  if (kind === 'V') return { fields: [], size };
  if (size === 8 && (kind === 'm' || (kind === 'M' && Object.hasOwn(DATES, unit)))) {
    const cellOf = kind === 'm' ? fromInteger : DATES[unit];
    return one((view, at) => {
      const ticks = view.getBigInt64(at, little);
      return ticks === NOT_A_TIME ? null : cellOf(ticks);
    });
  }
  if (kind === 'O')
    throw new InputError(
      'the array holds pickled Python objects, which are not read: save array.astype(float), or write CSV',
    );
  if (kind === 'c')
    throw new InputError('the array holds complex numbers: save numpy.column_stack([array.real, array.imag])');
  throw new InputError(`the array's type ${quoted(dtype)} cannot be read: save array.astype(float)`);
}

function checkWidth(columns: number): void {
  if (columns > MOST_COLUMNS)
    throw new LimitError(
      `the array has more than the limit of ${plural(MOST_COLUMNS, 'column')}: save only those needed, with a row for each site`,
    );
}

/** Adds a part at the end. Its fields are named like position.x. */
function append(whole: Layout, part: Layout, prefix: string): void {
  checkWidth(whole.fields.length + part.fields.length);
  for (const { name, offset, read } of part.fields)
    whole.fields.push({ name: name ? `${prefix}.${name}` : prefix, offset: whole.size + offset, read });
  whole.size += part.size;
}

/** The layout of `count` consecutive items, whose fields are numbered from 1. */
function repeated(item: Layout, count: number): Layout {
  checkWidth(count);
  const whole: Layout = { fields: [], size: 0 };
  for (let i = 1; i <= count; i++) append(whole, item, String(i));
  return whole;
}

/** A dtype is a code such as '<f8', or a list of (name, dtype) and (name, dtype, shape). A name may be (title, name). */
function layoutOf(dtype: Literal): Layout {
  if (typeof dtype === 'string') return scalarLayout(dtype);
  if (!Array.isArray(dtype)) throw damaged('NumPy file', 'its type is garbled');
  const whole: Layout = { fields: [], size: 0 };
  for (const field of dtype) {
    if (!Array.isArray(field) || field.length < 2) throw damaged('NumPy file', 'its type is garbled');
    const [name, type, shape] = field;
    const part = isShape(shape)
      ? repeated(
          layoutOf(type),
          shape.reduce((a, b) => a * b, 1),
        )
      : layoutOf(type);
    append(whole, part, String(Array.isArray(name) ? name[1] : name));
  }
  return whole;
}
