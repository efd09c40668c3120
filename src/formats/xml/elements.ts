/**
 * What the XML readers share: decoding the text, streaming chosen elements as small trees, and turning features
 * into a table. It never expands a custom entity or fetches a URL.
 */
import { SaxesParser } from 'saxes';
import { InputError } from '../../base/errors.js';
import { decode, isUtf8 } from '../../base/texts.js';
import { printable } from '../../base/words.js';
import type { Source } from '../bytes/source.js';
import { featureTable, geometryName, rowOrFault } from '../gis/features.js';
import type { RawGeometry } from '../gis/geometries.js';
import type { FormatOptions } from '../options.js';
import type { Table } from '../table/table.js';

export interface Element {
  /** Without its prefix. */
  name: string;
  attributes: Partial<Record<string, string>>;
  text: string;
  children: Element[];
  parent: Element | undefined;
}

/**
 * Streams the elements with these names, from the start of the file. Their ancestors keep only their <name> children.
 */
export type Elements = (names: readonly string[]) => Generator<Element, void>;

export interface XmlDocument {
  elements: Elements;
  /** Whether some of its texts are not in UTF-8, and are read as Windows-1252. */
  legacy: boolean;
}

const SLICE = 2 ** 16;
const MOST_NESTED = 200;
const TAG_START = 0x3c;
/** These hold text, which includes that of any HTML in them that was not escaped. */
const TEXT_ELEMENTS = new Set(['name', 'description', 'value', 'SimpleData']);

export function childrenOf(element: Element | undefined, name: string): Element[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}

export function textIn(element: Element, name: string): string | undefined {
  return element.children.find((child) => child.name === name)?.text.trim();
}

/** The elements within this one that hold only text, or else itself. */
export function leavesOf({ name, text, children }: Element): Field[] {
  return children.length === 0 || TEXT_ELEMENTS.has(name) ? [[name, text.trim()]] : children.flatMap(leavesOf);
}

export function coordinate(text: string | undefined): number {
  const value = text?.trim() ? Number(text) : NaN;
  if (!Number.isFinite(value))
    throw new InputError(`its coordinate "${printable(text ?? '')}" is not a number: correct it`);
  return value;
}

/** The text in pieces that end before a tag. As with the cells of a CSV, each text between tags is decoded by itself. */
function* piecesOf(bytes: Uint8Array, size: number): Generator<Uint8Array, void> {
  for (let at = 0, end; at < bytes.length; at = end) {
    end = bytes.indexOf(TAG_START, at + size);
    yield bytes.subarray(at, end < 0 ? (end = bytes.length) : end);
  }
}

function decodePiece(piece: Uint8Array, legacy: boolean): string {
  return legacy && !isUtf8(piece) ? Array.from(piecesOf(piece, 1), decode).join('') : decode(piece);
}

/** @param text - As `asText` gives it. */
export async function readXml(text: Source, format: string): Promise<XmlDocument> {
  const all = await text.whole();
  const bytes = all.subarray(Math.max(0, all.indexOf(TAG_START)));
  const legacy = !isUtf8(bytes);
  const elements: Elements = function* (names) {
    const parser = new SaxesParser();
    const ready: Element[] = [];
    let open: Element | undefined;
    /** The depth of the open element, and that of the one whose whole tree is being kept. */
    let [depth, keptFrom] = [0, Infinity];
    /** The outermost open element of `TEXT_ELEMENTS`. */
    let holder: Element | undefined;
    const addText = (text: string): void => {
      if (open && depth >= keptFrom) open.text += text;
      if (holder && holder !== open) holder.text += text;
    };
    parser.on('error', ({ message }) => {
      throw new InputError(
        `the ${format} is malformed or cut off (at ${printable(message, 100)}): correct it, or save it again`,
      );
    });
    parser.on('text', addText);
    parser.on('cdata', addText);
    parser.on('opentag', (tag) => {
      const name = localName(tag.name);
      open = { name, attributes: tag.attributes, text: '', children: [], parent: open };
      if (++depth > MOST_NESTED) parser.fail('elements are nested too deeply');
      if (depth > keptFrom || name === 'name') open.parent?.children.push(open);
      if (depth < keptFrom && (name === 'name' || names.includes(name))) keptFrom = depth;
      if (depth >= keptFrom && TEXT_ELEMENTS.has(name)) holder ??= open;
    });
    parser.on('closetag', () => {
      if (depth-- === keptFrom) {
        keptFrom = Infinity;
        if (open && names.includes(open.name)) ready.push(open);
      }
      if (holder === open) holder = undefined;
      open = open?.parent;
    });
    for (const piece of piecesOf(bytes, SLICE)) {
      parser.write(decodePiece(piece, legacy));
      yield* ready.splice(0);
    }
    parser.close();
  };
  return { elements, legacy };
}

/** A name without its namespace's prefix. */
export function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

export type Field = [name: string, value: string];

export interface XmlFeature {
  /** The fields that the format defines. */
  own: Field[];
  /** The fields that the file's author added. Their names may be any, and may repeat. */
  added: Field[];
  geometry: () => RawGeometry | null;
}

const MOST_COLUMNS = 1000;

interface Column {
  name: string;
  /** Of the columns with one name, that of the lowest rank keeps it: 0 for an own field, and k for the kth added one. */
  rank: number;
}

/** A feature's fields, by keys that tell those of one name apart. */
function cellsOf({ own, added }: XmlFeature): Map<string, Column & { value: string }> {
  const cells = new Map<string, Column & { value: string }>();
  for (const [name, value] of own) cells.set(`0 ${name}`, { name, rank: 0, value });
  const counts = new Map<string, number>();
  for (const [name, value] of added) {
    const rank = (counts.get(name) ?? 0) + 1;
    counts.set(name, rank);
    cells.set(`${rank} ${name}`, { name, rank, value });
  }
  return cells;
}

/** A name that is taken gets the first of the endings _1, _2 and so on that is free. */
function distinctNames(columns: Column[]): string[] {
  const given = new Set(columns.map(({ name }) => name));
  const taken = new Set<string>();
  const names = new Map<Column, string>();
  for (const column of columns.toSorted((a, b) => a.rank - b.rank)) {
    let { name } = column;
    for (let k = 1; taken.has(name) || (k > 1 && given.has(name)); k++) name = `${column.name}_${k}`;
    taken.add(name);
    names.set(column, name);
  }
  return columns.map((column) => names.get(column) as string);
}

/** Makes a table of features that each name their own fields. A first pass finds the columns. */
export function xmlTable(
  about: Pick<Table, 'format' | 'layer' | 'legacy'>,
  options: FormatOptions,
  features: () => Iterable<XmlFeature>,
): Table {
  const columns = new Map<string, Column>();
  let overflows = false;
  for (const feature of features()) {
    for (const [key, cell] of cellsOf(feature)) {
      if (columns.has(key)) continue;
      if (columns.size < MOST_COLUMNS || cell.rank === 0) columns.set(key, cell);
      else overflows = true;
    }
  }
  if (overflows)
    options.onWarning?.(
      `the ${about.format} has too many different fields, so only the first ${MOST_COLUMNS} are columns: save only those that you need`,
    );
  const keys = [...columns.keys()];
  const names = distinctNames([...columns.values()]);
  const header = [geometryName(names), ...names];
  return featureTable({ ...about, header, typed: false, geometry: { column: 0, geo: true } }, function* () {
    for (const feature of features()) {
      const cells = cellsOf(feature);
      yield rowOrFault(() => [feature.geometry(), ...keys.map((key) => cells.get(key)?.value ?? '')]);
    }
  });
}
