/** The start of a .npy file, as `numpy.lib.format` gives it: | \x93NUMPY | version | length | a Python dictionary | */
import { InputError } from '../../base/errors.js';
import { decode } from '../../base/texts.js';
import { damaged, viewOf } from '../bytes.js';
import type { Source } from '../bytes/source.js';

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

export function isShape(value: Literal | undefined): value is number[] {
  return Array.isArray(value) && value.every((side) => Number.isSafeInteger(side));
}

/** Leaves the source at the first byte of the array. */
export async function readArrayHeader(source: Source): Promise<ArrayHeader> {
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
