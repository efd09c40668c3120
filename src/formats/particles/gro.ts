/** The .gro files of GROMACS. A frame is a title, a count, a line of fixed columns for each atom, and the box, in nm. */
import { InputError } from '../../base/errors.js';
import { quoted } from '../../base/words.js';
import type { TextFile } from '../format.js';
import type { Table } from '../table/table.js';
import type { Words } from '../text/lines.js';
import type { Box } from './box.js';
import { cutOff, type Frames, type LineReader, particlesLeft, particleTable } from './frames.js';

/** A title, the count, and an atom: its residue's number and name, its own name and number, and three decimals. */
const START = /^(?:[ \t]*\n)*.*\n[ \t]*(\d+)[ \t]*\n([ \d-]{4}\d.{10}[ \d]{4}\d(?: *-?\d+\.\d+){3}.*)/;

const startOf = (head: string): RegExpExecArray | null => START.exec(head.slice(0, 2000).replace(/\r\n?/g, '\n'));

export function isGro({ head }: TextFile): boolean {
  return startOf(head) !== null;
}

export function openGro({ head, bytes }: TextFile): Table {
  const [, count, atom] = startOf(head) as RegExpExecArray;
  // Atom numbers have five digits and then start again, so those of a larger system are no ids.
  const columns = ['resid', 'resname', 'name', Number(count) < 1e5 ? 'id' : 'number', 'x', 'y', 'z'];
  if (atom.trimEnd().length > 20 + 5 * numberWidth(atom)) columns.push('vx', 'vy', 'vz');
  return particleTable('GRO', bytes, { columns, unit: 'nm' }, (frames) => new GroReader(frames));
}

/** Numbers may have any precision. Their width is the distance between two decimal points. */
function numberWidth(atom: string): number {
  const first = atom.indexOf('.', 20);
  return atom.indexOf('.', first + 1) - first;
}

const POINT = 46;

class GroReader implements LineReader {
  private next: 'title' | 'count' | 'atom' | 'box' = 'title';
  private hasTitle = false;
  private count = 0;
  private left = 0;
  /** Where each column starts and ends. */
  private bounds: number[] = [];
  /** Where the decimal points of x, y and z are. */
  private points: number[] = [];

  constructor(private readonly frames: Frames) {}

  take(words: Words): boolean {
    if (this.next === 'atom') this.takeAtom(words);
    else if (this.next === 'box') {
      this.frames.end(boxOf(words));
      this.next = 'title';
    } else if (this.next === 'count' && words.count === 1 && words.whole(0) >= 0) {
      if (!this.frames.begin()) {
        this.next = 'title';
        return false;
      }
      this.left = this.count = words.whole(0);
      this.next = this.count > 0 ? 'atom' : 'box';
    } else if (this.next === 'count' && this.hasTitle) {
      throw new InputError(
        `line ${words.line}: ${quoted(words.all())} is where a count of atoms should be: correct it`,
      );
    } else {
      // A title may be empty, and so may the lines around a frame.
      this.hasTitle = words.count > 0;
      this.next = 'count';
    }
    return true;
  }

  finish(): void {
    const { number } = this.frames;
    if (this.next === 'atom') throw cutOff(number, particlesLeft(this.left, this.count));
    if (this.next === 'box') throw cutOff(number, 'its last line, the box');
    if (this.next === 'count' && this.hasTitle) throw cutOff(number + 1, 'all but its title');
  }

  private takeAtom(words: Words): void {
    const { bytes, start, end, line } = words;
    if (this.left === this.count)
      this.measure(String.fromCharCode(...bytes.subarray(start, Math.min(end, start + 200))));
    if (end - start >= this.bounds[13] && this.points.every((at) => bytes[start + at] === POINT)) {
      words.cutColumns(this.bounds);
      this.frames.add(words);
    } else if (boxNumbers(words)) {
      throw new InputError(
        `line ${line}: the box comes before ${particlesLeft(this.left, this.count)}: correct the count`,
      );
    } else this.frames.collector.reject(`line ${line} does not have x, y and z in the columns of an atom: align it`);
    if (--this.left === 0) this.next = 'box';
  }

  private measure(atom: string): void {
    const width = Math.max(1, numberWidth(atom));
    const edge = (column: number): number => (column <= 4 ? 5 * column : 20 + (column - 4) * width);
    this.bounds = this.frames.columns.flatMap((_, column) => [edge(column), edge(column + 1)]);
    this.points = [0, 1, 2].map((axis) => atom.indexOf('.', 20) + axis * width);
  }
}

/** The numbers of a line that could be a box. They are in free format, but GROMACS runs wide ones together. */
function boxNumbers(words: Words): number[] | null {
  const numbers = words
    .all()
    .replace(/\.\d{5}(?=-|\d+\.)/g, '$& ')
    .split(/\s+/)
    .map(Number);
  return (numbers.length === 3 || numbers.length === 9) && numbers.every(Number.isFinite) ? numbers : null;
}

/** The diagonal comes first, and then the other parts of each edge. An edge of length 0 is open. */
function boxOf(words: Words): Box {
  const numbers = boxNumbers(words);
  if (!numbers)
    throw new InputError(
      `line ${words.line}: ${quoted(words.all())} is where the box's three or nine numbers should be: correct it, or the count of atoms`,
    );
  const [ax, by, cz, ay = 0, az = 0, bx = 0, bz = 0, cx = 0, cy = 0] = numbers;
  const edges = [
    [ax, ay, az],
    [bx, by, bz],
    [cx, cy, cz],
  ];
  return { edges, periodic: edges.map((edge) => edge.some(Boolean)), line: words.line };
}
