/** What the progress line says: a step of the command, and how far that has come. Only a terminal gets it. */
import { standardError } from '../standard-error.js';
import { Board } from './board.js';
import type { PainterData } from './painter.js';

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
