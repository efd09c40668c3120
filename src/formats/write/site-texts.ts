/** Writes what a table says of a site again and again, such as its id, and encodes that only once. */
import type { Names } from './output.js';
import { TextBuffer } from './text-buffer.js';

/** Appends some text about a site. */
export type SiteText = (out: TextBuffer, site: number) => void;

/** For each byte: 2 if no format escapes it, 1 if that holds only after the start of a text, and otherwise 0. */
const PLAINNESS = Uint8Array.from({ length: 256 }, (_, byte) => {
  const sign = String.fromCharCode(byte);
  return /[\w.]/.test(sign) ? 2 : /[ :/-]/.test(sign) ? 1 : 0;
});

/** Writes ids in a format. Those that no format would change are copied as bytes, and never reach `escape`. */
export function idText(ids: Names, escape: (id: string) => string): SiteText {
  const { texts } = ids;
  if (ids.areRowNumbers) return (out, site) => void out.number(site + 1);
  if (!texts) return (out, site) => void out.text(escape(ids.at(site)));
  return (out, site) => {
    const { bytes } = texts;
    const start = out.length;
    const end = texts.ends.values[site];
    let at = texts.startOf(site);
    if (at < end && PLAINNESS[bytes[at]] === 2) {
      while (at < end && PLAINNESS[bytes[at]] > 0) out.byte(bytes[at++]);
      if (at === end) return;
    }
    out.length = start;
    out.text(escape(ids.at(site)));
  };
}

/** The same for a table of links, which names each site many times. A row number is written faster than it is looked up. */
export function linkIdText(ids: Names, escape: (id: string) => string): SiteText {
  const write = idText(ids, escape);
  return ids.areRowNumbers ? write : memoized(ids.size, write);
}

/** A cache that has grown to this many bytes is emptied. */
const CACHE_BYTES = 2 ** 27;

/** Calls `write` when a site is first asked for, and copies its bytes after that. */
export function memoized(size: number, write: SiteText): SiteText {
  const cache = new TextBuffer();
  // | start | length | of each site's text in the cache. The length is 0 until it is there.
  const spans = new Int32Array(2 * size);
  const enter = (site: number): void => {
    if (cache.length > CACHE_BYTES) {
      cache.length = 0;
      spans.fill(0);
    }
    spans[2 * site] = cache.length;
    write(cache, site);
    spans[2 * site + 1] = cache.length - spans[2 * site];
  };
  return (out, site) => {
    if (spans[2 * site + 1] === 0) enter(site);
    out.appendPart(cache, spans[2 * site], spans[2 * site + 1]);
  };
}
