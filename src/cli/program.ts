import { existsSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { DiskGraphError } from '../errors.js';
import { printable } from '../words.js';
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
import { addGenerate } from './commands/generate.js';
import { girthCommand } from './commands/girth.js';
import { hopsCommand } from './commands/hops.js';
import { oracleCommand } from './commands/oracle.js';
import { pathCommand } from './commands/path.js';
import { addQuery } from './commands/query.js';
import { spannerCommand } from './commands/spanner.js';
import { sweepCommand } from './commands/sweep.js';
import { triangleCommand } from './commands/triangle.js';
import { addQuestion, type Question } from './question.js';
import { note, stream } from './terminal.js';

const QUESTIONS = [
  analyzeCommand,
  sweepCommand,
  componentsCommand,
  dbscanCommand,
  triangleCommand,
  girthCommand,
  edgesCommand,
  degreesCommand,
  hopsCommand,
  pathCommand,
  spannerCommand,
  connectCommand,
  cutSitesCommand,
  diameterCommand,
  eccentricitiesCommand,
  oracleCommand,
  drawCommand,
] as Question<unknown>[];

/** A message that may repeat what was typed, made safe for a terminal. Only a suggestion keeps a line of its own. */
function safe(message: string): string {
  const lines = message.trimEnd().split(/\n(?=\(Did you mean)/);
  return lines.map((line) => printable(line, 4000)).join('\n');
}

function buildProgram(args: string[], version: string): Command {
  const program = new Command('diskgraph')
    .description('Exact answers about networks of sites that are linked by distance.')
    .usage('[command] <file> [flags]')
    .version(version)
    .showHelpAfterError('(--help lists the commands and flags)')
    .addHelpText('after', '\nExamples:\n  diskgraph sensors.csv --range 25\n  diskgraph girth --help')
    .configureOutput({
      writeOut: (text) => stream('stdout').write(text),
      writeErr: (text) => stream('stderr').write(text),
      outputError: (text, write) => write(`${safe(text)}\n`),
    })
    .exitOverride();
  for (const question of QUESTIONS)
    addQuestion(
      program,
      question,
      args.length === 0 || args[0].startsWith('-') || args.slice(0, 2).includes(question.name),
    );
  addQuery(program);
  addGenerate(program);
  return program;
}

/** `diskgraph FILE` means `analyze`. A bare word that is no file is left to be reported as a mistyped command. */
function withCommand(args: string[]): string[] {
  const [first] = args;
  if (first === undefined || ['help', '--help', '-h', '--version', '-V'].includes(first)) return args;
  if (first === 'query' || first === 'generate' || QUESTIONS.some(({ name }) => name === first)) return args;
  return /^[a-z][a-z-]*$/.test(first) && !existsSync(first) ? args : ['analyze', ...args];
}

/** Runs the command line, and returns its exit status. */
export async function run(args: string[], version: string): Promise<number> {
  try {
    const full = withCommand(args);
    await buildProgram(full, version).parseAsync(full, { from: 'user' });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if ((error as NodeJS.ErrnoException).code === 'EPIPE') return 0;
    if (error instanceof DiskGraphError) {
      note(`error: ${safe(error.message)}`);
      return 2;
    }
    const memory = error instanceof RangeError && /allocation failed/i.test(error.message);
    note(
      memory
        ? 'error: there is not enough memory for this job'
        : `error: this is a fault in diskgraph; please report it.\n${(error as Error).stack}`,
    );
    return 1;
  }
}
