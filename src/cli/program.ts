/** Lists the commands, parses the arguments with commander, and turns any error into a message and an exit status. */
import { existsSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { DiskGraphError } from '../base/errors.js';
import { listenToProgress } from '../base/progress.js';
import { printable } from '../base/words.js';
import type { Subcommand } from './command.js';
import { analyzeCommand } from './commands/analyze.js';
import { componentsCommand } from './commands/components.js';
import { connectCommand } from './commands/connect.js';
import { cutSitesCommand } from './commands/cut-sites.js';
import { dbscanCommand } from './commands/dbscan.js';
import { degreesCommand } from './commands/degrees.js';
import { diameterCommand } from './commands/diameter.js';
import { drawCommand } from './commands/draw.js';
import { eccentricitiesCommand } from './commands/eccentricities.js';
import { edgesCommand } from './commands/edges.js';
import { generateCommand } from './commands/generate.js';
import { girthCommand } from './commands/girth.js';
import { hopsCommand } from './commands/hops.js';
import { importanceCommand } from './commands/importance.js';
import { joinCommand } from './commands/join.js';
import { oracleCommand } from './commands/oracle.js';
import { pairsCommand } from './commands/pairs.js';
import { pathCommand } from './commands/path.js';
import { queryCommand } from './commands/query.js';
import { spannerCommand } from './commands/spanner.js';
import { sweepCommand } from './commands/sweep.js';
import { triangleCommand } from './commands/triangle.js';
import { foldReadingFlags } from './flags/common.js';
import { Terminal } from './output/terminal.js';

/** The commands by task, in the order of the help. */
const TASKS: Record<string, Subcommand[]> = {
  'Get an overview:': [analyzeCommand, drawCommand],
  'Choose a range:': [sweepCommand, connectCommand],
  'Find clusters and weak points:': [componentsCommand, dbscanCommand, cutSitesCommand, importanceCommand],
  'Count, list or thin the links:': [edgesCommand, degreesCommand, pairsCommand, spannerCommand],
  'Match two files:': [joinCommand],
  'Find routes and distances:': [
    pathCommand,
    hopsCommand,
    diameterCommand,
    eccentricitiesCommand,
    oracleCommand,
    queryCommand,
  ],
  'Find cycles:': [triangleCommand, girthCommand],
  'Try it out:': [generateCommand],
};

/** Makes a message safe for a terminal, as it may quote what was typed. Only a "Did you mean" keeps its line break. */
function safe(message: string): string {
  const lines = message.trimEnd().split(/\n(?=\(Did you mean)/);
  return lines.map((line) => printable(line, 4000)).join('\n');
}

function buildProgram(terminal: Terminal, args: string[], version: string): Command {
  const program = new Command('diskgraph')
    .description('Exact answers about networks of sites that are linked by distance.')
    .usage('[command] <file> [flags]')
    .version(version)
    .showHelpAfterError('(--help lists the commands and flags)')
    .addHelpText('after', '\nExamples:\n  diskgraph sensors.csv --range 25\n  diskgraph girth --help')
    .configureOutput({
      writeOut: (text) => terminal.stdout.write(text),
      writeErr: (text) => terminal.stderr.write(text),
      outputError: (text, write) => write(`${safe(text)}\n`),
    })
    // A description is not wrapped, so that its example can be copied as one line.
    .configureHelp({ subcommandTerm: (command) => command.name(), boxWrap: (text) => text })
    .exitOverride();
  for (const [task, subcommands] of Object.entries(TASKS)) {
    program.commandsGroup(task);
    for (const { name, summary, example, define } of subcommands) {
      const command = program
        .command(name)
        .summary(summary)
        .description(`${summary}\n\nExample:\n  diskgraph ${example}`);
      // Setting up the flags of every command would take longer than a small file's answer.
      if (!args.slice(0, 2).includes(name)) continue;
      define(command, terminal);
      foldReadingFlags(command);
    }
  }
  program.helpCommand('help [command]', "show a command's flags, and an example");
  return program;
}

/** `diskgraph FILE` means `analyze`. A bare word that is no file is left to be reported as a mistyped command. */
function withCommand(args: string[]): string[] {
  const [first] = args;
  if (first === undefined || ['help', '--help', '-h', '--version', '-V'].includes(first)) return args;
  if (Object.values(TASKS).some((task) => task.some(({ name }) => name === first))) return args;
  return /^[a-z][a-z-]*$/.test(first) && !existsSync(first) ? args : ['analyze', ...args];
}

/** Runs the command line, and returns its exit status. */
export async function run(args: string[], version: string): Promise<number> {
  const terminal = new Terminal();
  listenToProgress((stage, share) => terminal.progress.showShare(share, stage));
  try {
    const full = withCommand(args);
    await buildProgram(terminal, full, version).parseAsync(full, { from: 'user' });
    return 0;
  } catch (error) {
    terminal.progress.hide();
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if ((error as NodeJS.ErrnoException).code === 'EPIPE') return 0;
    if (error instanceof DiskGraphError) {
      terminal.note(`error: ${safe(error.message)}`);
      return 2;
    }
    const memory = error instanceof RangeError && /allocation failed/i.test(error.message);
    terminal.note(
      memory
        ? 'error: there is not enough memory for this job'
        : `error: this is a fault in diskgraph; please report it.\n${(error as Error).stack}`,
    );
    return 1;
  }
}
