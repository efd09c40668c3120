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

const BATCH = 4096;

/** Works through the items from 0 to `count` in batches that fit the cache, and reports on the way. */
export function inBatches(stage: string, count: number, work: (from: number, to: number) => void): void {
  for (let from = 0; from < count; from += BATCH) {
    if (from % (16 * BATCH) === 0) reportProgress(stage, from / count);
    work(from, Math.min(count, from + BATCH));
  }
}
