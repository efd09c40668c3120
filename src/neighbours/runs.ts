/**
 * Streams links in the order of the input, in bounded memory. Neighbours are quick to find only in the index's order, so the sources
 * are taken in long *runs* of consecutive sites. One walk stores the rows of a run, and they are then read out in order.
 */
import { IntList } from '../base/arrays.js';
import type { GraphIndex } from '../graphs/indexes/questions.js';
import type { Policy } from './policy.js';
import { walk } from './walk.js';

/** Rows of slots that lie anywhere in one array. That of site s is `targets[spans[2 s] .. spans[2 s + 1])`, for s in `[from, to)`. Their reader may overwrite the spans. */
export interface Rows {
  readonly from: number;
  readonly to: number;
  readonly spans: Int32Array;
  readonly targets: Int32Array;
}

/** A walk takes time for every site, so a run has room for several links to each. */
const LINKS_PER_SITE = 12;
const LEAST_ROOM = 2 ** 22;
const MOST_ROOM = 2 ** 28;

/**
 * The rows of all sites, run by run. Each run overwrites the last.
 * @param sources - For a join: only so many of the first sites have rows. See `Policy.across`.
 */
export function* runsOf(
  index: GraphIndex,
  once: boolean,
  room = roomFor(index.size),
  sources?: number,
): Generator<Rows, void> {
  const run = new Run(index, once, room, sources);
  while (run.from < run.sources) {
    walk(index, run);
    run.findSpans();
    yield run;
    run.advance();
  }
}

function roomFor(size: number): number {
  return Math.min(size * size, Math.max(LEAST_ROOM, LINKS_PER_SITE * size), MOST_ROOM);
}

/** The first run starts as all sites. A run that overflows is cut short, and its walk goes on. */
class Run implements Policy, Rows {
  readonly direction = 'out';
  readonly rows = 'sorted';
  readonly across: boolean;
  readonly sources: number;
  from = 0;
  to: number;
  readonly spans: Int32Array;
  readonly targets: Int32Array;
  private used = 0;
  /** The rows in the order in which they are stored: | site, end | ... */
  private readonly stored: IntList;
  private readonly siteAt: Int32Array;

  /** @param room - It must hold the longest row. */
  constructor(
    { size, siteAt }: GraphIndex,
    readonly once: boolean,
    room: number,
    sources?: number,
  ) {
    this.across = sources !== undefined;
    this.to = this.sources = sources ?? size;
    this.siteAt = siteAt;
    this.spans = new Int32Array(2 * size);
    this.targets = new Int32Array(room);
    this.stored = new IntList(2 * size);
  }

  wants(slot: number): boolean {
    return (this.siteAt[slot] - this.from) >>> 0 < this.to - this.from;
  }

  takeRow(slot: number, found: Int32Array, count: number): void {
    const { targets, stored } = this;
    const site = this.siteAt[slot];
    while (site < this.to && this.used + count > targets.length) this.shorten(slot / this.siteAt.length);
    if (site >= this.to) return;
    const { used } = this;
    for (let i = 0; i < count; i++) targets[used + i] = found[i];
    stored.push(site);
    stored.push((this.used = used + count));
  }

  /** Cuts the run to a length that is likely to fit, given the share of the walk that is done, and drops the rows past its new end. */
  private shorten(done: number): void {
    const { targets, stored } = this;
    this.to = this.from + Math.max(1, Math.floor((this.to - this.from) * Math.min(3 / 4, Math.max(1 / 8, 0.9 * done))));
    const rows = stored.view();
    let used = (stored.length = 0);
    for (let at = 0, start = 0; at < rows.length; at += 2) {
      const end = rows[at + 1];
      if (rows[at] < this.to) {
        for (let i = start; i < end; i++) targets[used++] = targets[i];
        stored.push(rows[at]);
        stored.push(used);
      }
      start = end;
    }
    this.used = used;
  }

  /** These writes are scattered. During the walk, each would hold up those after it. */
  findSpans(): void {
    const { spans } = this;
    const rows = this.stored.view();
    for (let at = 0, start = 0; at < rows.length; at += 2) {
      spans[2 * rows[at]] = start;
      spans[2 * rows[at] + 1] = start = rows[at + 1];
    }
  }

  /** Moves on to the next run, whose length is judged from the links of this one. */
  advance(): void {
    const length = Math.ceil((this.to - this.from) * Math.min(4, (0.9 * this.targets.length) / (this.used + 1)));
    this.from = this.to;
    this.to = Math.min(this.sources, this.from + length);
    this.used = this.stored.length = 0;
  }
}
