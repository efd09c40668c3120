/** What the readers of binary files share. */
import { InputError } from '../base/errors.js';

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** @param what - The file or its part, such as "workbook" or ".dbf file". */
export function damaged(what: string, reason: string): InputError {
  return new InputError(`the ${what} is damaged or cut off (${reason}): save or fetch it again`);
}
