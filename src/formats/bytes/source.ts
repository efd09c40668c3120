/** The stream of bytes that every reader consumes, and small helpers for binary data. */
import { InputError, LimitError } from '../../base/errors.js';
import { limits } from '../../base/limits.js';

const SAVE_AS_CSV = 'save it as CSV, which streams';

/** A stream of bytes with lookahead, so that the format can be detected before it is read. */
export class Source {
  /** Opens the stream again from its start. Absent for a stream that can be read only once, such as a pipe. */
  reopen?: () => Promise<Source>;
  /** Opens a file beside this one, if it exists. An ending such as ".dbf" replaces the extension; "-wal" is added to it. */
  sibling?: (ending: string) => Promise<Source | undefined>;
  /** The stream is known to have at least this many bytes, so it can be refused without being read. */
  leastSize = 0;
  private ahead: Uint8Array = new Uint8Array(0);
  private ended = false;
  private readonly chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;

  /** @param chunks - A chunk may be overwritten once the next is asked for. */
  constructor(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>) {
    this.chunks = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  }

  /** The first `size` bytes, or all if there are fewer. They will be read again. */
  async peek(size: number): Promise<Uint8Array> {
    const parts = [this.ahead];
    for (let length = this.ahead.length; length < size && !this.ended;) {
      const next = await this.chunks.next();
      if (next.done) this.ended = true;
      else length += parts[parts.push(new Uint8Array(next.value)) - 1].length;
    }
    if (parts.length > 1) this.ahead = concatenate(parts);
    return this.ahead.subarray(0, size);
  }

  /** Drops bytes that have been peeked at. */
  skip(size: number): void {
    this.ahead = this.ahead.subarray(size);
    this.leastSize = Math.max(0, this.leastSize - size);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array, void> {
    try {
      let total = this.ahead.length;
      yield this.ahead;
      while (!this.ended) {
        const next = await this.chunks.next();
        if (next.done) return;
        if ((total += next.value.length) > limits.unpackedBytes) throw tooLarge(limits.unpackedBytes, 'split it');
        yield next.value;
      }
    } finally {
      await this.close();
    }
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }

  /** Refuses a stream that is known to be longer than the limit. */
  async checkSize(limit: number): Promise<void> {
    if (this.leastSize <= limit) return;
    await this.close();
    throw tooLarge(limit, SAVE_AS_CSV);
  }

  /** The chunks of a format that is held whole, and so has a lower limit. */
  async *upTo(limit: number): AsyncGenerator<Uint8Array, void> {
    await this.checkSize(limit);
    let total = 0;
    for await (const chunk of this) {
      if ((total += chunk.length) > limit) throw tooLarge(limit, SAVE_AS_CSV);
      yield chunk;
    }
  }

  /** All the bytes, for a format that is parsed whole. */
  async whole(limit: number = limits.documentBytes): Promise<Uint8Array> {
    const parts: Uint8Array[] = [];
    for await (const chunk of this.upTo(limit)) parts.push(new Uint8Array(chunk));
    return concatenate(parts);
  }
}

export function tooLarge(limit: number, remedy: string): LimitError {
  return new LimitError(`unpacked, the file is larger than the limit of ${Math.round(limit / 2 ** 20)} MiB: ${remedy}`);
}

export function concatenate(parts: Uint8Array[]): Uint8Array {
  const all = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => (all.set(part, at), at + part.length), 0);
  return all;
}

export function startsWith(bytes: Uint8Array, prefix: readonly number[]): boolean {
  return prefix.every((byte, i) => bytes[i] === byte);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** @param what - The file or its part, such as "workbook" or ".dbf file". */
export function damaged(what: string, reason: string): InputError {
  return new InputError(`the ${what} is damaged or cut off (${reason}): save or fetch it again`);
}
