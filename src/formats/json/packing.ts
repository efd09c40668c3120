/** Quick compression of bytes that wait in memory. It loads only for a long stream. */
import { deflateSync, inflateSync } from 'fflate';

export function pack(bytes: Uint8Array): Uint8Array {
  return deflateSync(bytes, { level: 1, mem: 4 });
}

export function unpack(bytes: Uint8Array): Uint8Array {
  return inflateSync(bytes);
}
