/** Goes over a JSON file more than once: its keys, and members such as `crs`, may come last. */
import { asText } from '../bytes/encoding.js';
import { concatenate } from '../bytes/source.js';
import type { TextFile } from '../format.js';
import { type Listener, Scanner } from './scanner.js';

export interface JsonFile extends Pick<TextFile, 'chosen' | 'options'> {
  pass: Pass;
  isSequence: boolean;
}

/** Scans the file from its start, to its end or until `enough` says so. The first pass must go to the end. */
export type Pass = (listener: Listener, enough?: () => boolean) => Promise<void>;

const BLOCK = 2 ** 18;
const PLAIN_BLOCKS = 64;

/** The bytes of a stream that comes only once. They lie off the heap, and past the first 16 MiB they are packed. */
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

export function passesOver({ bytes, options }: TextFile): Pass {
  const spool = new Spool();
  let begun = false;
  const chunks = async (): Promise<AsyncIterable<Uint8Array>> => {
    if (begun) return bytes.reopen ? (await asText(await bytes.reopen(), options.encoding)).text : spool.replay();
    begun = true;
    return bytes.reopen ? bytes : spool.record(bytes);
  };
  return async (listener, enough) => {
    const scanner = new Scanner(listener);
    for await (const chunk of await chunks()) {
      for (let at = 0; at < chunk.length; at += 2 ** 15) {
        // A plain view, since the scanner is slower when it also meets subclasses.
        scanner.push(new Uint8Array(chunk.buffer, chunk.byteOffset + at, Math.min(2 ** 15, chunk.length - at)));
        if (enough?.()) return;
      }
    }
    scanner.end();
  };
}
