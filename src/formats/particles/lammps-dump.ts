/** Text dumps of LAMMPS, in the styles atom and custom. */
import { InputError } from '../../base/errors.js';
import { scaleShortDecimals } from '../../geometry/decimal.js';
import { printable, quoted } from '../../base/words.js';
import { readDecimal } from '../cells/numbers.js';
import type { Unit } from '../cells/units.js';
import type { TextFile } from '../format.js';
import type { Table } from '../table/table.js';
import type { Words } from '../text/lines.js';
import { type Box, decimalSum, straightened, tiltedEdges } from './box.js';
import { type Frame, headedTable, type HeadingReader } from './headed-frames.js';

/** The unit of length in each of LAMMPS's styles of units, where it has a name here. */
export const LAMMPS_UNITS = new Map<string, Unit>([
  ['real', 'angstrom'],
  ['metal', 'angstrom'],
  ['nano', 'nm'],
  ['micro', 'um'],
  ['cgs', 'cm'],
  ['si', 'm'],
]);

export function isLammpsDump({ head }: TextFile): boolean {
  return /^\s*ITEM: (TIMESTEP|UNITS|TIME|NUMBER OF)/.test(head);
}

export function openLammpsDump({ bytes }: TextFile): Promise<Table> {
  return headedTable('LAMMPS dump', bytes, headingReader);
}

/** The items of a heading: the words after "ITEM:", and those on the lines below. */
interface Item {
  title: string;
  line: number;
  rows: string[][];
}

function headingReader(): HeadingReader {
  let items: Item[] = [];
  return (words) => {
    if (words.count === 0) return items.length === 0 ? 'idle' : undefined;
    const text = words.all().replace(/\s+/g, ' ');
    if (!text.startsWith('ITEM:')) {
      const rows = items.at(-1)?.rows;
      if (!rows || rows.length === 3)
        throw new InputError(
          `line ${words.line}: ${quoted(text)} is where an ITEM should be: correct the NUMBER OF ATOMS`,
        );
      rows.push(text.split(' '));
    } else if (/^ITEM:\s+ATOMS/.test(text)) {
      const frame = frameOf(items, words);
      items = [];
      return frame;
    } else if (/^ITEM:\s+ENTRIES/.test(text))
      throw new InputError('this is a local dump, which lists no atoms: use the style atom or custom');
    else items.push({ title: text.slice(5).trim(), line: words.line, rows: [] });
    return undefined;
  };
}

/** Plain coordinates are taken first; then unwrapped, scaled, and scaled unwrapped ones. */
const SUFFIXES = ['', 'u', 's', 'su'];

function frameOf(items: Item[], atoms: Words): Frame {
  const valueOf = (name: string): string | undefined => items.find(({ title }) => title === name)?.rows[0]?.[0];
  const count = Number(valueOf('NUMBER OF ATOMS'));
  if (!(Number.isInteger(count) && count >= 0))
    throw new InputError(`line ${atoms.line}: the frame does not give its NUMBER OF ATOMS: add that item`);
  const bounds = items.find(({ title }) => title.startsWith('BOX BOUNDS'));
  const box = bounds && boxOf(bounds);
  // The oldest dumps name no columns.
  const columns = atoms.count > 2 ? atoms.text(2, atoms.count - 1).split(/\s+/) : ['id', 'type', 'xs', 'ys', 'zs'];
  // For each edge, the column that holds a fraction of it, or -1.
  const scaled = ['x', 'y', 'z'].map((name) => {
    const suffix = SUFFIXES.find((ending) => columns.includes(name + ending));
    if (suffix === undefined && name === 'z') return -1;
    if (suffix === undefined)
      throw new InputError(
        `line ${atoms.line}: the dump has no ${name}, ${name}u or ${name}s: dump the coordinates too`,
      );
    const index = columns.indexOf(name + suffix);
    columns[index] = name;
    return suffix.startsWith('s') ? index : -1;
  });
  const unscale: Frame['unscale'] = new Map();
  scaled.forEach((index, axis) => {
    if (index < 0) return;
    if (!box) throw new InputError(`line ${atoms.line}: scaled coordinates need the BOX BOUNDS: add that item`);
    const terms = straightened(box.edges)
      .map((edge, i) => ({ column: scaled[i], length: edge[axis] }))
      .filter(({ length }) => length !== 0);
    if (terms.some(({ column }) => column < 0))
      throw new InputError(
        `line ${atoms.line}: in this tilted box, scaled coordinates need all of xs, ys and zs: dump those, or x, y and z`,
      );
    unscale.set(index, unscaler(box.origin[axis], terms));
  });
  const unsaid = bounds && !/\b[pfsm]{2}\b/.test(bounds.title);
  return {
    count,
    columns,
    box: box ?? null,
    unit: LAMMPS_UNITS.get(valueOf('UNITS') ?? ''),
    unscale: unscale.size > 0 ? unscale : undefined,
    warning: unsaid
      ? 'the BOX BOUNDS do not say which sides are periodic, so all are taken to be: --periodic names those that are'
      : undefined,
  };
}

