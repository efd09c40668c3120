/** How far a long job on this thread has come. The command line listens; for anyone else a report costs one test. */

/** `share` runs from 0 to 1 within a stage. A stage is named for people, as in "Sorting sites". */
export type ProgressListener = (stage: string, share: number) => void;

let listener: ProgressListener | null = null;

export function listenToProgress(next: ProgressListener | null): void {
  listener = next;
}

/** Call this between batches of work, not for each site. */
export function reportProgress(stage: string, share: number): void {
  listener?.(stage, share);
}

const ITEMS_A_REPORT = 4096;

/** Call this as each of `count` items is begun, counting from 0. It reports only now and then. */
export function reportItem(stage: string, item: number, count: number): void {
  if ((item + 1) % ITEMS_A_REPORT === 0 || (item + 1 === count && count > ITEMS_A_REPORT))
    reportProgress(stage, (item + 1) / count);
}

const BATCHES_A_REPORT = 32;

/**
 * Works through the items from 0 to `count` in batches, and reports on the way. A loop in a small function that is called again
 * and again is also compiled sooner, and better, than one long loop.
 */
export function inBatches(stage: string, count: number, work: (from: number, to: number) => void, batch = 2048): void {
  const reported = BATCHES_A_REPORT * batch;
  for (let from = 0; from < count; from += batch) {
    if (from > 0 && from % reported === 0) reportProgress(stage, from / count);
    work(from, Math.min(count, from + batch));
  }
  if (count > reported) reportProgress(stage, 1);
}
