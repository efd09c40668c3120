/** XML as a stream of small trees. No entity is ever expanded, nor any address fetched. */
import { SaxesParser } from 'saxes';
import { InputError } from '../../base/errors.js';
import { isUtf8 } from '../../base/texts.js';
import { printable } from '../../base/words.js';
import type { TextFile } from '../format.js';
import { localName, xmlEncodingOf } from './decoding.js';

export interface Element {
  /** Without its prefix. */
  name: string;
  attributes: Partial<Record<string, string>>;
  text: string;
  children: Element[];
  parent: Element | undefined;
}

/** The elements with these names, from the start of the file. Each one's ancestors keep only their `name` children. */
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