/**
 * Each line is "low high", and then a tilt if the box is triclinic. In a general triclinic box it is an edge, and a
 * coordinate of the origin.
 */
function boxOf({ title, line, rows: words }: Item): Box & { origin: number[] } {
  const general = title.includes('abc');
  const rows = words.map((row) => row.map(Number));
  if (rows.length < 3 || rows.some((row) => row.length < (general ? 4 : 2) || !row.every(Number.isFinite)))
    throw new InputError(`line ${line}: ${printable(title)} must be followed by three lines of numbers`);
  const flags = title.match(/\b[pfsm]{2}\b/g);
  const periodic = rows.map((_, axis) => (flags?.[axis] ?? 'pp') === 'pp');
  if (general) return { edges: rows.map((row) => row.slice(0, 3)), origin: rows.map((row) => row[3]), periodic, line };

  // The bounds are those of the box around the tilted one, which is wider by the tilts along that axis.
  const [xy, xz, yz] = rows.map((row) => row.at(2) ?? 0);
  const tilts = [[xy, xz], [yz], []];
  const sides = rows.map(([low, high], axis) => decimalSum(high, -low, ...tilts[axis].map((tilt) => -Math.abs(tilt))));
  const origin = rows.map(([low], axis) => decimalSum(low, ...tilts[axis].map((tilt) => Math.max(0, -tilt))));
  const flat = sides.findIndex((side, axis) => periodic[axis] && side <= 0);
  if (flat >= 0) throw new InputError(`line ${line + 1 + flat}: the box's high bound must be above its low one`);
  return { edges: tiltedEdges(sides, [xy, xz, yz]), origin, periodic, line };
}

const POINT = 46;

/**
 * A coordinate is the origin's, plus a fraction of each edge's length along that axis. The sum is rounded once where all are short
 * decimals, so that a lattice keeps its ties.
 */
function unscaler(origin: number, terms: { column: number; length: number }[]): (words: Words) => number {
  const count = terms.length;
  // Each of these ends in a 1, which scaling turns into the common denominator.
  const lengths = Float64Array.of(...terms.map(({ length }) => length), origin, 1);
  const fractions = new Float64Array(count + 1);
  const short = scaleShortDecimals(lengths);
  return (words) => {
    let rounded = origin;
    for (let i = 0; i < count; i++) {
      const { column, length } = terms[i];
      if (readDecimal(words.bytes, words.spans[2 * column], POINT, fractions, i) !== words.spans[2 * column + 1])
        fractions[i] = Number(words.text(column).replace(/d/i, 'e'));
      if (!Number.isFinite(fractions[i]))
        throw new InputError(
          `line ${words.line}: the scaled coordinate ${quoted(words.text(column))} is not a number: correct it`,
        );
      rounded += fractions[i] * length;
    }
    fractions[count] = 1;
    if (!short || !scaleShortDecimals(fractions)) return rounded;
    let sum = lengths[count] * fractions[count];
    let size = Math.abs(sum) + lengths[count + 1] * fractions[count];
    for (let i = 0; i < count; i++) {
      sum += fractions[i] * lengths[i];
      size += Math.abs(fractions[i] * lengths[i]);
    }
    return size < 2 ** 53 ? sum / (lengths[count + 1] * fractions[count]) : rounded;
  };
}
