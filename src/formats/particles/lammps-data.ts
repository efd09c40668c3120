/** The data files of LAMMPS, as read_data takes them: a title, a header with the count and the box, and sections. */
import { InputError } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { plural, quoted } from '../../base/words.js';
import { Source } from '../bytes/source.js';
import type { TextFile } from '../format.js';
import type { Table } from '../table/table.js';
import { forEachLine, type Words } from '../text/lines.js';
import { lastLineEnd } from '../text/records.js';
import { type Box, decimalSum, tiltedEdges } from './box.js';
import { type Frames, type LineReader, particlesLeft, particleTable } from './frames.js';
import { LAMMPS_UNITS } from './lammps-dump.js';

/** The columns of each atom style. Three image flags may follow them, and in the style hybrid anything. */
const STYLES = new Map(
  Object.entries({
    'atomic hybrid': 'id type x y z',
    'angle bond molecular': 'id mol type x y z',
    charge: 'id type q x y z',
    full: 'id mol type q x y z',
    sphere: 'id type diameter density x y z',
    'bpm/sphere': 'id mol type diameter density x y z',
    dipole: 'id type q x y z mux muy muz',
    ellipsoid: 'id type flag density x y z',
    body: 'id type flag mass x y z',
    'line tri': 'id mol type flag density x y z',
    peri: 'id type volume density x y z',
    electron: 'id type q espin eradius x y z',
    'sph meso': 'id type rho esph cv x y z',
    spin: 'id type x y z spx spy spz sp',
  }).flatMap(([styles, columns]) => styles.split(' ').map((style) => [style, columns.split(' ')] as const)),
);

export function isLammpsData({ head }: TextFile): boolean {
  const hasBox = /^[ \t]*(\S+[ \t]+){2,3}(xlo[ \t]+xhi|avec)\s/m.test(head);
  return /^[ \t]*\d+[ \t]+atoms\s/m.test(head) && (hasBox || /^[ \t]*\d+[ \t]+atom types\s/m.test(head));
}

export async function openLammpsData({ bytes, head }: TextFile): Promise<Table> {
  const start = await readStart(bytes);
  const unit = LAMMPS_UNITS.get(/^.*\bunits = (\w+)/.exec(head)?.[1] ?? '');
  const layout = { columns: columnsOf(start), unit };
  return particleTable('LAMMPS data', bytes, layout, (frames) => atomReader(frames, start));
}

/** What a file says up to its first atoms. */
interface Start {
  /** The header's numbers, by the keywords that follow them. */
  header: Map<string, { numbers: number[]; line: number }>;
  /** The line that opens the section Atoms, and the style that its comment names. */
  line: number;
  style: string;
  atoms: string[][];
}

const SAMPLE_ATOMS = 100;
const HASH = 35;

/** Leaves a line's comment out of its words. */
function dropComment(words: Words): void {
  const { bytes, spans } = words;
  for (let i = 0; i < words.count; i++) {
    for (let at = spans[2 * i]; at < spans[2 * i + 1]; at++) {
      if (bytes[at] !== HASH) continue;
      spans[2 * i + 1] = at;
      words.count = at > spans[2 * i] ? i + 1 : i;
    }
  }
}

/** Peeks ever further, since any other sections may come before the atoms. */
async function readStart(text: Source): Promise<Start> {
  for (let size = 2 ** 16; ; size *= 4) {
    const head = await text.peek(size);
    const whole = head.length < size;
    const start: Start = { header: new Map(), line: 0, style: '', atoms: [] };
    const lines = whole ? head : head.subarray(0, lastLineEnd(head, size));
    await forEachLine(new Source([lines]), false, (words) => addToStart(start, words));
    if (start.atoms.length > 0) return start;
    if (whole || size >= limits.lineBytes)
      throw new InputError(
        'this LAMMPS data file has no section Atoms near its start, so it does not say where they are',
      );
  }
}

function addToStart(start: Start, words: Words): boolean {
  const [text, comment = ''] = words.all().split('#');
  const cells = text.trim().split(/\s+/);
  if (cells[0] === '' || (words.line === 1 && !/^\d+\s+atoms/.test(text))) return true;
  const keyword = cells.findIndex((cell) => /^[a-z]/i.test(cell));
  if (start.line > 0) return keyword !== 0 && start.atoms.push(cells) < SAMPLE_ATOMS;
  if (text.trim() === 'Atoms') {
    start.line = words.line;
    start.style = comment.trim().split(/\s|\/kk/)[0];
  } else if (keyword > 0) {
    const numbers = cells.slice(0, keyword).map((cell) => Number(cell.replace(/d/i, 'e')));
    start.header.set(cells.slice(keyword).join(' '), { numbers, line: words.line });
  }
  return true;
}

