/** NumPy's arrays. One that is stored site by site streams. */
import { InputError } from '../base/errors.js';
import { limits } from '../base/limits.js';
import { plural } from '../base/words.js';
import { damaged, viewOf } from './bytes.js';
import type { Collector } from './table/collector.js';
import type { File } from './format.js';
import { concatenate, type Source } from './bytes/source.js';
import { SAMPLE_ROWS, type Table } from './table/table.js';
import { type Layout, layoutOf, repeated } from './npy/dtypes.js';
import { type ArrayHeader, readArrayHeader } from './npy/header.js';

/** An array of two or three rows that has more columns than this holds a site in each column. */
const WIDEST_SITE = 16;

interface Arrangement extends Layout {
  rows: number;
  /** Whether a site's cells lie apart, each with those of the other sites. */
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
