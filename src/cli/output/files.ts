/**
 * The files named by --out and --summary. Their names are checked before any work is done, and they are written so that
 * Ctrl-C takes effect quickly and leaves no partial file.
 */
import { existsSync, fstatSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { OptionError } from '../../base/errors.js';
import { printable } from '../../base/words.js';
import { checkWritable, discardUnfinishedFiles, isSameFile, writeWhole } from '../../datasets/files/write-file.js';
import { checkHoldsSites, checkKeepsBesideLinks, checkTableName } from '../../datasets/results/writers.js';
import { checkPlainName } from '../../formats/write/write-rows.js';
import type { CommonFlags } from '../flags/common.js';
import type { ProgressLine } from '../progress/line.js';
import type { Terminal } from './terminal.js';

export type Content = Iterable<string | Uint8Array>;

/** How much content is made before the file is opened. It is longer than any format's header. */
const HEAD_LENGTH = 2 ** 16;

/**
 * Makes the first chunks of the content now, and returns the whole content. Some formats, such as GeoPackage and GAL,
 * do most of their work before their first rows.
 */
export function prefetched(content: Content): Content {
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

/** Writes content to a file, or to standard output if the path is "-". */
export async function writeOut(terminal: Terminal, path: string, content: Content, step = 'Writing'): Promise<void> {
  const { progress } = terminal;
  progress.showStep(step);
  // This slow part comes before any signal handler is installed, so Ctrl-C still ends it at once.
  const chunks = prefetched(content);
  const toFile = path === '-' ? fstatSync(1).isFile() : !existsSync(path) || statSync(path).isFile();
  // Output to a device or a pipe may end up on the terminal, where it would mix with the progress line.
  if (!toFile) progress.hide();
  if (path === '-') await terminal.print(chunks);
  else if (toFile) await interruptible(progress, () => writeWhole(path, chunks));
  else await writeWhole(path, chunks);
  progress.hide();
}

const STATUS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;

/**
 * Runs work that writes a temporary file, and removes that file if a signal ends the run. Signal handlers exist only
 * during such work: they wait for the event loop, so at other times they would keep Ctrl-C from ending a long
 * computation.
 */
async function interruptible(progress: ProgressLine, work: () => Promise<void>): Promise<void> {
  const release = (): void => Object.keys(STATUS).forEach((signal) => process.off(signal, stop));
  const stop = (signal: keyof typeof STATUS): void => {
    discardUnfinishedFiles();
    release();
    progress.hide();
    // A shell stops its loop or script only if the signal itself ended the program.
    if (signal === 'SIGINT' && process.platform !== 'win32') process.kill(process.pid, signal);
    process.exit(STATUS[signal]);
  };
  for (const signal of Object.keys(STATUS)) process.on(signal, stop);
  await work().finally(release);
}

function checkNotInput(flag: string, path: string, inputs: string[]): void {
  if (inputs.some((input) => isSameFile(path, input === '-' ? 0 : input)))
    throw new OptionError(`${flag} ${printable(path, 200)} is the input, which would be lost: choose another name`);
}

/** Refuses, before any work, an --out that cannot be written or that would replace an input. */
export function checkOut({ out, json }: CommonFlags, inputs: string[]): void {
  if (out === '-' && json) throw new OptionError('--out - and --json both want standard output: pass one');
  if (out === undefined || out === '-') return;
  checkNotInput('--out', out, inputs);
  checkWritable(out);
}

/** Refuses an --out whose format cannot hold this kind of table. */
export function checkTable(rows: 'sites' | 'links', { out, keep }: CommonFlags): void {
  if (out === undefined) return;
  checkTableName(out);
  if (rows === 'sites') checkHoldsSites(out);
  else if (keep !== undefined) checkKeepsBesideLinks(out);
}

export function checkSummary({ summary, out }: CommonFlags, input: string): void {
  if (summary === undefined) return;
  if (summary === '-') throw new OptionError('--summary needs the name of a file');
  checkPlainName('--summary', summary);
  checkNotInput('--summary', summary, [input]);
  if (out !== undefined && (resolve(out) === resolve(summary) || isSameFile(summary, out)))
    throw new OptionError('--summary and --out are one file: choose two names');
  checkWritable(summary);
}
