/** Which encoding the texts of a .dbf are in. */
import { quoted } from '../../base/words.js';
import { askedEncoding, type Encoding, findEncoding } from '../bytes/encoding.js';
import type { FormatOptions } from '../options.js';

/** Where the header of a .dbf has its language driver. */
const DRIVER_AT = 29;

/**
 * The language drivers of each code page, after GDAL. 0x03 and 0x57 are left out: programs write them whatever
 * the encoding is.
 */
const DRIVERS: Record<number, number[]> = {
  437: [0x01, 0x0b, 0x0d, 0x0f, 0x11, 0x15, 0x18, 0x19, 0x1b],
  620: [0x69],
  737: [0x6a, 0x86],
  850: [0x02, 0x0a, 0x0e, 0x10, 0x12, 0x14, 0x16, 0x1a, 0x1d, 0x25, 0x37],
  852: [0x1f, 0x22, 0x23, 0x40, 0x64, 0x87],
  857: [0x6b, 0x88],
  860: [0x24],
  861: [0x67],
  863: [0x1c, 0x6c],
  865: [0x08, 0x17, 0x66],
  866: [0x26, 0x65],
  874: [0x50, 0x7c],
  895: [0x68],
  932: [0x13, 0x7b],
  936: [0x4d, 0x7a],
  949: [0x4e, 0x79],
  950: [0x4f, 0x78],
  1250: [0xc8],
  1251: [0xc9],
  1252: [0x58, 0x59],
  1253: [0xcb],
  1254: [0xca],
  1255: [0x7d],
  1256: [0x7e],
  1257: [0xcc],
  10000: [0x04],
  10007: [0x96],
  10029: [0x97],
};

/** By --encoding, else the .cpg, else the language driver; undefined if none of them says. */
export async function codePageOf(dbf: Uint8Array, cpg: string, options: FormatOptions): Promise<Encoding | undefined> {
  if (options.encoding !== undefined) return askedEncoding(options.encoding);
  const stated = cpg || Object.entries(DRIVERS).find(([, drivers]) => drivers.includes(dbf[DRIVER_AT]))?.[0];
  if (!stated) return undefined;
  const encoding = await findEncoding(stated.replace(/^(?:ISO)?[ _-]?8859[ _-]?(\d+)$/i, 'iso-8859-$1'));
  if (!encoding)
    options.onWarning?.(
      `the encoding ${quoted(stated)} is not known here, so texts are read as UTF-8 or Windows-1252: name another with --encoding`,
    );
  return encoding;
}
