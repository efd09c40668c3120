/** Standard output for answers; standard error for warnings and progress. */
import { once } from 'node:events';
import { writeSync } from 'node:fs';

let progressShown = false;
let lastProgress = 0;

export function clearProgress(): void {
  if (progressShown) stream('stderr').write('\r\x1b[K');
  progressShown = false;
}

export function note(message: string): void {
  clearProgress();
  stream('stderr').write(`${message}\n`);
}

/** Rewrites the progress line, on a terminal only, a few times a second and not during the first moments. */
export function showProgress(line: () => string): void {
  const now = process.uptime();
  if (now < 0.3 || now - lastProgress < 0.1 || !process.stderr.isTTY) return;
  lastProgress = now;
  progressShown = true;
  stream('stderr').write(`\r${line().slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
}

export async function print(chunks: Iterable<string | Uint8Array>): Promise<void> {
  clearProgress();
  for (const chunk of chunks) {
    const rest = writeAtOnce(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
    if (rest.length > 0 && !stream('stdout').write(rest)) await once(process.stdout, 'drain');
  }
}

const streams = new Set<string>();

/** Node sets its streams up on first use, which takes as long as answering a small file. */
export function stream(name: 'stdout' | 'stderr'): NodeJS.WriteStream {
  if (!streams.has(name)) process[name].on('error', name === 'stdout' ? outputFailed : () => undefined);
  streams.add(name);
  return process[name];
}

/** Writes without a stream, while that works. Returns what is left for the stream. A Windows console needs it for Unicode. */
function writeAtOnce(bytes: Uint8Array): Uint8Array {
  try {
    while (bytes.length > 0 && !streams.has('stdout') && process.platform !== 'win32')
      bytes = bytes.subarray(writeSync(1, bytes));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') outputFailed(error as Error);
  }
  return bytes;
}

/** A reader that has seen enough, such as `head`, is no fault. */
function outputFailed({ code }: NodeJS.ErrnoException): void {
  if (code !== 'EPIPE') note(`error: cannot write to standard output (${code})`);
  process.exit(code === 'EPIPE' ? 0 : 2);
}

/** A label and what there is to say under it. */
export type Line = [label: string, text: string];

/** Labelled lines in two columns, wrapped; blocks are parted by an empty line. */
export function layOut(blocks: Line[][]): string {
  const indent = Math.max(...blocks.flat().map(([label]) => label.length)) + 2;
  const wrap = (text: string): string =>
    text.replace(new RegExp(`(.{1,${108 - indent}})(?: +|$)`, 'g'), '$1\n').trimEnd();
  const line = ([label, text]: Line): string =>
    `${label.padEnd(indent)}${wrap(text).replaceAll('\n', `\n${' '.repeat(indent)}`)}\n`;
  return blocks
    .filter((block) => block.length > 0)
    .map((block) => block.map(line).join(''))
    .join('\n');
}
