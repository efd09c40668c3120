/** Protein Data Bank files: records of fixed columns, in ångströms. Each model is a frame. */
import { InputError } from '../../base/errors.js';
import { decode } from '../../base/texts.js';
import { asFlagValue } from '../../base/words.js';
import type { TextFile } from '../format.js';
import type { Table } from '../table/table.js';
import type { Words } from '../text/lines.js';
import { SPACE } from '../text/records.js';
import { type Box, tiltedEdges } from './box.js';
import { type Frames, type LineReader, particleTable } from './frames.js';

/** The first and last column of each field of an atom, counted from 1 as in the specification. */
const FIELDS = {
  x: [31, 38],
  y: [39, 46],
  z: [47, 54],
  altloc: [17, 17],
  record: [1, 6],
  id: [7, 11],
  name: [13, 16],
  // Simulation programs also use the blank column after a residue's name.
  resname: [18, 21],
  chain: [22, 22],
  resid: [23, 26],
  icode: [27, 27],
  occupancy: [55, 60],
  bfactor: [61, 66],
  segid: [73, 76],
  element: [77, 78],
  charge: [79, 80],
};
const BOUNDS = Object.values(FIELDS).flatMap(([first, last]) => [first - 1, last]);
const ALTLOC = 3;

const FIRST_RECORD = /^\s*(HEADER|TITLE|COMPND|AUTHOR|REMARK|EXPDTA|SEQRES|CRYST1|MODEL|ATOM|HETATM)[\s\d]/;
const ATOM = /^(ATOM [ \d]|HETATM)[^,;\t\r\n]{6}[^\t\r\n]{18}([ \d-]{4}\.\d{3}){3}/m;

/** An entry of the archive has more remarks before its first atom than the head holds. */
export function isPdb({ head, extension }: TextFile): boolean {
  if (extension === 'pqr') return false;
  if (ATOM.test(head)) return FIRST_RECORD.test(head) || /^(pdb\d*|ent)$/.test(extension);
  const lines = head
    .trim()
    .split(/[\r\n]+/)
    .slice(0, -1);
  const isRecord = (line: string): boolean => /^(?!ATOM|HETATM)[A-Z][A-Z\d ]{2}/.test(line);
  return FIRST_RECORD.test(head) && lines.length >= 100 && lines.every(isRecord) && /^(REMARK|COMPND) /m.test(head);
}

export function openPdb({ bytes }: TextFile): Table {
  const layout = { columns: Object.keys(FIELDS), unit: 'angstrom' as const };
  return particleTable('PDB', bytes, layout, (frames) => new PdbReader(frames));
}

class PdbReader implements LineReader {
  private inFrame = false;
  /** The latest cell. It holds for all models until the next. */
  private box: Box | null = null;
  /** Whether the file is an experiment's result, whose cell is that of a crystal or a map and no simulation's box. */
  private isExperiment = false;
  private readonly locations = new Set<string>();

  constructor(private readonly frames: Frames) {}

  take(words: Words): boolean {
    if (words.startsWith('ATOM') || words.startsWith('HETATM')) {
      if (!this.inFrame && !this.frames.begin()) return false;
      this.inFrame = true;
      this.takeAtom(words);
    } else if (words.startsWith('MODEL') || /^END(MDL)?$/.test(words.lead === 'E' ? words.text(0) : ''))
      this.endFrame();
    else if (words.startsWith('EXPDTA')) this.isExperiment = true;
    else if (words.startsWith('CRYST1') && !this.isExperiment) this.box = boxOf(words);
    return true;
  }

  finish(): void {
    this.endFrame();
    const [, ...others] = [...this.locations].sort();
    if (others.length === 0) return;
    const conditions = others.map((letter) => `--where ${asFlagValue(`altloc!=${letter}`)}`).join(' ');
    this.frames.collector.warn(
      'altloc',
      `some atoms have alternate locations, and each is read as a site: to keep only the first, pass ${conditions}`,
    );
  }

  private endFrame(): void {
    if (this.inFrame) this.frames.end(this.box);
    this.inFrame = false;
  }

  private takeAtom(words: Words): void {
    words.cutColumns(BOUNDS);
    const { spans } = words;
    if (!isAligned(words)) {
      this.frames.collector.reject(`line ${words.line} does not have x, y and z in columns 31 to 54: align it`);
    } else if (this.frames.add(words) && spans[2 * ALTLOC] < spans[2 * ALTLOC + 1])
      this.locations.add(words.text(ALTLOC));
  }
}

/** A line that is shifted or cut off has a space within a coordinate, or ends before z does. */
function isAligned({ bytes, spans, start, end }: Words): boolean {
  for (let i = 0; i < 6; i += 2) for (let at = spans[i]; at < spans[i + 1]; at++) if (bytes[at] === SPACE) return false;
  return end - start >= FIELDS.z[1];
}

/**
 * The cell is a periodic box only in the space group P 1: in any other, the atoms are just a part of its contents. A
 * cube of side 1 or 0 stands for no cell.
 */
function boxOf({ bytes, start, end, line }: Words): Box | null {
  const record = decode(bytes.subarray(start, end));
  const edges = [6, 15, 24, 33, 40, 47, 54];
  const fixed = edges.slice(1).map((to, i) => Number(record.slice(edges[i], to).trim() || NaN));
  if (!fixed.every(Number.isFinite))
    throw new InputError(`line ${line}: CRYST1 must have three lengths and three angles in columns 7 to 54: align it`);
  const [a, b, c, ...angles] = fixed;
  if (!/^(P ?1)?$/.test(record.slice(55, 66).trim()) || Math.max(a, b, c) <= 1) return null;
  // Rounding makes the cosines of 60, 90 and 120 degrees exact.
  const [alpha, beta, gamma] = angles.map((angle) => Number(Math.cos((angle * Math.PI) / 180).toFixed(15)));
  const sine = Math.sqrt(1 - gamma ** 2);
  const lean = (alpha - beta * gamma) / sine;
  // The squared volume of a cell with these angles and edges of 1. For a flat cell, only rounding error is left of it.
  const squared = 1 - alpha ** 2 - beta ** 2 - gamma ** 2 + 2 * alpha * beta * gamma;
  if (squared < 1e-13 || Math.min(a, b, c) < 0)
    throw new InputError(
      `line ${line}: no cell with a volume has the lengths and angles of this CRYST1: correct or remove it`,
    );
  const sides = [a, b * sine, c * (Math.sqrt(squared) / sine)];
  return { edges: tiltedEdges(sides, [b * gamma, c * beta, c * lean]), periodic: [a > 0, b > 0, c > 0], line };
}
