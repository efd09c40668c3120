/** Writing a result to a file or to standard output, with progress, so that Ctrl-C is quick and leaves nothing. */
import { existsSync, fstatSync, statSync } from 'node:fs';
import { writeWhole } from '../datasets/files/write-file.js';
import { interruptible } from './interrupt.js';
import { hideProgress, showStep } from './progress/line.js';
import { print } from './terminal.js';

export type Content = Iterable<string | Uint8Array>;

/** More than any header. */
const HEAD_LENGTH = 2 ** 16;

/** The same content, with its start already made. Some formats, such as GeoPackage and GAL, do most of their work by then. */
export function begun(content: Content): Content {
  const chunks = content[Symbol.iterator]();
  const head: (string | Uint8Array)[] = [];
  for (let length = 0; length < HEAD_LENGTH;) {
    const next = chunks.next();
    if (next.done) return head;
    head.push(next.value);
    length += next.value.length;
  }
  function* all(): Content {
    yield* head;
    yield* { [Symbol.iterator]: () => chunks };
  }
  return all();
}

/** The path "-" is standard output. */
export async function writeOut(path: string, content: Content, step = 'Writing'): Promise<void> {
  showStep(step);
  // Until there is a temporary file, a signal needs no handler, and so does not wait for this.
  const chunks = begun(content);
  const toFile = path === '-' ? fstatSync(1).isFile() : !existsSync(path) || statSync(path).isFile();
  // What goes to a device or down a pipe may well come out on the terminal.
  if (!toFile) hideProgress();
  if (path === '-') await print(chunks);
  else if (toFile) await interruptible(() => writeWhole(path, chunks));
  else await writeWhole(path, chunks);
  hideProgress();
}
