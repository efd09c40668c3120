import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PYTHON } from '../scripts/python.js';
import { inputFile } from './inputs.js';

export const here = (name) => fileURLToPath(new URL(name, import.meta.url));
export const MAIN = here('../dist/cli/main.cjs');
export { PYTHON };
export const folder = mkdtempSync(join(tmpdir(), 'diskgraph-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

export const quick = process.argv.includes('--quick');
/** --quick divides every size by ten. Targets are stated for the full sizes. */
export const sized = (n) => (quick ? n / 10 : n);

// The tasks of peers.py that time diskgraph itself import the checkout's package.
process.env.PYTHONPATH = [here('../python'), process.env.PYTHONPATH].filter(Boolean).join(delimiter);

const versions = new Map();
/** A Python peer's version, or null, after saying once how to install it. */
export function peerVersion(name) {
  if (!versions.has(name)) {
    const { status, stdout } = spawnSync(PYTHON, ['-c', `import ${name}; print(${name}.__version__)`], {
      encoding: 'utf8',
    });
    versions.set(name, status === 0 ? stdout.trim() : null);
    if (status !== 0)
      console.log(
        `${name} is missing, so its figures are left out. Install it with "apt-get install python3-${name}", or with "pip install ${name}" and set PYTHON.`,
      );
  }
  return versions.get(name);
}

function answerOf(command, args, timeout) {
  const { status, stdout, stderr, signal } = spawnSync(command, args, { encoding: 'utf8', timeout });
  if (status === 0) return JSON.parse(stdout);
  if (signal || stderr.includes('MemoryError')) return null;
  throw new Error(`${args.join(' ')}\n${stderr}`);
}

/** The best of up to `runs` runs of each task, stopping once `patience` seconds are spent on it. `root` holds another build to time. */
export function ours(tasks, input, { runs = 7, patience = 3, root = here('..') } = {}) {
  const request = { path: inputFile(folder, input), input, tasks: [tasks].flat(), runs, patience };
  const results = answerOf(process.execPath, ['--expose-gc', here('child.js'), JSON.stringify(request), root]);
  return Array.isArray(tasks) ? results : results[tasks];
}

/** The same for a function in peers.py, whose name starts with its library's. Null if that is missing, out of memory, or not done in `limit` seconds. */
export function peer(task, input, { runs = 3, patience = 8, limit = 600 } = {}) {
  const library = task.split('_')[0];
  if (!peerVersion('scipy') || (library !== 'diskgraph' && !peerVersion(library))) return null;
  return answerOf(
    PYTHON,
    [here('peers.py'), JSON.stringify({ ...input, path: inputFile(folder, input), task, runs, patience })],
    1000 * limit,
  );
}

/** Compiles a driver in C++, and returns a function that times it on an input; or gives null, if the library is missing. */
export function nativePeer(name, debianPackage, libraries = []) {
  const program = join(folder, name);
  const source = here(`${name.toLowerCase()}.cpp`);
  const { status } = spawnSync('g++', ['-std=c++17', '-O2', '-DNDEBUG', source, '-o', program, ...libraries]);
  if (status !== 0)
    console.log(
      `${name} is missing, so its figures are left out. Install it with "apt-get install g++ ${debianPackage}".`,
    );
  return (input) => (status === 0 ? answerOf(program, [inputFile(folder, input)]) : null);
}

const digits = (value) =>
  Number(value.toPrecision(value >= 100 ? 3 : 2)).toLocaleString('en-US', { maximumFractionDigits: 6 });
export const count = (value) => value.toLocaleString('en-US');
export const megabytes = (bytes) => `${digits(bytes / 1e6)} MB`;

export function duration(seconds) {
  const [unit, size] = [
    ['s', 1],
    ['ms', 1e-3],
    ['µs', 1e-6],
    ['ns', 1e-9],
  ].find(([, least]) => seconds >= least) ?? ['ns', 1e-9];
  return `${digits(seconds / size)} ${unit}`;
}

/** A generated CSV file. */
export function csvFile(family, n) {
  const path = join(folder, `${family}-${n}.csv`);
  if (!existsSync(path)) spawnSync(process.execPath, [MAIN, 'generate', family, String(n), '--out', path]);
  return path;
}

/** The best wall time of a whole command, and what it printed. */
export function timeCommand(command, args, { runs = 5, patience = 6, env } = {}) {
  const result = { seconds: Infinity };
  for (let run = 0, spent = 0; run < runs && spent < patience; run++) {
    const start = performance.now();
    const { status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8', env });
    if (status !== 0) throw new Error(`${args.join(' ')}\n${stderr}`);
    const seconds = (performance.now() - start) / 1000;
    Object.assign(result, { seconds: Math.min(result.seconds, seconds), stdout, stderr });
    spent += seconds;
  }
  return result;
}

export const misses = [];

/** A figure, marked if it misses its target. */
export function judged(what, value, { least = -Infinity, most = Infinity }, unit = '×') {
  const met = quick || (value >= least && value <= most);
  if (!met) misses.push(`${what}: ${digits(value)}${unit}`);
  return `${digits(value)}${unit}${met ? '' : ' (misses)'}`;
}

/** Prints a Markdown table's head, and returns a function that prints a row. */
export function table(title, ...columns) {
  const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
  console.log(`\n### ${title}\n`);
  row(...columns);
  console.log(`|${'---|'.repeat(columns.length)}`);
  return row;
}

/** A table of us against peers. Where both answer the same question, the answers must agree. */
export function race(title) {
  const row = table(title, 'Input', 'Sites', 'diskgraph', 'Peer', 'Its time', 'Ratio', 'Target');
  return (input, mine, name, theirs, least, comparable = true) => {
    if (theirs && comparable && Math.abs(theirs.answer - mine.answer) > 1e-9 * mine.answer)
      throw new Error(`${title}: we say ${mine.answer}, ${name} says ${theirs.answer}`);
    const ratio = theirs ? judged(`${title}, ${input.family}`, theirs.seconds / mine.seconds, { least }) : '–';
    const cost = (result) => `${duration(result.seconds)}${result.bytes > 5e6 ? `, ${megabytes(result.bytes)}` : ''}`;
    row(
      `\`${input.family}\``,
      count(mine.sites),
      cost(mine),
      name,
      theirs ? cost(theirs) : '–',
      ratio,
      least ? `${least}×` : '',
    );
  };
}
