import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { Board } from './shared-line.js';

export interface PainterData {
  memory: SharedArrayBuffer;
  columns: number;
}

/** A run that is over within so many seconds shows nothing. */
const QUIET = 0.5;
const MILLISECONDS_A_FRAME = 125;

const { memory, columns } = workerData as PainterData;
// A worker's own process.stderr goes by way of the main thread.
const board = new Board((text) => writeSync(2, text), memory);

setInterval(() => {
  if (process.uptime() > QUIET) board.draw(process.uptime(), columns);
}, MILLISECONDS_A_FRAME);