/**
 * The comment after "Atoms" is optional. Without it, the number of cells still shows where the coordinates are, as the
 * styles of one width agree on that. The columns before them are named only if the values leave no doubt.
 */
function columnsOf({ header, style, atoms, line }: Start): string[] {
  const width = atoms[0].length;
  const named = STYLES.get(style);
  if (named && (style === 'hybrid' || width === named.length || width === named.length + 3)) return named;
  const rows = atoms.filter((cells) => cells.length === width);
  const hasImages = width >= 8 && rows.every((cells) => cells.slice(-3).every((cell) => /^[+-]?\d+$/.test(cell)));
  const between = width - (hasImages ? 7 : 4);
  if (between < 1 || between > 3)
    throw new InputError(
      `line ${line}: the atoms have ${plural(width, 'cell')}, and ${style ? `${quoted(style)} is no known style with so many` : 'no style is named'}: name theirs, as in "Atoms # full"`,
    );
  const types = header.get('atom types')?.numbers[0] ?? Infinity;
  const isType = (cell: string): boolean => /^[a-z]/i.test(cell) || (/^[1-9]\d*$/.test(cell) && Number(cell) <= types);
  const [second, third] = [1, 2].map((column) => rows.every((cells) => isType(cells[column])));
  const hasCharges = between === 3 && rows.some((cells) => Number(cells[3]) <= 0);
  const isMolecular = between > 1 && third && (!second || hasCharges);
  const names = isMolecular ? ['mol', 'type', 'q'] : [between === 1 || !third ? 'type' : '', '', ''];
  return ['id', ...names.slice(0, between), 'x', 'y', 'z'];
}

/** A data file does not say which sides are periodic. All that it gives are taken to be, as LAMMPS does by default. */
function boxOf({ header }: Start): Box {
  const numbersOf = (keyword: string, count: number): number[] | undefined => {
    const entry = header.get(keyword);
    if (entry && (entry.numbers.length !== count || !entry.numbers.every(Number.isFinite)))
      throw new InputError(`line ${entry.line}: "${keyword}" must follow ${count} numbers`);
    return entry?.numbers;
  };
  const sides = ['xlo xhi', 'ylo yhi', 'zlo zhi'].map((keyword) => {
    const bounds = numbersOf(keyword, 2);
    if (bounds && bounds[1] <= bounds[0])
      throw new InputError(`line ${header.get(keyword)?.line}: the box's high bound must be above its low one`);
    return bounds ? decimalSum(bounds[1], -bounds[0]) : 0;
  });
  const edges = tiltedEdges(sides, numbersOf('xy xz yz', 3) ?? [0, 0, 0]).map(
    (edge, axis) => numbersOf(`${'abc'[axis]}vec`, 3) ?? edge,
  );
  const line = (header.get('xy xz yz') ?? header.get('avec') ?? header.get('xlo xhi'))?.line ?? 1;
  return { edges, periodic: edges.map((edge) => edge.some(Boolean)), line };
}

function atomReader(frames: Frames, start: Start): LineReader {
  const box = boxOf(start);
  const count = start.header.get('atoms')?.numbers[0] ?? 0;
  const width = start.atoms[0].length;
  let left = count;
  frames.begin();
  return {
    take(words) {
      dropComment(words);
      if (words.line <= start.line || words.count === 0) return true;
      // The name of the next section starts with a letter.
      if (words.lead >= 'A') return false;
      if (left-- === 0)
        throw new InputError(
          `line ${words.line}: there are more than the header's ${plural(count, 'atom')}: correct it`,
        );
      if (words.count === width) frames.add(words);
      else
        frames.collector.reject(
          `line ${words.line} has ${plural(words.count, 'cell')} where the first atom has ${width}: correct it`,
        );
      return true;
    },
    finish() {
      if (left > 0)
        throw new InputError(
          `the section Atoms is cut off: it lacks ${particlesLeft(left, count)}. Complete it, or correct the header's count`,
        );
      frames.end(box);
    },
  };
}
