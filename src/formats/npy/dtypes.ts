/** NumPy's types, as ways to read a cell from bytes. */
import { InputError, LimitError } from '../../base/errors.js';
import { decode } from '../../base/texts.js';
import { plural, quoted } from '../../base/words.js';
import { fromFloat16, fromFloat32, fromInteger, isoDate, isoTimestamp } from '../cells/binary-values.js';
import { damaged } from '../bytes.js';
import { isShape, type Literal } from './header.js';

type Read = (view: DataView, at: number) => unknown;

export interface Field {
  name: string;
  /** In bytes, from the start of its row. */
  offset: number;
  read: Read;
}

/** A row, or a part of one. */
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

/** Several of a kind, numbered from 1. */
export function repeated(item: Layout, count: number): Layout {
  checkWidth(count);
  const whole: Layout = { fields: [], size: 0 };
  for (let i = 1; i <= count; i++) append(whole, item, String(i));
  return whole;
}

/** A dtype is a code such as '<f8', or a list of (name, dtype) and (name, dtype, shape). A name may be (title, name). */
export function layoutOf(dtype: Literal): Layout {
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
