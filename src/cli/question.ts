/** What all commands that read a graph have in common: flags in; text, JSON and a table out. */
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { OptionError } from '../errors.js';
import type { Route } from '../graphs/route.js';
import type { Dataset } from '../datasets/dataset.js';
import { isSameFile } from '../datasets/destination.js';
import { mercatorDoubt } from '../datasets/doubts/system.js';
import { readGraph } from '../datasets/files.js';
import { unitDoubt } from '../datasets/link-range.js';
import type { ReadOptions } from '../datasets/options.js';
import { checkPlainName, type PlainTable, writeRows } from '../formats/write/write-rows.js';
import type { Output } from '../formats/write/output.js';
import { converter, findAngleUnit, findUnit, inUnit, parseDistance, type Unit } from '../formats/units.js';
import { formatBytes, formatLength, plural, printable } from '../words.js';
import {
  checkHoldsSites,
  checkKeepsBesideLinks,
  checkTableName,
  holdsGeometries,
  writerFor,
} from '../datasets/write.js';
import { checkWritable, writeWhole } from '../datasets/write-file.js';
import { addInputFlags } from './flags.js';
import { checkIdFlags } from './id-hint.js';
import { interruptible } from './interrupt.js';
import { layOut, type Line, note, print, showProgress } from './terminal.js';
import { Warnings } from './warnings.js';

export interface CommonFlags extends ReadOptions {
  json?: boolean;
  out?: string;
  summary?: string;
}

export interface Answer {
  json: Record<string, unknown>;
  lines: Line[];
  /** What --out gets: a table, or the content of a file in a format of the command's own. */
  table?: Output;
  content?: Iterable<string | Uint8Array>;
  /** What --summary gets. */
  summary?: () => PlainTable;
  /** In place of the dataset's own, where the command chose the rule. */
  rule?: string;
}

export interface Question<Flags> {
  name: string;
  summary: string;
  example: string;
  /** What --out writes, if the command takes it. For a table of links, it starts with "source,target". */
  out?: string;
  /** Whether the command is nothing without --out, and writes a format of its own there. */
  needsOut?: boolean;
  /** Whether it checks and writes --out itself, though it can do without. */
  ownOut?: boolean;
  flags?: (command: Command) => unknown;
  /** Checks the flags before the file is read, and may change how it is. */
  prepare?: (flags: Flags & CommonFlags) => ReadOptions | void;
  answer: (input: Input, flags: Flags & CommonFlags) => Answer | Promise<Answer>;
}

/** A dataset, with the means to speak of its sites. */
export class Input {
  readonly graph: Dataset['graph'];
  private checkedIds = false;

  constructor(
    readonly dataset: Dataset,
    readonly name: string,
    readonly warn: (message: string) => void,
    /** The words after the command. */
    readonly args: string[],
  ) {
    this.graph = dataset.graph;
  }

  site(flag: string, id: string): number {
    return this.dataset.ids.siteOf(id, flag);
  }

  ids(sites: ArrayLike<number>): string[] {
    this.checkIds();
    return Array.from(sites, (site) => this.dataset.ids.at(site));
  }

  /** Warns, once, if ids are about to name sites and some are shared. */
  checkIds(): void {
    const duplicate = this.checkedIds ? null : this.dataset.ids.duplicate();
    if (duplicate) this.warn(duplicate);
    this.checkedIds = true;
  }

  /** A site's id, for people. */
  show(site: number): string {
    return printable(this.ids([site])[0]);
  }

  /** A flag's distance, in the unit of the graph's lengths. */
  distance(flag: string, text: string): number {
    const distance = parseDistance(flag, text);
    const value = inUnit(distance, (this.dataset.unit || 'm') as Unit);
    if (distance.unit && !this.dataset.unit) this.warn(unitDoubt(flag, distance.unit));
    const doubt = distance.value > 0 && mercatorDoubt(this.dataset, flag, distance.unit !== undefined);
    if (doubt) this.warn(doubt);
    return value;
  }

  /** A distance as a flag would take it. */
  flagValue(value: number): string {
    const { unit } = this.dataset;
    const larger = unit === 'm' && value >= 1000 ? 'km' : unit === 'deg' && value < 0.1 ? 'arcsec' : undefined;
    const named = /^[a-z]+$/.test(unit) && (findUnit(unit) ?? findAngleUnit(unit)) === unit;
    return larger
      ? `${Number(converter(unit as Unit, larger)(value).toPrecision(12))}${larger}`
      : `${value}${named ? unit : ''}`;
  }

  length(length: number): string {
    return formatLength(length, this.dataset.unit);
  }

