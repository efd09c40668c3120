/** What the readers of GraphML, KML and GPX share: the encoding of a file, and the names of its elements. */
import { InputError } from '../../base/errors.js';
import { printable } from '../../base/words.js';
import type { TextFile } from '../format.js';

export interface XmlEncoding {
  /** A label for `TextDecoder`. */
  label: string;
  /** Whether it is Windows-1252 for want of any true word on it. */
  guessed: boolean;
}

/** A flag comes before the file's declaration. UTF-16, and an encoding that a flag names, are in UTF-8 by now. */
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
