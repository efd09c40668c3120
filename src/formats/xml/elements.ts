/**
 * What the XML readers share: detecting the encoding, streaming chosen elements as small trees, and turning features
 * into a table. It never expands a custom entity or fetches a URL.
 */
import { SaxesParser } from 'saxes';
import { InputError } from '../../base/errors.js';
import { isUtf8 } from '../../base/texts.js';
import { printable } from '../../base/words.js';
import type { TextFile } from '../format.js';
import { featureTable, geometryName, rowOrFault } from '../gis/features.js';
import type { RawGeometry } from '../gis/geometries.js';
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

const SLICE = 2 ** 16;
const MOST_NESTED = 200;

export function childrenOf(element: Element | undefined, name: string): Element[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}

export function textIn(element: Element, name: string): string | undefined {
  return element.children.find((child) => child.name === name)?.text.trim();
}

export function coordinate(text: string | undefined): number {
  const value = text?.trim() ? Number(text) : NaN;
  if (!Number.isFinite(value))
    throw new InputError(`its coordinate "${printable(text ?? '')}" is not a number: correct it`);
  return value;
}

export async function elementsOf(file: TextFile, format: string): Promise<Elements> {
  const all = await file.bytes.whole();
  const bytes = all.subarray(Math.max(0, all.indexOf(0x3c)));
  const { label } = xmlEncodingOf(file);
  // Only the start of the file was looked at to tell its encoding.
  if (label === 'utf-8' && !isUtf8(bytes))
    file.options.onWarning?.(
      `some texts of the ${format} are not in UTF-8, and are garbled: name their encoding, as in --encoding windows-1252`,
    );
  return function* (names) {
    const decoder = new TextDecoder(label);
    const parser = new SaxesParser();
    const ready: Element[] = [];
    let open: Element | undefined;
    /** The depth of the open element, and that of the one whose whole tree is being kept. */
    let [depth, keptFrom] = [0, Infinity];
    const addText = (text: string): void => {
      if (open && depth >= keptFrom) open.text += text;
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
    });
    parser.on('closetag', () => {
      if (depth-- === keptFrom) {
        keptFrom = Infinity;
        if (open && names.includes(open.name)) ready.push(open);
      }
      open = open?.parent;
    });
    for (let at = 0; at < bytes.length; at += SLICE) {
      parser.write(decoder.decode(bytes.subarray(at, at + SLICE), { stream: true }));
      yield* ready.splice(0);
    }
    parser.close();
  };
}

export interface XmlEncoding {
  /** A label for `TextDecoder`. */
  label: string;
  /** Whether it is Windows-1252 only because the file is not valid UTF-8 and names no other encoding. */
  guessed: boolean;
}

/**
 * --encoding overrules the XML declaration. With that flag, or for UTF-16, the text has already been transcoded to
 * UTF-8.
 */
export function xmlEncodingOf({ head, encoding, options }: TextFile): XmlEncoding {
  if (options.encoding !== undefined || encoding === 'UTF-16') return { label: 'utf-8', guessed: false };
  const declared = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(head)?.[1] ?? 'utf-8';
  if (/^utf/i.test(declared)) return { label: encoding || 'utf-8', guessed: encoding !== '' };
  try {
    return { label: new TextDecoder(declared).encoding, guessed: false };
  } catch {
    throw new InputError(`the file declares the unknown encoding ${printable(declared)}: save it as UTF-8`);
  }
}

/** A name without its namespace's prefix. */
export function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

export interface XmlFeature {
  fields: Map<string, string>;
  geometry: () => RawGeometry | null;
}

const MOST_COLUMNS = 1000;

/** Makes a table of features that each name their own fields. A first pass finds the columns. */
export function xmlTable(format: string, layer: string | undefined, features: () => Iterable<XmlFeature>): Table {
  const found = new Set<string>();
  for (const { fields } of features()) for (const name of fields.keys()) if (found.size < MOST_COLUMNS) found.add(name);
  const names = [...found];
  const header = [geometryName(names), ...names];
  return featureTable({ format, layer, header, typed: false, geometry: { column: 0, geo: true } }, function* () {
    for (const { fields, geometry } of features())
      yield rowOrFault(() => [geometry(), ...names.map((name) => fields.get(name) ?? '')]);
  });
}
