/**
 * Lists links in the order of the input. Neighbours are quick to find, and to measure, only in the index's order. So a stream takes its
 * sources in long *runs* of consecutive sites: one walk stores the rows of a run, and they are then read out in order.
 */
import { IntList } from '../base/arrays.js';
import type { Disks } from '../geometry/disks.js';
import type { Graph } from '../graphs/graph.js';
import type { GraphIndex } from '../graphs/indexes/questions.js';
import type { Policy } from './policy.js';
import { walk } from './walk.js';

/** Columns that hold the rows of some sites. */
export class RowStore {
  protected readonly index: GraphIndex;

  constructor(
    private readonly graph: Graph,
    readonly targets: Int32Array,
    readonly lengths: Float64Array | null,
  ) {
    this.index = graph.index();
  }

  /** Writes a source's row, as sites, from this place on. Each length is the graph's own, to the bit. */
  write(at: number, slot: number, found: Int32Array, count: number): void {
    const { targets, lengths, graph } = this;
    const { siteAt, disks } = this.index;
    for (let i = 0; i < count; i++) targets[at + i] = siteAt[found[i]];
    if (lengths && disks) measureRow(disks, slot, found, count, lengths, at);
    else if (lengths) for (let i = at; i < at + count; i++) lengths[i] = graph.measure(siteAt[slot], targets[i]);
  }
}

/** The common case of `Disks.length` in one loop. An arc, a square that may have underflowed, or a link across a box's side is left to that. */
function measureRow(disks: Disks, s: number, found: Int32Array, count: number, lengths: Float64Array, at: number): void {
  const { x, y, z, spatial, box } = disks;
  const { scale } = disks.metric;
  const direct = disks.curved || scale !== 1 ? 0 : box ? box.halfShortest * box.halfShortest : Infinity;
  const ownX = x[s];
  const ownY = y[s];
  const ownZ = spatial ? z[s] : 0;
  for (let i = 0; i < count; i++) {
    const t = found[i];
    const dx = ownX - x[t];
    const dy = ownY - y[t];
    const dz = spatial ? ownZ - z[t] : 0;
    const squared = dx * dx + dy * dy + dz * dz;
    // With one assignment for both cases, V8 would box each root.
    if (squared > 2 ** -900 && squared < direct) lengths[at + i] = Math.sqrt(squared);
    else lengths[at + i] = disks.length(s, t);
  }
}

/** A walk takes time for every site, so a run has room for several links to each, within these bounds. */
const LINKS_PER_SITE = 12;
const LEAST_ROOM = 2 ** 21;
const MOST_ROOM = 2 ** 25;

/** The rows of all sites, run by run. An undirected link is in that of its lower end. Each run overwrites the last. */
export function* runsOf(graph: Graph, room = roomFor(graph.size)): Generator<Run, void> {
  const run = new Run(graph, room);
  while (run.from < graph.size) {
    walk(graph.index(), run);
    yield run;
    run.advance();
  }
}

function roomFor(size: number): number {
  return Math.min(size * size, Math.max(LEAST_ROOM, LINKS_PER_SITE * size), Math.max(MOST_ROOM, size));
}

/** The first run starts as all sites. A run that overflows is cut short, and its walk goes on. */
export class Run extends RowStore implements Policy {
  readonly direction = 'out';
  readonly rows = 'sorted';
  readonly once: boolean;
  declare readonly lengths: Float64Array;
  /** The sources. The row of site s is at `[spans[2 s], spans[2 s + 1])`, and its reader may overwrite those two. */
  from = 0;
  to: number;
  readonly spans: Int32Array;
  private used = 0;
  /** The sites whose rows are stored, in the order of those. */
  private readonly stored: IntList;
  private readonly siteAt: Int32Array;

  /** @param room - It must hold the longest row. */
  constructor(graph: Graph, room: number) {
    super(graph, new Int32Array(room), new Float64Array(room));
    this.once = !graph.directed;
    this.to = graph.size;
    this.siteAt = this.index.siteAt;
    this.spans = new Int32Array(2 * graph.size);
    this.stored = new IntList(graph.size);
  }

  wants(slot: number): boolean {
    return (this.siteAt[slot] - this.from) >>> 0 < this.to - this.from;
  }

  takeRow(slot: number, found: Int32Array, count: number): void {
    const { targets, spans } = this;
    const site = this.siteAt[slot];
    while (site < this.to && this.used + count > targets.length) this.shorten(slot / this.siteAt.length);
    if (site >= this.to) return;
    const { used } = this;
    this.write(used, slot, found, count);
    spans[2 * site] = used;
    spans[2 * site + 1] = this.used = used + count;
    this.stored.push(site);
  }

  /** Cuts the run to a length that is likely to fit, given the share of the walk that is done, and drops the rows past its new end. */
  private shorten(done: number): void {
    const { targets, lengths, spans, stored } = this;
    this.to = this.from + Math.max(1, Math.floor((this.to - this.from) * Math.min(3 / 4, Math.max(1 / 8, 0.9 * done))));
    const sites = stored.view();
    this.used = stored.length = 0;
    for (const site of sites) {
      if (site >= this.to) continue;
      const shift = spans[2 * site] - this.used;
      this.used = spans[2 * site + 1] -= shift;
      for (let i = (spans[2 * site] -= shift); i < this.used; i++) {
        targets[i] = targets[i + shift];
        lengths[i] = lengths[i + shift];
      }
      stored.push(site);
    }
  }

  /** Moves on to the next run, whose length is judged from the links of this one. */
  advance(): void {
    const length = Math.ceil((this.to - this.from) * Math.min(4, (0.9 * this.targets.length) / (this.used + 1)));
    this.from = this.to;
    this.to = Math.min(this.siteAt.length, this.from + length);
    this.used = this.stored.length = 0;
  }
}
