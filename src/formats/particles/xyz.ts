/** XYZ files: a count, a comment, and a line for each particle. In the extended form the comment names the columns and the box. */
import { InputError } from '../../base/errors.js';
import { quoted } from '../../base/words.js';
import type { TextFile } from '../format.js';
import type { Table } from '../table/table.js';
import type { Box } from './box.js';
import { type Frame, headedTable, type HeadingReader } from './headed-frames.js';

const NUMBER = String.raw`[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?`;

export function isXyz({ head, extension }: TextFile): boolean {
  const [count, comment = '', first = ''] = head.trimStart().split(/\r\n|\r|\n/, 3);
  if (!/^\d+\s*$/.test(count)) return false;
  if (/\b(Lattice|Properties)\s*=/i.test(comment)) return true;
  const species = /^(ext)?xyz$/.test(extension) ? String.raw`(\S+\s+)?` : String.raw`[a-z]\S*\s+`;
  const particle = new RegExp(String.raw`^\s*${species}(${NUMBER}(\s+|$)){3}`, 'i');
  // A table below a count of its rows has a header or a row where the comment would be.
  const table = !/^(ext)?xyz$/.test(extension) && (particle.test(comment) || /\bx\s+y\b/i.test(comment));
  return particle.test(first) && !table;
}

export function openXyz(file: TextFile): Promise<Table> {
  const first = file.head.trimStart().split(/\r\n|\r|\n/, 3)[2] ?? '';
  const plain = first.trim().split(/\s+/).length === 3 ? ['x', 'y', 'z'] : ['species', 'x', 'y', 'z'];
  return headedTable('XYZ', file.bytes, () => headingReader(plain));
}

function headingReader(plain: string[]): HeadingReader {
  let count = -1;
  return (words) => {
    if (count < 0) {
      if (words.count === 0) return 'idle';
      count = words.whole(0);
      if (words.count === 1 && count >= 0) return undefined;
      throw new InputError(
        `line ${words.line}: ${quoted(words.all())} is where the next frame's count should be: correct the count of the frame before`,
      );
    }
    const frame = frameOf(count, words.all(), words.line, plain);
    count = -1;
    return frame;
  };
}

const QUOTED = String.raw`"(?:\\.|[^"\\])*"`;
const VALUE = String.raw`${QUOTED}|'[^']*'|\{[^}]*\}|\[\s*\[.*?\]\s*\]|\[[^\]]*\]|\S+`;
/** A key with its value, or any other word. Matching the comment from its start keeps a key within quotes from counting. */
const ENTRY = new RegExp(String.raw`(${QUOTED}|[^\s="]+)\s*=(?:\s+(?![^\s="]+=))?(${VALUE})|${QUOTED}|\S+`, 'g');

/** The value of a key in the comment, without its quotes or brackets. */
function valueOf(comment: string, key: string): string | undefined {
  const entry = [...comment.matchAll(ENTRY)].find(
    ([, name = '']) => name.replaceAll('"', '').toLowerCase() === key.toLowerCase(),
  );
  return entry?.[2].replace(/["'{}[\],]/g, ' ').trim();
}

function frameOf(count: number, comment: string, line: number, plain: string[]): Frame {
  const properties = valueOf(comment, 'Properties');
  return { count, columns: properties ? columnsOf(properties, line) : plain, box: boxOf(comment, line) };
}

/** "species:S:1:pos:R:3" is a name, a type and a width for each property. */
function columnsOf(properties: string, line: number): string[] {
  const columns = Array.from(properties.matchAll(/([^:]+):[SRIL]:(\d{1,4})(?::|$)/gi)).flatMap(([, name, width]) => {
    if (/^pos(itions?)?$/i.test(name)) return ['x', 'y', 'z'].slice(0, Number(width));
    // The atomic number must not be taken for the height.
    const own = name === 'Z' ? 'atomic number' : name;
    return width === '1' ? [own] : Array.from({ length: Number(width) }, (_, i) => `${own}.${i + 1}`);
  });
  if (columns.includes('x') && columns.includes('y')) return columns;
  throw new InputError(`line ${line}: the Properties have no positions: add pos:R:3`);
}

/** With a Lattice, every side is periodic unless pbc says otherwise. */
function boxOf(comment: string, line: number): Box | null {
  const lattice = valueOf(comment, 'Lattice')?.split(/\s+/).map(Number);
  if (!lattice) return null;
  if (lattice.length !== 9 || !lattice.every(Number.isFinite))
    throw new InputError(`line ${line}: the Lattice must be nine numbers, three for each edge of the box`);
  const flags = (valueOf(comment, 'pbc') ?? 'T').split(/\s+/);
  return {
    edges: [0, 3, 6].map((first) => lattice.slice(first, first + 3)),
    periodic: [0, 1, 2].map((axis) => /^(t|true|1)$/i.test(flags[axis] ?? flags[0])),
    line,
  };
}
