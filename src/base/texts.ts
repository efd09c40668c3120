/** Many short texts, such as ids, kept as bytes and not as strings. */
import { IntList } from './arrays.js';
import { LimitError } from './errors.js';

// A file's byte-order mark is dealt with once, where it is opened.
const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const encoder = new TextEncoder();

/** UTF-8 where the bytes are valid as such, and otherwise Windows-1252. */
export function decode(bytes: Uint8Array): string {
  if (bytes.length <= 24) {
    let text = '';
    for (let i = 0; i < bytes.length && bytes[i] < 128; i++) text += String.fromCharCode(bytes[i]);
    if (text.length === bytes.length) return text;
  }
  try {
    return utf8.decode(bytes);
  } catch {
    // Without `stream`, some versions of Node decode this as Latin-1.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    utf8.decode(bytes);
    return true;
  } catch {
    return false;
  }
}

export function encode(text: string): Uint8Array {
  return encoder.encode(text);
}

/** A growing list of texts: text i is `bytes[ends[i - 1] .. ends[i])`. */
export class TextList {
  bytes: Uint8Array = new Uint8Array(256);
  readonly ends = new IntList();
  private used = 0;

  static of(texts: Iterable<string>): TextList {
    const list = new TextList();
    for (const text of texts) list.push(String(text));
    return list;
  }

  static unpack({ ends, bytes }: { ends: Int32Array; bytes: Uint8Array }): TextList {
    const list = new TextList();
    [list.ends.values, list.ends.length, list.bytes, list.used] = [ends, ends.length, bytes, bytes.length];
    return list;
  }

  packed(): { ends: Int32Array; bytes: Uint8Array } {
    return { ends: this.ends.view(), bytes: this.bytes.subarray(0, this.used) };
  }

  get length(): number {
    return this.ends.length;
  }

  pushBytes(source: Uint8Array, from: number, to: number): void {
    if (this.used + to - from > this.bytes.length) this.grow(this.used + to - from);
    const { bytes } = this;
    let at = this.used;
    for (let i = from; i < to; i++) bytes[at++] = source[i];
    this.used = at;
    this.ends.push(at);
  }

  /** Appends texts that lie end to end. Their ends count from the start of this list's bytes. */
  pushPacked(bytes: Uint8Array, ends: Int32Array): void {
    if (this.used + bytes.length > this.bytes.length) this.grow(this.used + bytes.length);
    this.bytes.set(bytes, this.used);
    this.used += bytes.length;
    this.ends.pushAll(ends);
  }

  push(text: string): void {
    let ascii = 0;
    if (this.used + text.length > this.bytes.length) this.grow(this.used + text.length);
    for (let code; ascii < text.length && (code = text.charCodeAt(ascii)) < 128;)
      this.bytes[this.used + ascii++] = code;
    if (ascii === text.length) {
      this.used += ascii;
      this.ends.push(this.used);
    } else {
      const bytes = encode(text);
      this.pushBytes(bytes, 0, bytes.length);
    }
  }

  at(index: number): string {
    return decode(this.bytes.subarray(this.startOf(index), this.ends.values[index]));
  }

  startOf(index: number): number {
    return index === 0 ? 0 : this.ends.values[index - 1];
  }

  private grow(needed: number): void {
    if (needed >= 2 ** 31) throw new LimitError('a column holds more than the limit of 2 GiB of text: use shorter ids');
    const larger = new Uint8Array(Math.min(2 ** 31 - 1, needed * (needed < 2 ** 24 ? 8 : 2)));
    larger.set(this.bytes);
    this.bytes = larger;
  }
}

/** A hash table from texts to their first place in a list. Texts are equal if their bytes are. */
export class TextIndex {
  /** One more than a place in the list; 0 where empty. */
  private table = new Int32Array(1024);
  private count = 0;

  constructor(readonly list: TextList) {}

  /** The place of the text `bytes[from .. to)`, or -1. */
  find(bytes: Uint8Array, from: number, to: number): number {
    return this.table[this.bucketOf(bytes, from, to)] - 1;
  }

  /** Enters a text of the list unless an equal one is there. Returns the place of the one that is. */
  enter(place: number): number {
    if (2 * this.count > this.table.length) this.grow();
    const { list } = this;
    const bucket = this.bucketOf(list.bytes, list.startOf(place), list.ends.values[place]);
    if (this.table[bucket] === 0) {
      this.table[bucket] = place + 1;
      this.count++;
    }
    return this.table[bucket] - 1;
  }

  /** The place of a text, which is added to the list if it is new. */
  intern(bytes: Uint8Array, from: number, to: number): number {
    const place = this.find(bytes, from, to);
    if (place >= 0) return place;
    this.list.pushBytes(bytes, from, to);
    return this.enter(this.list.length - 1);
  }

  private grow(): void {
    const old = this.table;
    this.table = new Int32Array(4 * old.length);
    this.count = 0;
    for (const entry of old) if (entry > 0) this.enter(entry - 1);
  }

  private bucketOf(bytes: Uint8Array, from: number, to: number): number {
    const { table, list } = this;
    let hash = 0x811c9dc5 | 0;
    for (let i = from; i < to; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
    for (let bucket = hash ^ (hash >>> 15); ; bucket++) {
      const entry = table[(bucket &= table.length - 1)];
      if (entry === 0) return bucket;
      const shift = list.startOf(entry - 1) - from;
      if (list.ends.values[entry - 1] - shift !== to) continue;
      let i = from;
      while (i < to && bytes[i] === list.bytes[i + shift]) i++;
      if (i === to) return bucket;
    }
  }
}
