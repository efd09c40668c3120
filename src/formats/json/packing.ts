/**
 * Fast compression for the buffered copy of a long JSON stream. It is a separate module so that it loads only when
 * needed.
 */
import { deflateSync, inflateSync } from 'fflate';

export function pack(bytes: Uint8Array): Uint8Array {
  return deflateSync(bytes, { level: 1, mem: 4 });
}

export function unpack(bytes: Uint8Array): Uint8Array {
  return inflateSync(bytes);
}
