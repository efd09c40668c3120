import { existsSync, fstatSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { OptionError } from '../../base/errors.js';
import { printable } from '../../base/words.js';
import { isSameFile } from '../../datasets/destination.js';
import { checkWritable, discardUnfinishedFiles, writeWhole } from '../../datasets/write-file.js';
import { checkHoldsSites, checkKeepsBesideLinks, checkTableName } from '../../datasets/write.js';
import { checkPlainName } from '../../formats/write/write-rows.js';
import type { CommonFlags } from '../flags/common.js';
import { hideProgress, showStep } from '../progress/line.js';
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

const STATUS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;

/**
 * Runs work that has a temporary file to remove if it is interrupted. A handler only runs between turns of the event loop,
 * so there is none at other times: Ctrl-C then ends even a long computation at once.
 */
export async function interruptible(work: () => Promise<void>): Promise<void> {
  const release = (): void => Object.keys(STATUS).forEach((signal) => process.off(signal, stop));
  const stop = (signal: keyof typeof STATUS): void => {
    discardUnfinishedFiles();
    release();
    hideProgress();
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

/** Refuses a table that its name's format cannot hold. */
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
