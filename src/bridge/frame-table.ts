/**
 * A Python data frame as a `Table`. python/diskgraph/_columns.py is the other end. The first rows of every column come
 * with the call, and a whole column is asked for only once it is wanted.
 */
import { isoDate } from '../formats/cells/binary-values.js';
import { parseWkb } from '../formats/gis/geometries.js';
import type { Collector } from '../formats/table/collector.js';
import type { Table } from '../formats/table/table.js';

type Column =
  /** NaN is an empty cell. */
  | { kind: 'numbers' | 'durations'; values: Float64Array }
  /** A JSON array. */
  | { kind: 'cells'; json: string }
  /** Each code is a place in `names`, or -1. */
  | { kind: 'categories'; codes: Int32Array; names: Column }
  /** Counted from 1970. */
  | { kind: 'times'; seconds: Float64Array; nanoseconds: Int32Array; zone: '' | 'Z' }
  /** Well-known binary, end to end. */
  | { kind: 'geometries'; bytes: Uint8Array; ends: Float64Array };

export interface Frame {
  header: string[];
  rows: number;
  /** The number of rows in `sample`. */
  sampled: number;
  sample: Column[];
  /** @param brief - Whether the cells are only compared, so that a digest may stand for a long text. */
  fetch: (index: number, brief: boolean) => Column;
  geometry?: { column: number; crs: string };
}

type CellReader = (row: number) => unknown;

const TWO_DIGITS = Array.from({ length: 60 }, (_, number) => String(number).padStart(2, '0'));

/** Gives the same texts as `isoTimestamp`, without its big integers, and converts each day once. */
function timeReader({ seconds, nanoseconds, zone }: Column & { kind: 'times' }): CellReader {
  const dates = new Map<number, string>();
  return (row) => {
    if (Number.isNaN(seconds[row])) return null;
    const day = Math.floor(seconds[row] / 86_400);
    let date = dates.get(day);
    if (date === undefined) dates.set(day, (date = isoDate(day)));
    const time = seconds[row] - 86_400 * day;
    const clock = `${TWO_DIGITS[Math.floor(time / 3600)]}:${TWO_DIGITS[Math.floor(time / 60) % 60]}:${TWO_DIGITS[time % 60]}`;
    const fraction = nanoseconds[row] ? `.${String(1e9 + nanoseconds[row]).replace(/^1|0+$/g, '')}` : '';
    return `${date}T${clock}${fraction}${zone}`;
  };
}

function readerOf(column: Column): CellReader {
  switch (column.kind) {
    case 'cells': {
      const cells = JSON.parse(column.json) as unknown[];
      return (row) => cells[row];
    }
    case 'categories': {
      const nameAt = readerOf(column.names);
      return (row) => (column.codes[row] < 0 ? null : nameAt(column.codes[row]));
    }
    case 'times':
      return timeReader(column);
    case 'geometries':
      return (row) => {
        const bytes = column.bytes.subarray(row > 0 ? column.ends[row - 1] : 0, column.ends[row]);
        return bytes.length > 0 ? parseWkb(bytes) : null;
      };
    default:
      return (row) => (Number.isNaN(column.values[row]) ? null : column.values[row]);
  }
}

function readRows({ header, rows, fetch }: Frame, collector: Collector): void {
  const wanted = collector.wantedIndices();
  const numbered = collector.wantedNumbers.map(({ index }) => index);
  const whole = [...collector.textIndices(), ...numbered, collector.other?.index];
  const columns = new Map(wanted.map((index) => [index, fetch(index, !whole.includes(index))]));
  const readers = [...columns.values()].map(readerOf);
  const numbers = numbered.flatMap((index) => {
    const column = columns.get(index);
    return column?.kind === 'numbers' ? [column.values] : [];
  });
  const isPlain = collector.takesOnlyNumbers && numbers.length === numbered.length;
  const cells = header.map((): unknown => null);
  let row = 0;
  const place = (): string => `row ${row + 1} (index ${row})`;
  for (; row < rows; row++) {
    if (isPlain) {
      for (let i = 0; i < numbers.length; i++) collector.values[i] = numbers[i][row];
      if (collector.addNumbers()) continue;
    }
    for (let k = 0; k < wanted.length; k++) cells[wanted[k]] = readers[k](row);
    collector.add(cells, place);
  }
}

export function tableOf(frame: Frame): Table {
  const { header, geometry } = frame;
  const readers = frame.sample.map(readerOf);
  return {
    format: 'a data frame',
    header,
    units: frame.sample.map(({ kind }) => (kind === 'durations' ? 's' : '')),
    width: header.length,
    sample: Array.from({ length: frame.sampled }, (_, row) => readers.map((cellAt) => cellAt(row))),
    geometry: geometry && { column: geometry.column, geo: false },
    crs: geometry?.crs,
    typed: true,
    read: (collector) => readRows(frame, collector),
  };
}
