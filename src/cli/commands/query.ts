/** `diskgraph query`: answers distance queries from a saved oracle. It reads no graph. */
import { OptionError } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { formatCount, plural, printable } from '../../base/words.js';
import { openFile } from '../../datasets/files/read-file.js';
import { Ids } from '../../datasets/ids.js';
import { readPairs } from '../../datasets/read/link-table.js';
import { checkTableName, writerFor } from '../../datasets/results/writers.js';
import { loadOracle } from '../../oracles/oracle.js';
import type { Subcommand } from '../command.js';
import { addOutputFlags, type CommonFlags } from '../flags/common.js';
import { deliver, type Line } from '../output/answer.js';
import { checkOut } from '../output/files.js';
import { type Terminal, Warnings } from '../output/terminal.js';

type Flags = CommonFlags & { pairs?: string; from?: string; to?: string };

/** Without --out, this many answers are shown. */
const MOST_SHOWN = 20;

export const queryCommand: Subcommand = {
  name: 'query',
  summary: 'ask a saved oracle for the hops between sites',
  example: 'query sensors.oracle --pairs pairs.csv --out hops.csv',
  define(command, terminal) {
    command
      .argument('<oracle>', 'a file from "diskgraph oracle", or - for standard input')
      .option('--pairs <file>', 'a table with the columns source and target')
      .option('--from <id>', 'with --to: one pair')
      .option('--to <id>', 'with --from: one pair')
      .option('--skip-bad-rows', 'go on without bad rows of --pairs, and say how many and which')
      .option('--strict', 'make any warning an error');
    addOutputFlags(command, { out: 'source,target,hops for each pair' });
    command.action((file: string, flags: Flags) => query(terminal, file, flags));
  },
};

async function query(terminal: Terminal, file: string, flags: Flags): Promise<void> {
  const { progress } = terminal;
  const { pairs, from = '', to = '', out } = flags;
  const ends = [flags.from, flags.to].filter((id) => id !== undefined).length;
  if (ends !== (pairs === undefined ? 2 : 0))
    throw new OptionError('pass either --pairs FILE, or both --from and --to');
  if (file === '-' && pairs === '-')
    throw new OptionError('the oracle and the pairs cannot both come from standard input');
  checkOut(flags, pairs === undefined ? [file] : [file, pairs]);
  if (out !== undefined) checkTableName(out);
  const source = await openFile(file, progress.trackReading(file, 'Reading the oracle'));
  const oracle = loadOracle(await source.whole(2 * limits.oracleBytes));
  const ids = new Ids(oracle.size, oracle.texts);
  const writer = out === undefined ? undefined : writerFor(out, { ids });
  const warnings = new Warnings(terminal, flags.strict);
  const { sources, targets } =
    pairs === undefined
      ? { sources: Int32Array.of(ids.siteOf(from, '--from')), targets: Int32Array.of(ids.siteOf(to, '--to')) }
      : await readPairs(await openFile(pairs, progress.trackReading(pairs, 'Reading the pairs')), ids, {
          ...flags,
          onWarning: warnings.add,
        });

  progress.showStep('Answering');
  const hops = new Float64Array(sources.length);
  for (let i = 0; i < hops.length; i++) {
    progress.showRow(i, hops.length);
    const count = oracle.hops(sources[i], targets[i]);
    hops[i] = count < 0 ? Infinity : count;
  }
  const shown = Array.from(hops.subarray(0, writer ? 0 : MOST_SHOWN), (count, i): Line => [
    '',
    `${printable(ids.at(sources[i]))} to ${printable(ids.at(targets[i]))}: ${count < Infinity ? plural(count, 'hop') : 'not connected'}`,
  ]);
  const more: Line[] =
    !writer && hops.length > MOST_SHOWN
      ? [['', `and ${formatCount(hops.length - MOST_SHOWN)} more, which --out writes`]]
      : [];
  await deliver(
    terminal,
    [
      ['Read', `${printable(file, 200)}: an oracle of ${oracle.method} for ${plural(oracle.size, 'site')}`],
      ['Rule', oracle.exact ? 'hop counts are exact' : 'hop counts are never too low, and at most 2 too high'],
    ],
    {
      json: {
        pairs: hops.length,
        exact: oracle.exact,
        ...(pairs === undefined && { hops: hops[0] < Infinity ? hops[0] : null }),
        warnings: warnings.texts,
      },
      lines: [['Pairs', formatCount(hops.length)], ...shown, ...more],
      content: writer?.({
        kind: 'links',
        valueName: 'hops',
        directed: false,
        batches: [{ sources, targets, lengths: hops }],
      }),
    },
    flags,
  );
}
