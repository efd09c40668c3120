import type { Command } from 'commander';
import { plural, printable } from '../base/words.js';
import { readGraph } from '../datasets/files.js';
import type { ReadOptions } from '../datasets/options.js';
import { holdsGeometries, writerFor } from '../datasets/write.js';
import { addInputFlags, addOutputFlags, type CommonFlags, type Outputs } from './flags/common.js';
import { checkIdFlags, Input } from './input.js';
import { type Answer, deliver, type Line } from './output/answer.js';
import { checkOut, checkSummary, checkTable } from './output/files.js';
import { Warnings } from './output/terminal.js';
import { expectWork, meterReading, meterTable, showStep } from './progress/line.js';

export interface Subcommand {
  name: string;
  summary: string;
  example: string;
  /** Adds the arguments, the flags and the action. It is called only for the command that is wanted. */
  define: (command: Command) => void;
}

export interface Question<Flags> extends Omit<Subcommand, 'define'>, Outputs {
  /** What the progress line says while it is answered. */
  step: string;
  /** What the rows are, if --out gets the answer's `table`. Otherwise the command checks the name, and makes the `content`. */
  rows?: 'sites' | 'links';
  flags?: (command: Command) => unknown;
  /** Checks the flags before the file is read, and may change how it is. */
  prepare?: (flags: Flags & CommonFlags) => ReadOptions | void;
  answer: (input: Input, flags: Flags & CommonFlags) => Answer | Promise<Answer>;
}

export function asking<Flags>(question: Question<Flags>): Subcommand {
  const define = (command: Command): void => {
    command.argument('<file>', 'the input, or - for standard input');
    question.flags?.(command);
    addOutputFlags(command, question);
    addInputFlags(command);
    command.action((file: string, flags: Flags & CommonFlags) =>
      ask(question, file, flags, command.parent?.args.slice(1) ?? []),
    );
  };
  return { ...question, define };
}

async function ask<Flags>(
  question: Question<Flags>,
  file: string,
  flags: Flags & CommonFlags,
  args: string[],
): Promise<void> {
  const { rows } = question;
  checkOut(flags, [file]);
  if (rows) checkTable(rows, flags);
  checkSummary(flags, file);
  const warnings = new Warnings(flags.strict);
  const dataset = await readGraph(file, {
    ...flags,
    keepGeometries: rows === 'sites' && holdsGeometries(flags.out ?? ''),
    ...question.prepare?.(flags),
    onWarning: warnings.add,
    onBytes: meterReading(file),
  });
  const { graph, skippedRows } = dataset;
  expectWork(graph.size, 'sites');
  await checkIdFlags(dataset, file, flags);
  const input = new Input(dataset, file === '-' ? 'standard input' : file, warnings.add, args);
  const writer = rows && flags.out !== undefined ? writerFor(flags.out, dataset) : undefined;

  showStep(question.step);
  const answer = await question.answer(input, flags);
  if (writer && answer.table) {
    input.checkIds();
    answer.content = writer(meterTable(answer.table, answer.links ?? graph.size));
  }
  if (skippedRows.length > 0) answer.json.skippedRows = Array.from(skippedRows);
  answer.json.warnings = warnings.texts;
  await deliver(describe(input, answer.rule), answer, flags);
}

function describe({ dataset, name }: Input, rule = dataset.rule): Line[] {
  const { graph, format, columns, skippedRows } = dataset;
  const skipped = skippedRows.length > 0 ? `, ${plural(skippedRows.length, 'bad row')} skipped` : '';
  const lines: Line[] = [
    ['Read', `${printable(name, 200)}: ${plural(graph.size, 'site')}${skipped} (${format})`],
    ['Columns', columns],
    ['System', dataset.system ?? ''],
    ['Rule', rule],
  ];
  return lines.filter(([, text]) => text !== '');
}
