import { printable } from '../../base/words.js';
import type { Output } from '../../formats/write/output.js';
import { type PlainTable, writeRows } from '../../formats/write/write-rows.js';
import type { CommonFlags } from '../flags/common.js';
import { hideProgress, showStep } from '../progress/line.js';
import { type Content, writeOut } from './files.js';
import { note, print } from './terminal.js';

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

export interface Answer {
  json: Record<string, unknown>;
  lines: Line[];
  /** What --out gets: a table, or the content of a file in a format of the command's own. */
  table?: Output;
  content?: Content;
  /** The number of rows in a table of links, to show progress by. */
  links?: number;
  /** What --summary gets. */
  summary?: () => PlainTable;
  /** In place of the dataset's own, where the command chose the rule. */
  rule?: string;
}

/** Writes the files that were asked for, and then prints the answer. With `--out -`, the text goes to standard error. */
export async function deliver(heading: Line[], answer: Answer, { out, summary, json }: CommonFlags): Promise<void> {
  const lines = [...answer.lines];
  if (summary !== undefined && answer.summary) {
    showStep('Summarizing');
    await writeOut(summary, writeRows(summary, answer.summary()), 'Writing the summary');
    lines.push(['Wrote', printable(summary, 200)]);
  }
  if (out !== undefined && answer.content) {
    await writeOut(out, answer.content);
    if (out === '-') return note(layOut([heading, lines]).trimEnd());
    lines.push(['Wrote', printable(out, 200)]);
  }
  hideProgress();
  await print([json ? `${JSON.stringify(answer.json)}\n` : layOut([heading, lines])]);
}
