/**
 * Detects a text file's encoding. Readers parse bytes in UTF-8 or Windows-1252, which agree on every ASCII delimiter;
 * any other encoding is transcoded to UTF-8 first. Code pages are decoded by iconv-lite, which loads only when one is named.
 */
import { InputError, OptionError } from '../../base/errors.js';
import { decode, encode } from '../../base/texts.js';
import { quoted } from '../../base/words.js';
import { Source, startsWith } from './source.js';

/** What `asText` reports for a text that is not in UTF-8 and names no other encoding. Its bytes are left as they are. */
export const ASSUMED_ENCODING = 'Windows-1252';

/** Decodes a stream of bytes, a chunk at a time. After `end` it can start on another. */
export interface Decoder {
  write(bytes: Uint8Array): string;
  end(): string | undefined;
}

export interface Encoding {
  name: string;
  decoder: Decoder;
}

/**
 * Text without its byte-order mark, and in UTF-8 if a mark, --encoding or an XML declaration names its encoding; the
 * first of those counts. `encoding` is '' for plain UTF-8.
 */
export async function asText(source: Source, asked?: string): Promise<{ text: Source; encoding: string }> {
  const head = await source.peek(4096);
  const named = asked === undefined ? await declaredEncoding(head) : await askedEncoding(asked);
  // A byte-order mark overrules --encoding.
  if (named && named.name !== 'utf-8' && !startsWith(head, [0xef, 0xbb, 0xbf]) && !utf16Order(head))
    return { text: new Source(transcode(source, named.decoder)), encoding: named.name };
  if (startsWith(head, [0xff, 0xfe, 0, 0]) || startsWith(head, [0, 0, 0xfe, 0xff])) {
    throw new InputError('the file is in UTF-32: save it as UTF-8');
  }
  const wide = utf16Order(head);
  if (wide) return { text: new Source(transcode(source, builtInDecoder(wide))), encoding: 'UTF-16' };
  if (head.includes(0) && isBinary(head)) {
    throw new InputError(
      'the file holds NUL bytes, so it is not text, nor a binary format that diskgraph reads (xlsx, Parquet, Shapefile, GeoPackage, zip, gzip): save it as CSV',
    );
  }
  let marks = 0;
  while (startsWith(head.subarray(marks), [0xef, 0xbb, 0xbf])) marks += 3;
  source.skip(marks);
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(head, { stream: true });
    return { text: source, encoding: '' };
  } catch {
    return { text: source, encoding: ASSUMED_ENCODING };
  }
}

/** The code pages that iconv-lite knows only by name. */
const CODE_PAGES: Partial<Record<string, string>> = {
  cp10000: 'macintosh',
  cp10006: 'macgreek',
  cp10007: 'maccyrillic',
  cp10029: 'maccenteuro',
  cp65001: 'utf-8',
};

/** The encoding that has this label or number of a code page, if there is one. */
export async function findEncoding(label: string): Promise<Encoding | undefined> {
  const tidied = label
    .trim()
    .toLowerCase()
    .replace(/^(?:cp|ms|ansi|windows|oem|dos)?[ _-]?(\d{3,5})$/, 'cp$1')
    .replace(/^(latin|utf)[_-](\d)(?:[_-]sig)?$/, '$1$2');
  // The standard name comes first, because files that claim Latin-1 or ASCII are in Windows-1252 as a rule.
  const known = (/^cp\d/.test(tidied) && CODE_PAGES[tidied]) || tidied;
  const standard = standardName(known) ?? standardName(known.replaceAll('_', '-'));
  const name = standard ?? known;
  if (!standard?.startsWith('utf') && !/^(hex|base64)$/.test(name)) {
    const { default: iconv } = await import('iconv-lite');
    if (iconv.encodingExists(name)) return { name, decoder: iconv.getDecoder(name) };
  }
  return standard === undefined ? undefined : { name, decoder: builtInDecoder(standard) };
}

/** The encoding that --encoding names. */
export async function askedEncoding(label: string): Promise<Encoding> {
  const encoding = await findEncoding(label);
  if (encoding) return encoding;
  throw new OptionError(
    `--encoding: ${quoted(label)} is not an encoding that is known here: use one such as windows-1250, windows-1251, cp850, macintosh, shift_jis or gbk`,
  );
}

/** A declaration of Unicode is ignored: programs write one whatever the encoding is, and the bytes show the truth. */
async function declaredEncoding(head: Uint8Array): Promise<Encoding | undefined> {
  const label = /^\s*<\?xml[^>]*encoding\s*=\s*["']([^"'>]+)/.exec(decode(head.subarray(0, 256)))?.[1];
  if (label === undefined || /^(utf|unicode)/i.test(label)) return undefined;
  const encoding = await findEncoding(label);
  if (encoding) return encoding;
  throw new InputError(
    `the file declares the unknown encoding ${quoted(label)}: name its true one, as in --encoding windows-1252`,
  );
}

/** The name that the WHATWG Encoding Standard has for a label. */
function standardName(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

function builtInDecoder(name: string): Decoder {
  const decoder = new TextDecoder(name);
  return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
}

/** The characters of Windows-1252's bytes 0x80 to 0x9f. Its others are their own code points. */
const WINDOWS_SIGNS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** The bytes that Windows-1252 reads as this text, if there are such. */
export function encodeWindows1252(text: string): Uint8Array | undefined {
  const codes = Array.from(text, (sign) =>
    WINDOWS_SIGNS.includes(sign) ? 0x80 + WINDOWS_SIGNS.indexOf(sign) : sign.charCodeAt(0),
  );
  return codes.every((code) => code < 256) ? Uint8Array.from(codes) : undefined;
}

function utf16Order(head: Uint8Array): string | null {
  if (startsWith(head, [0xff, 0xfe])) return 'utf-16le';
  if (startsWith(head, [0xfe, 0xff])) return 'utf-16be';
  if (!head.includes(0)) return null;
  const zeros = [0, 0];
  head.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  if (zeros[1] > head.length / 4 && zeros[0] < head.length / 16) return 'utf-16le';
  return zeros[0] > head.length / 4 && zeros[1] < head.length / 16 ? 'utf-16be' : null;
}

/** Text may have stray NULs, alone or as padding, but it has lines, and hardly any other control characters. */
function isBinary(head: Uint8Array): boolean {
  const runs = head.filter((byte, i) => byte === 0 && head[i - 1] !== 0).length;
  const controls = head.filter((byte) => byte > 0 && byte < 32 && (byte < 9 || byte > 13)).length;
  return runs > 1 + head.length / 6 || controls > head.length / 200 || !(head.includes(10) || head.includes(13));
}

async function* transcode(source: Source, decoder: Decoder): AsyncGenerator<Uint8Array, void> {
  for await (const chunk of source) yield encode(decoder.write(chunk));
  yield encode(decoder.end() ?? '');
}
