/**
 * Detects a text file's encoding. Readers parse bytes in UTF-8 or Windows-1252, which agree on every ASCII delimiter;
 * any other encoding is transcoded to UTF-8 first.
 */
import { InputError, OptionError } from '../../base/errors.js';
import { encode } from '../../base/texts.js';
import { quoted } from '../../base/words.js';
import { Source, startsWith } from './source.js';

/** Text without its byte-order mark and, if it was UTF-16, in UTF-8. `encoding` is '' for plain UTF-8. */
export async function asText(source: Source, asked?: string): Promise<{ text: Source; encoding: string }> {
  const head = await source.peek(4096);
  const named = asked === undefined ? undefined : encodingNamed(asked);
  // A byte-order mark overrules --encoding.
  if (named && named !== 'utf-8' && !startsWith(head, [0xef, 0xbb, 0xbf]) && !utf16Order(head))
    return { text: new Source(transcode(source, named)), encoding: named };
  if (startsWith(head, [0xff, 0xfe, 0, 0]) || startsWith(head, [0, 0, 0xfe, 0xff])) {
    throw new InputError('the file is in UTF-32: save it as UTF-8');
  }
  const wide = utf16Order(head);
  if (wide) return { text: new Source(transcode(source, wide)), encoding: 'UTF-16' };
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
    return { text: source, encoding: 'Windows-1252' };
  }
}

const CODE_PAGES: Record<string, string> = {
  866: 'ibm866',
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
  10000: 'macintosh',
  65001: 'utf-8',
};

/** The WHATWG name of an encoding, given one of its labels or the number of its Windows code page. */
export function encodingNamed(label: string): string {
  const page = /^(?:cp|ms|ansi|windows)?[ _-]?(\d{3,5})$/i.exec(label.trim())?.[1];
  const tidied = label.replace(/^latin[_-]/i, 'latin').replace(/^mac[_-]?roman$/i, 'macintosh');
  for (const name of [page ? (CODE_PAGES[page] ?? `windows-${page}`) : tidied, tidied.replaceAll('_', '-')]) {
    try {
      return new TextDecoder(name).encoding;
    } catch {
      continue;
    }
  }
  throw new OptionError(
    `--encoding: ${quoted(label)} is not an encoding that is known here: use one such as windows-1250, windows-1251, macintosh, shift_jis or gbk`,
  );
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

async function* transcode(source: Source, encoding: string): AsyncGenerator<Uint8Array, void> {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of source) yield encode(decoder.decode(chunk, { stream: true }));
  yield encode(decoder.decode());
}
