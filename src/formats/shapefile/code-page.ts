/** Which encoding the texts of a .dbf are in. */
import { quoted } from '../../base/words.js';
import { encodingNamed } from '../bytes/encoding.js';
import type { FormatOptions } from '../options.js';

/** Code pages by language driver. 0x03 and 0x57 are left out: programs write them whatever the encoding is. */
const DRIVERS: Record<number, number> = {
  0x04: 10000,
  0x13: 932,
  0x26: 866,
  0x4d: 936,
  0x4e: 949,
  0x4f: 950,
  0x50: 874,
  0x58: 1252,
  0x59: 1252,
  0x65: 866,
  0x78: 950,
  0x79: 949,
  0x7a: 936,
  0x7b: 932,
  0x7c: 874,
  0x7d: 1255,
  0x7e: 1256,
  0xc8: 1250,
  0xc9: 1251,
  0xca: 1254,
  0xcb: 1253,
  0xcc: 1257,
};

/** By --encoding, else the .cpg, else the language driver; undefined if none of them says. */
export function codePageOf(options: FormatOptions, cpg: string, driver: number): string | undefined {
  if (options.encoding !== undefined) return encodingNamed(options.encoding);
  const label = cpg.replace(/^(?:ISO)?[ _-]?8859[ _-]?(\d+)$/i, 'iso-8859-$1').replace(/^OEM\s*/i, '');
  const stated = label || DRIVERS[driver]?.toString();
  try {
    return stated ? encodingNamed(stated) : undefined;
  } catch {
    options.onWarning?.(
      `the encoding ${quoted(cpg || `${stated}`)} is not known here, so texts are read as UTF-8 or Windows-1252: name another with --encoding`,
    );
    return undefined;
  }
}
