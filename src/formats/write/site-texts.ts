/** Writes what a table says of a site again and again, such as its id, and encodes that only once. */
import type { TextList } from '../../base/texts.js';
import { TextBuffer } from './text-buffer.js';

/** Each site's id. */
export interface Names {
  readonly size: number;
  at(site: number): string;
  /** Whether the ids are 1, 2, 3 and so on. */
  readonly areRowNumbers?: boolean;
  /** The ids as bytes, if they are stored so. */
  readonly texts?: TextList | null;
}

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

/** Text about the ends of links. */
export interface EndText {
  write: SiteText;
  /** Says which sites will be written next, so that their texts can be brought into the processor's cache. */
  prefetch?: (sites: Int32Array, from: number, to: number) => void;
}

/** Ids for a table of links, which names each site many times. A row number is written faster than it is looked up. */
export function linkIdText(ids: Names, escape: (id: string) => string): EndText {
  const write = idText(ids, escape);
  return ids.areRowNumbers ? { write } : new SiteTextCache(ids.size, write);
}

/** Once a cache has this many bytes, the texts that it lacks are encoded at each use. */
const CACHE_BYTES = 2 ** 28;

/** Sites enter a cache in blocks of 2 to this power, so that what they are encoded from is read in order. */
const BLOCK_BITS = 6;

/** Encodes a site's text when its block is first asked for, and copies the bytes after that. */
export class SiteTextCache implements EndText {
  private readonly texts = new TextBuffer();
  /** Where each site's text starts. Each block has one more entry, for its end, which is 0 until the block has entered. */
  private readonly offsets: Int32Array;
  /** The sum of the bytes that were prefetched, without which the compiler could skip reading them. */
  checksum = 0;

  constructor(
    private readonly size: number,
    private readonly encode: SiteText,
  ) {
    this.offsets = new Int32Array(size + (size >> BLOCK_BITS) + 1);
  }

  write(out: TextBuffer, site: number): void {
    const { offsets } = this;
    const entry = site + (site >> BLOCK_BITS);
    if (offsets[entry + 1] === 0) {
      if (this.texts.length > CACHE_BYTES) return this.encode(out, site);
      this.enter(site >> BLOCK_BITS);
    }
    out.appendPart(this.texts, offsets[entry], offsets[entry + 1] - offsets[entry]);
  }

  /** In a loop as short as this one, the processor waits for many cache misses at once. */
  prefetch(sites: Int32Array, from: number, to: number): void {
    const { offsets, texts } = this;
    let sum = 0;
    for (let i = from; i < to; i++) sum += texts.byteAt(offsets[sites[i] + (sites[i] >> BLOCK_BITS)]);
    this.checksum = sum;
  }

  private enter(block: number): void {
    const { offsets, texts } = this;
    // A byte of padding keeps every end above 0, even that of an empty text.
    offsets[(block << BLOCK_BITS) + block] = texts.byte(0).length;
    const end = Math.min(this.size, (block + 1) << BLOCK_BITS);
    for (let site = block << BLOCK_BITS; site < end; site++) {
      this.encode(texts, site);
      offsets[site + block + 1] = texts.length;
    }
  }
}