  /** "a – b – c – a", with the middle of a long route left out. */
  route({ sites, hops }: Route): string {
    const stops = hops === sites.length ? [...sites, sites[0]] : sites;
    const show = (some: number[]): string[] => some.map((site) => this.show(site));
    const shown = stops.length <= 16 ? show(stops) : [...show(stops.slice(0, 8)), '…', ...show(stops.slice(-3))];
    return shown.join(this.graph.directed ? ' → ' : ' – ');
  }
}

export function addOutputFlags(command: Command, out: string | undefined, needsOut = false): void {
  command.option('--json', 'print one JSON object instead of text');
  if (out) command[needsOut ? 'requiredOption' : 'option']('--out <file>', `write ${out}`);
}

export function addCommand(program: Command, name: string, summary: string, example: string): Command {
  return program.command(name).description(summary).addHelpText('after', `\nExample:\n  diskgraph ${example}`);
}

export function addQuestion<Flags>(program: Command, question: Question<Flags>, wanted: boolean): void {
  const command = addCommand(program, question.name, question.summary, question.example);
  command.argument('<file>', 'the input, or - for standard input');
  // Setting up the flags of every command would take longer than a small file's answer.
  if (wanted) {
    question.flags?.(command);
    addOutputFlags(command, question.out, question.needsOut);
    addInputFlags(command);
  }
  command.action(async (file: string, flags: Flags & CommonFlags) => {
    checkOut(flags, [file]);
    checkTable(question, flags);
    checkSummary(flags, file);
    const name = file === '-' ? 'standard input' : file;
    const onBytes = (read: number, size: number | undefined): void =>
      showProgress(
        () => `Reading: ${size ? `${Math.floor((100 * read) / size)}% of ${formatBytes(size)}` : formatBytes(read)}`,
      );
    const warnings = new Warnings(flags.strict);
    const keepGeometries = holdsGeometries(flags.out ?? '') && !writesLinks(question);
    const dataset = await readGraph(file, {
      ...flags,
      keepGeometries,
      ...question.prepare?.(flags),
      onWarning: warnings.add,
      onBytes,
    });
    await checkIdFlags(dataset, file, flags);
    const input = new Input(dataset, name, warnings.add, program.args.slice(1));
    const writer =
      flags.out === undefined || question.needsOut || question.ownOut ? undefined : writerFor(flags.out, dataset);
    const answer = await question.answer(input, flags);
    if (writer) input.checkIds();
    const { skippedRows } = dataset;
    if (skippedRows.length > 0) answer.json.skippedRows = Array.from(skippedRows);
    answer.json.warnings = warnings.texts;
    if (flags.summary !== undefined && answer.summary) {
      const [path, table] = [flags.summary, answer.summary()];
      await interruptible(() => writeWhole(path, writeRows(path, table)));
      answer.lines.push(['Wrote', printable(path, 200)]);
    }
    await deliver(
      describe(input, answer.rule),
      { ...answer, content: answer.content ?? (answer.table && writer?.(answer.table)) },
      flags,
    );
  });
}

/** Refuses, before the file is read, a table that its name's format cannot hold. */
function checkTable<Flags>(question: Question<Flags>, { out, keep }: CommonFlags): void {
  if (out === undefined || question.needsOut || question.ownOut) return;
  checkTableName(out);
  if (!writesLinks(question)) checkHoldsSites(out);
  else if (keep !== undefined) checkKeepsBesideLinks(out);
}

function writesLinks<Flags>({ out }: Question<Flags>): boolean {
  return out?.startsWith('source,target') ?? false;
}

function checkSummary({ summary, out }: CommonFlags, input: string): void {
  if (summary === undefined) return;
  if (summary === '-') throw new OptionError('--summary needs the name of a file');
  checkPlainName('--summary', summary);
  checkNotInput('--summary', summary, [input]);
  if (out !== undefined && (resolve(out) === resolve(summary) || isSameFile(summary, out)))
    throw new OptionError('--summary and --out are one file: choose two names');
  checkWritable(summary);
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

/** Writes the file, if one was asked for, and then prints the answer. With `--out -`, the text goes to standard error. */
export async function deliver(
  heading: Line[],
  { json, lines, content }: Answer,
  { out, json: asJson }: CommonFlags,
): Promise<void> {
  if (out === '-' && content) {
    await print(content);
    return note(layOut([heading, lines]).trimEnd());
  }
  if (out !== undefined && content) await interruptible(() => writeWhole(out, content));
  const wrote: Line[] = out !== undefined && content ? [['Wrote', printable(out, 200)]] : [];
  await print([asJson ? `${JSON.stringify(json)}\n` : layOut([heading, [...lines, ...wrote]])]);
}
