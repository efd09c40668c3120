/** The thread that draws the progress line, so that its clock runs while the main thread computes. */
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { SharedLine, type PainterData } from './shared-line.js';

/** The line first appears after this many seconds, so a quick run shows none. */
const DELAY_SECONDS = 0.5;
const MILLISECONDS_PER_FRAME = 125;

const { memory, columns } = workerData as PainterData;
// A worker's process.stderr is relayed by the main thread, which may be busy, so this writes to the descriptor.
const line = new SharedLine((text) => writeSync(2, text), memory);

setInterval(() => {
  if (process.uptime() > DELAY_SECONDS) line.draw(process.uptime(), columns);
}, MILLISECONDS_PER_FRAME);
