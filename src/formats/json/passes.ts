/**
 * Makes several passes over a JSON file, which are needed because a column, or a member such as `crs`, may first appear
 * at its end. A file is reopened for each pass; a pipe is buffered.
 */
import { asText } from '../bytes/encoding.js';
import { concatenate } from '../bytes/source.js';
import type { TextFile } from '../format.js';
import { type Listener, Scanner } from './scanner.js';

/** An opened JSON file. `isSequence` means that it has several top-level values, as JSON Lines does. */
export interface JsonFile extends Pick<TextFile, 'chosen' | 'options'> {
  pass: Pass;
  isSequence: boolean;
}

/** Scans the file from its start, to its end or until `enough` says so. The first pass must go to the end. */
export type Pass = (listener: Listener, enough?: () => boolean) => Promise<void>;

const BLOCK = 2 ** 18;
const PLAIN_BLOCKS = 64;

/**
 * Records a stream that can be read only once, so that it can be replayed. Everything after the first 16 MiB is
 * compressed.
 */
class Spool {
  private readonly blocks: Uint8Array[] = [];

  async *record(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void> {
    let parts: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of chunks) {
      parts.push(new Uint8Array(chunk));
      size += chunk.length;
      if (size >= BLOCK) {
        await this.keep(concatenate(parts));
        [parts, size] = [[], 0];
      }
      yield chunk;
    }
    await this.keep(concatenate(parts));
  }

  async *replay(): AsyncGenerator<Uint8Array, void> {
    for (const [i, block] of this.blocks.entries())
      yield i < PLAIN_BLOCKS ? block : (await import('./packing.js')).unpack(block);
  }

  private async keep(block: Uint8Array): Promise<void> {
    this.blocks.push(this.blocks.length < PLAIN_BLOCKS ? block : (await import('./packing.js')).pack(block));
  }
}

/** Tells whether a stream is in UTF-8, so far. */
export class Utf8Check {
  failed = false;
  private readonly decoder = new TextDecoder('utf-8', { fatal: true });

  see(chunk: Uint8Array): void {
    try {
      if (!this.failed) this.decoder.decode(chunk, { stream: true });
    } catch {
      this.failed = true;
    }
  }
}

/** @param check - Sees the bytes of the first pass. */
export function passesOver({ bytes, options }: TextFile, check: Utf8Check): Pass {
  const spool = new Spool();
  let begun = false;
  const chunks = async (): Promise<AsyncIterable<Uint8Array>> => {
    if (begun) return bytes.reopen ? (await asText(await bytes.reopen(), options.encoding)).text : spool.replay();
    begun = true;
    return bytes.reopen ? bytes : spool.record(bytes);
  };
  return async (listener, enough) => {
    const scanner = new Scanner(listener);
    const isFirst = !begun;
    for await (const chunk of await chunks()) {
      if (isFirst) check.see(chunk);
      for (let at = 0; at < chunk.length; at += 2 ** 15) {
        // Pass a plain Uint8Array, because the scanner slows down if it also sees Buffers.
        scanner.push(new Uint8Array(chunk.buffer, chunk.byteOffset + at, Math.min(2 ** 15, chunk.length - at)));
        if (enough?.()) return;
      }
    }
    scanner.end();
  };
}
