import { formatBytes } from '../../base/words.js';
import type { FileOptions } from '../../datasets/files.js';
import type { LinkOutput, Output, OutputCell } from '../../formats/write/output.js';
import type { ProgressOptions } from '../../rounds/work.js';
import { standardError } from '../output/terminal.js';
import type { PainterData } from './painter.js';
import { Board } from './shared-line.js';

/** Up to these, a job is plainly small, and not worth a thread's start. One that outlasts the seconds gets it after all. */
const SMALL = { bytes: 2 ** 18, sites: 5000, rows: 20_000, seconds: 0.4 };

/** Undefined while the job seems small; null where there is no line. */
let board: Board | null | undefined;
let step = '';
let posted = '';

function startPainter(): Board | null {
  const stderr = standardError();
  if (!stderr.isTTY || process.env.TERM === 'dumb') return null;
  const started = new Board((text) => stderr.write(text));
  started.post(posted);
  try {
    const { Worker } = process.getBuiltinModule('node:worker_threads');
    // The bundle and the painter's script lie side by side.
    new Worker(new URL('painter.cjs', import.meta.url), {
      workerData: { memory: started.memory, columns: stderr.columns || 80 } satisfies PainterData,
      execArgv: [],
      // Otherwise Node sets up the main thread's streams, to pipe these to.
      stdout: true,
      stderr: true,
    })
      .on('error', () => undefined)
      .unref();
    return started;
  } catch {
    // The answer does not need the line, so a system that grants no thread only goes without.
    return null;
  }
}

/** Tells of the job's size. */
export function expectWork(amount: number, unit: keyof typeof SMALL): void {
  if (board === undefined && amount > SMALL[unit]) board = startPainter();
}

function post(text: string): void {
  if (text !== posted) board?.post(text);
  posted = text;
  if (board === undefined) expectWork(process.uptime(), 'seconds');
}

/** Begins a step, as in "Finding components". */
export function showStep(name: string): void {
  post((step = name));
}

/** Says more about the step in hand. */
export function showDetail(detail: string): void {
  if (step !== '') post(detail === '' ? step : `${step}: ${detail}`);
}

/** The share done of the step, or of a named stage of it. At 1, the step's name is left alone on the line. */
export function showShare(share: number, stage = '', after = ''): void {
  if (board === null) return;
  const name = stage === '' || step.startsWith(stage) ? '' : `${stage[0].toLowerCase()}${stage.slice(1)}, `;
  showDetail(share < 1 ? `${name}${Math.floor(100 * share)}%${after}` : '');
}

/** Erases the line until the next step. */
export function hideProgress(): void {
  step = posted = '';
  board?.post('');
  board?.erase();
}

/** Prints whole lines, under which the progress goes on. */
export function aboveProgress(print: () => void): void {
  if (board) board.erase(print);
  else print();
}

/** Begins the step of reading a file. There is none for input that is being typed. */
export function meterReading(file: string, step = 'Reading'): FileOptions['onBytes'] {
  if (file === '-' && process.stdin.isTTY) {
    hideProgress();
    return undefined;
  }
  showStep(step);
  return (read, size) => {
    expectWork(size ?? read, 'bytes');
    if (size) showShare(read / size, '', ` of ${formatBytes(size)}`);
    else showDetail(formatBytes(read));
  };
}

function roughly(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${Math.round(seconds / 3600)} h`;
}

/** Options that show how far the searches are, and how long they have left. */
export function meterSearches(): ProgressOptions {
  const start = process.uptime();
  return {
    onProgress({ done, total }): void {
      const left = ((process.uptime() - start) * (total - done)) / done;
      if (done > 0) showShare(done / total, '', `, about ${roughly(left)} left`);
    },
  };
}

const ROWS_A_REPORT = 4096;

/** Call this for each row, counting from 0. */
export function meterRow(row: number, rows: number): void {
  if (row % ROWS_A_REPORT === 0) showShare(row / rows);
}

function* meterBatches(batches: LinkOutput['batches'], links: number): LinkOutput['batches'] {
  let done = 0;
  for (const batch of batches) {
    showShare(done / links);
    yield batch;
    done += batch.sources.length;
  }
  showShare(1);
}

/** The same table, which shows how many of its rows a writer has taken. */
export function meterTable(table: Output, rows: number): Output {
  if (table.kind === 'links') return { ...table, batches: meterBatches(table.batches, rows) };
  const [first] = Object.entries(table.columns);
  if (!first) return table;
  const [name, cell] = first;
  const metered = (site: number): OutputCell => {
    meterRow(site, rows);
    return cell(site);
  };
  return { ...table, columns: { ...table.columns, [name]: metered } };
}
