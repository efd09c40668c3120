/** Text dumps of LAMMPS, in the styles atom and custom. */
import { InputError } from '../../base/errors.js';
import { scaleDecimals, scaleShortDecimals } from '../../geometry/decimal.js';
import { printable, quoted } from '../../base/words.js';
import type { TextFile } from '../format.js';
import type { Table } from '../table/table.js';
import type { Words } from '../text/lines.js';
import { firstHeading, type Frame, type HeadingReader, particleTable } from './frames.js';

export function isLammpsDump({ head }: TextFile): boolean {
  return /^\s*ITEM: (TIMESTEP|UNITS|TIME|NUMBER OF)/.test(head);
}

export async function openLammpsDump({ bytes }: TextFile): Promise<Table> {
  return particleTable('LAMMPS dump', bytes, await firstHeading(bytes, headingReader()), headingReader());
}

/** The items of a heading: the words after "ITEM:", and the numbers on the lines below. */
interface Item {
  title: string;
  line: number;
  rows: number[][];
}

function headingReader(): HeadingReader {
  let items: Item[] = [];
  return (words) => {
    if (words.count === 0) return items.length === 0 ? 'idle' : undefined;
    const text = words.text(0, words.count - 1).replace(/\s+/g, ' ');
    if (!text.startsWith('ITEM:')) {
      const rows = items.at(-1)?.rows;
      if (!rows || rows.length === 3)
        throw new InputError(
          `line ${words.line}: ${quoted(text)} is where an ITEM should be: correct the NUMBER OF ATOMS`,
        );
      rows.push(text.split(/\s+/).map(Number));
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
  const count = items.find(({ title }) => title === 'NUMBER OF ATOMS')?.rows[0]?.[0] ?? NaN;
  if (!(Number.isInteger(count) && count >= 0))
    throw new InputError(`line ${atoms.line}: the frame does not give its NUMBER OF ATOMS: add that item`);
  const bounds = items.find(({ title }) => title.startsWith('BOX BOUNDS'));
  const sides = bounds && sidesOf(bounds);
  // The oldest dumps name no columns.
  const columns = atoms.count > 2 ? atoms.text(2, atoms.count - 1).split(/\s+/) : ['id', 'type', 'xs', 'ys', 'zs'];
  const unscale: Frame['unscale'] = new Map();
  ['x', 'y', 'z'].forEach((name, axis) => {
    const suffix = SUFFIXES.find((ending) => columns.includes(name + ending));
    if (suffix === undefined && name === 'z') return;
    if (suffix === undefined)
      throw new InputError(
        `line ${atoms.line}: the dump has no ${name}, ${name}u or ${name}s: dump the coordinates too`,
      );
    const index = columns.indexOf(name + suffix);
    columns[index] = name;
    if (!suffix.startsWith('s')) return;
    if (!sides) throw new InputError(`line ${atoms.line}: scaled coordinates need the BOX BOUNDS: add that item`);
    unscale.set(index, unscaler(sides[axis]));
  });
  const unsaid = bounds && !/\b[pfsm]{2}\b/.test(bounds.title);
  return {
    count,
    columns,
    box: sides ? sides.map(({ length, periodic }) => (periodic ? length : Infinity)) : null,
    unscale: unscale.size > 0 ? unscale : undefined,
    warning: unsaid
      ? 'the BOX BOUNDS do not say which sides are periodic, so all are taken to be: --box gives the sides, with inf for an open one'
      : undefined,
  };
}

interface Side {
  low: number;
  length: number;
  periodic: boolean;
}

/** An orthogonal box has "low high" for each axis, and then a tilt if it is triclinic. A general one has an edge and an origin. */
function sidesOf({ title, line, rows }: Item): Side[] {
  const general = title.includes('abc');
  if (rows.length < 3 || rows.some((row) => row.length < (general ? 4 : 2) || !row.every(Number.isFinite)))
    throw new InputError(`line ${line}: ${printable(title)} must be followed by three lines of numbers`);
  if (
    rows.some((row, axis) => (general ? row.slice(0, 3).some((part, other) => other !== axis && part !== 0) : row[2]))
  )
    throw new InputError(
      `line ${line}: the box is tilted (triclinic), and only a box with its edges along the axes can be read: dump an orthogonal one`,
    );
  const flags = title.match(/\b[pfsm]{2}\b/g);
  return rows.map((row, axis) => {
    const { integers, exponent } = scaleDecimals(row.slice(0, 2));
    const length = general ? row[axis] : Number(`${integers[1] - integers[0]}e${exponent}`);
    const periodic = (flags?.[axis] ?? 'pp') === 'pp';
    if (periodic && !(length > 0))
      throw new InputError(`line ${line + 1 + axis}: the box's high bound must be above its low one`);
    return { low: general ? row[3] : row[0], length, periodic };
  });
}

/** low + fraction * length, rounded once where all are short decimals, so that a lattice keeps its ties. */
function unscaler({ low, length }: Side): (fraction: number) => number {
  const side = Float64Array.of(low, length, 1);
  const short = scaleShortDecimals(side);
  const part = new Float64Array(2);
  return (fraction) => {
    part[0] = fraction;
    part[1] = 1;
    const exact =
      short &&
      scaleShortDecimals(part) &&
      (Math.abs(side[0]) + side[2]) * part[1] + Math.abs(part[0]) * side[1] < 2 ** 53;
    return exact ? (side[0] * part[1] + part[0] * side[1]) / (side[2] * part[1]) : low + fraction * length;
  };
}
