/**
 * Decides what the progress line says: the current step of the command, and how far it has come. The line appears only
 * on a terminal and for a job that is not small. A second thread (painter.ts) draws it.
 */
import { formatBytes } from '../../base/words.js';
import type { FileOptions } from '../../datasets/files/read-file.js';
import type { OutputCell } from '../../formats/cells/cell.js';
import type { LinkOutput, Output } from '../../formats/write/output.js';
import type { ProgressOptions } from '../../rounds/work.js';
import { type PainterData, SharedLine } from './shared-line.js';

/** A job up to these sizes is not worth the start of a thread, unless it turns out to last longer than the seconds. */
const SMALL = { bytes: 2 ** 18, sites: 5000, rows: 20_000, seconds: 0.4 };

const ROWS_PER_REPORT = 4096;

/** Before this, the start of threads and the compiler's warm-up make a job look longer than it is. */
const SECONDS_TO_JUDGE = 5;

export class ProgressLine {
  /** Undefined while the job seems small, and null once it is known that no line can be shown. */
  private line: SharedLine | null | undefined;
  private step = '';
  private posted = '';

  /** @param stderr - Gives the stream to draw on. It is not called for a small job. */
  constructor(private readonly stderr: () => NodeJS.WriteStream) {}

  /** Reports the size of the job, and starts to draw the line if that is large. */
  expectWork(amount: number, unit: keyof typeof SMALL): void {
    if (this.line === undefined && amount > SMALL[unit]) this.line = this.startPainter();
  }

  /** Begins a step of the command, such as "Finding components". */
  showStep(name: string): void {
    this.step = name;
    this.post(name);
  }

  /** Shows the share, from 0 to 1, that is done of the step or of a named stage of it. At 1 only the step's name stays. */
  showShare(share: number, stage = '', after = ''): void {
    if (this.line === null) return;
    const name = stage === '' || this.step.startsWith(stage) ? '' : `${stage[0].toLowerCase()}${stage.slice(1)}, `;
    this.showDetail(share < 1 ? `${name}${Math.floor(100 * share)}%${after}` : '');
  }

  /** Call this for each row, counting from 0. It updates the line only now and then. */
  showRow(row: number, rows: number): void {
    if (row % ROWS_PER_REPORT === 0) this.showShare(row / rows);
  }

  /** Erases the line until the next step begins. */
  hide(): void {
    this.step = this.posted = '';
    this.line?.post('');
    this.line?.erase();
  }

  /** Keeps the line off the screen while `print` writes whole lines. It is then drawn again below them. */
  printAbove(print: () => void): void {
    if (this.line) this.line.erase(print);
    else print();
  }

  /** Begins the step of reading a file, and returns the reader's callback. Input that is being typed gets no line. */
  trackReading(file: string, step = 'Reading'): FileOptions['onBytes'] {
    if (file === '-' && process.stdin.isTTY) {
      this.hide();
      return undefined;
    }
    this.showStep(step);
    return (read, size) => {
      this.expectWork(size ?? read, 'bytes');
      if (size) this.showShare(read / size, '', ` of ${formatBytes(size)}`);
      else this.showDetail(formatBytes(read));
    };
  }

  /**
   * Returns the options that make a job of many searches show the share done and the time left.
   * @param onLong - Is told that time, once, as soon as it is seen to be over an hour.
   */
  trackSearches(onLong?: (time: string) => void): ProgressOptions {
    const start = process.uptime();
    let told = false;
    return {
      onProgress: ({ done, total }) => {
        if (done === 0) return;
        const spent = process.uptime() - start;
        const left = (spent * (total - done)) / done;
        this.showShare(done / total, '', `, about ${roughly(left)} left`);
        if (told || spent < SECONDS_TO_JUDGE || left < 3600) return;
        told = true;
        onLong?.(roughly(left));
      },
    };
  }

  /** Wraps a table, so that the line shows how many of its rows a writer has taken. */
  trackTable(table: Output, rows: number): Output {
    if (table.kind === 'links') return { ...table, batches: this.trackBatches(table.batches, rows) };
    const [first] = Object.entries(table.columns);
    if (!first) return table;
    const [name, cell] = first;
    const tracked = (site: number): OutputCell => {
      this.showRow(site, rows);
      return cell(site);
    };
    return { ...table, columns: { ...table.columns, [name]: tracked } };
  }

  private *trackBatches(batches: LinkOutput['batches'], links: number): LinkOutput['batches'] {
    let done = 0;
    for (const batch of batches) {
      this.showShare(done / links);
      yield batch;
      done += batch.sources.length;
    }
    this.showShare(1);
  }

  private showDetail(detail: string): void {
    if (this.step !== '') this.post(detail === '' ? this.step : `${this.step}: ${detail}`);
  }

  private post(text: string): void {
    if (text !== this.posted) this.line?.post(text);
    this.posted = text;
    if (this.line === undefined) this.expectWork(process.uptime(), 'seconds');
  }

  private startPainter(): SharedLine | null {
    const stderr = this.stderr();
    if (!stderr.isTTY || process.env.TERM === 'dumb') return null;
    const started = new SharedLine((text) => stderr.write(text));
    started.post(this.posted);
    try {
      const { Worker } = process.getBuiltinModule('node:worker_threads');
      // The build puts the painter's script beside the bundle.
      new Worker(new URL('painter.cjs', import.meta.url), {
        workerData: { memory: started.memory, columns: stderr.columns || 80 } satisfies PainterData,
        execArgv: [],
        // Without these, Node would set up the main thread's streams, which is slow, to pipe the worker's output to.
        stdout: true,
        stderr: true,
      })
        .on('error', () => undefined)
        .unref();
      return started;
    } catch {
      // If the system refuses a thread, the command runs without a progress line.
      return null;
    }
  }
}

function roughly(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${Math.round(seconds / 3600)} h`;
}
