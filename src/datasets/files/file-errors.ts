/** Turns the operating system's file errors into messages for users. */
import { InputError } from '../../base/errors.js';
import { printable } from '../../base/words.js';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be too large',
  ENAMETOOLONG: 'its name is too long',
  ELOOP: 'its symbolic links form a loop',
  EBADF: 'that descriptor is not open for it',
  ENXIO: 'there is no device or file behind it',
};

/** The words for the code of an error of the operating system. Any other text stays as it is. */
export function reasonFor(code: string): string {
  return REASONS[code] ?? code;
}

type Action = 'read' | 'write';

/** @param reason - Words, or the code of an error of the operating system. */
export function cannot(action: Action, path: string, reason: string): InputError {
  return new InputError(`cannot ${action} ${printable(path, 200) || '""'}: ${reasonFor(reason)}`);
}

/** Puts an error of the operating system into words. Any other error, and a closed pipe, stay as they are. */
export function explained(error: unknown, action: Action, path: string): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (code === 'ERR_INVALID_ARG_VALUE' && path.includes('\0')) return cannot(action, path, 'its name holds a NUL');
  return code && syscall && code !== 'EPIPE' ? cannot(action, path, code) : error;
}
