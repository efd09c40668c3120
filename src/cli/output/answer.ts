/** What a command returns, and how that is delivered: as labelled lines of text or as JSON, and as files. */
import { formatCount, printable } from '../../base/words.js';
import type { Output } from '../../formats/write/output.js';
import { type PlainTable, writeRows } from '../../formats/write/write-rows.js';
import type { CommonFlags } from '../flags/common.js';
import { type Content, writeOut } from './files.js';
import type { Terminal } from './terminal.js';

/** One line of the text output. */
export type Line = [label: string, text: string];

/** Sets some of a table's rows under its header, aligned to the right, and says if it has more. */
export function tableLines(label: string, header: string[], rows: string[][], total: number): Line[] {
  const cells = [header, ...rows];
  const widths = header.map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  const lines = cells.map((row, i): Line => [
    i === 0 ? label : '',
    row.map((cell, column) => cell.padStart(widths[column] ?? 0)).join('  '),
  ]);
  return rows.length < total
    ? [...lines, ['', `(${rows.length} of ${formatCount(total)} rows; --out writes all)`]]
    : lines;
}

/** Sets labelled lines in two columns and wraps their text. An empty line separates the blocks. */
function layOut(blocks: Line[][]): string {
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
  /** What is written to --out: a table, or `content` that the command has formatted itself. */
  table?: Output;
  content?: Content;
  /** The number of rows in a table of links, for the progress line. */
  links?: number;
  /** Makes the table that is written to --summary. */
  summary?: () => PlainTable;
  /** The link rule in words, if the command chose one other than the dataset's. */
  rule?: string;
}

/** Writes the files that were asked for, and then prints the answer. With `--out -`, the text goes to standard error. */
export async function deliver(
  terminal: Terminal,
  heading: Line[],
  answer: Answer,
  { out, summary, json }: CommonFlags,
): Promise<void> {
  const lines = [...answer.lines];
  if (summary !== undefined && answer.summary) {
    terminal.progress.showStep('Summarizing');
    await writeOut(terminal, summary, writeRows(summary, answer.summary()), 'Writing the summary');
    lines.push(['Wrote', printable(summary, 200)]);
  }
  if (out !== undefined && answer.content) {
    await writeOut(terminal, out, answer.content);
    if (out === '-') return terminal.note(layOut([heading, lines]).trimEnd());
    lines.push(['Wrote', printable(out, 200)]);
  }
  terminal.progress.hide();
  await terminal.print([json ? `${JSON.stringify(answer.json)}\n` : layOut([heading, lines])]);
}
