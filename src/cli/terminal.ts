/** Standard output for answers; standard error for warnings and progress. */
import { once } from 'node:events';

let progressShown = false;
let lastProgress = 0;

export function clearProgress(): void {
  if (progressShown) process.stderr.write('\r\x1b[K');
  progressShown = false;
}

export function note(message: string): void {
  clearProgress();
  process.stderr.write(`${message}\n`);
}

export function warn(message: string): void {
  note(`warning: ${message}`);
}

/** Rewrites the progress line, on a terminal only, a few times a second and not during the first moments. */
export function showProgress(line: () => string): void {
  const now = process.uptime();
  if (now < 0.3 || now - lastProgress < 0.1 || !process.stderr.isTTY) return;
  lastProgress = now;
  progressShown = true;
  process.stderr.write(`\r${line().slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
}

export async function print(chunks: Iterable<string | Uint8Array>): Promise<void> {
  clearProgress();
  for (const chunk of chunks) {
    if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
  }
}

/** A label and what there is to say under it. */
export type Line = [label: string, text: string];

/** Labelled lines in two columns, wrapped; blocks are parted by an empty line. */
export function layOut(blocks: Line[][]): string {
  const indent = Math.max(...blocks.flat().map(([label]) => label.length)) + 2;
  const wrap = (text: string): string => text.replace(new RegExp(`(.{1,${108 - indent}})(?: +|$)`, 'g'), '$1\n').trimEnd();
  const line = ([label, text]: Line): string => `${label.padEnd(indent)}${wrap(text).replaceAll('\n', `\n${' '.repeat(indent)}`)}\n`;
  return blocks.filter((block) => block.length > 0).map((block) => block.map(line).join('')).join('\n');
}
