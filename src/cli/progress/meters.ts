/** Ways to learn how far reading, searching and writing have come. */
import type { FileOptions } from '../../datasets/files/read-file.js';
import type { LinkOutput, Output } from '../../formats/write/output.js';
import type { OutputCell } from '../../formats/cells/cell.js';
import type { ProgressOptions } from '../../rounds/work.js';
import { formatBytes } from '../../base/words.js';
import { expectWork, hideProgress, showDetail, showShare, showStep } from './line.js';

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
