/** Refusals of --out and --summary, which come before any work. */
import { resolve } from 'node:path';
import { checkWritable, isSameFile } from '../datasets/files/write-file.js';
import { checkHoldsSites, checkKeepsBesideLinks, checkTableName } from '../datasets/results/writers.js';
import { OptionError } from '../base/errors.js';
import { checkPlainName } from '../formats/write/write-rows.js';
import { printable } from '../base/words.js';
import type { CommonFlags } from './flags.js';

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
