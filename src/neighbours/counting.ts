/** Counts the neighbours of every site of a tree: by blocks, and site by site where boxes cannot tell enough apart. */
import { reportItem } from '../base/progress.js';
import { allowed } from '../base/steps.js';
import { BLOCK_SIZE, BlockCounter } from './block-counts.js';
import { DENSE, type Direction, RangeQuery } from '../spatial/tree/range-query.js';
import type { SiteTree } from '../spatial/tree/site-tree.js';
import { countEarlier, countNeighbours } from '../spatial/tree/searches.js';

/** Fewer sites are counted before the kernel could start. */
const LEAST_SIZE = 256;
/** A block may have so many candidates, and so many more for each node that the search from one of its sites opens. */
const CANDIDATES = 4096;
const CANDIDATES_PER_STEP = 64;
/** What such a search showed is forgotten after so many blocks. After failures, up to so many are not tried. */
const MEMORY = 64;

/** For each slot, its number of neighbours; or with `earlierOnly`, of those in earlier slots. */
export function countAll(tree: SiteTree, direction: Direction, earlierOnly: boolean): Int32Array {
  const { roots, start, end, right } = tree;
  const counter = new TreeCounter(tree, direction, earlierOnly);
  const waiting = Array.from(roots).reverse();
  for (let node = waiting.pop(), blocks = 0; node !== undefined; node = waiting.pop()) {
    if (end[node] - start[node] > BLOCK_SIZE) waiting.push(right[node], node + 1);
    else if (end[node] > start[node]) {
      if (blocks++ % MEMORY === 0) counter.forget();
      counter.count(node);
    }
  }
  return counter.counts;
}

class TreeCounter {
  readonly counts: Int32Array;
  private readonly probe: RangeQuery;
  private readonly blocks: BlockCounter | null;
  private mostCandidates = CANDIDATES;
  /** How many blocks go site by site after the next failure, and how many are still to. */
  private pause = 0;
  private paused = 0;

  constructor(
    private readonly tree: SiteTree,
    direction: Direction,
    private readonly earlierOnly: boolean,
  ) {
    this.counts = new Int32Array(tree.disks.size);
    this.probe = new RangeQuery(tree, direction, null, DENSE);
    this.blocks = allowed(tree.disks.size) >= LEAST_SIZE ? BlockCounter.of(tree, direction, earlierOnly) : null;
  }

  forget(): void {
    this.mostCandidates = CANDIDATES;
  }

  count(block: number): void {
    const [from, to] = [this.tree.start[block], this.tree.end[block]];
    const tried = this.paused === 0;
    const found = tried ? this.countTogether(block) : null;
    let alone = 0;
    for (let s = from; s < to; s++) {
      reportItem('Counting links', s, this.counts.length);
      if (found && found[s - from] >= 0) this.counts[s] = found[s - from];
      else {
        this.counts[s] = this.countAlone(s);
        alone++;
      }
    }
    if (tried) this.paused = this.pause = 2 * alone > to - from ? Math.min(MEMORY, 2 * this.pause + 1) : 0;
    else this.paused--;
  }

  private countTogether(block: number): Int32Array | null {
    const { blocks, probe } = this;
    const counts = blocks?.count(block, this.mostCandidates) ?? null;
    if (counts || !blocks) return counts;
    const before = probe.budget.spent;
    this.countAlone(this.tree.start[block]);
    this.mostCandidates = CANDIDATES + CANDIDATES_PER_STEP * (probe.budget.spent - before);
    return blocks.count(block, this.mostCandidates);
  }

  private countAlone(s: number): number {
    return this.earlierOnly ? countEarlier(this.probe, s) : countNeighbours(this.probe, s);
  }
}
