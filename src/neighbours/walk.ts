/**
 * The one walk over neighbours, under counting, degrees, listing and DBSCAN. A `Policy` says what is wanted, and `WALK_ENGINES` is the
 * whole choice of how to find it.
 */
import { IntList } from '../base/arrays.js';
import { type EngineTable, solve } from '../base/engines.js';
import { reportItem, reportProgress } from '../base/progress.js';
import type { GraphIndex, Lists } from '../graphs/indexes/questions.js';
import { canOpenBox } from '../spatial/images.js';
import { COVERS, MISSES } from '../spatial/pruning/query.js';
import { coversBox, DENSE, RangeQuery } from '../spatial/tree/range-query.js';
import { blocksOf, type SiteTree } from '../spatial/tree/site-tree.js';
import { BLOCK_SIZE, type BlockVisitor, withBlockVisitor } from './blocks.js';
import type { Policy } from './policy.js';

interface Walk {
  index: GraphIndex;
  policy: Policy;
}

/** Fewer sites are visited before the kernel could start. */
const LEAST_FOR_BLOCKS = 256;

export const WALK_ENGINES: EngineTable<Walk, void> = {
  job: 'walk',
  engines: [
    {
      // Disks, in open space or in a box with short links: one traversal serves a block of sites, and a kernel tests their candidates.
      name: 'blocks',
      accepts: ({ index: { tree } }) =>
        tree !== null && tree.disks.rule.round && (!tree.disks.box || canOpenBox(tree.disks)),
      suits: ({ index }) => index.size >= LEAST_FOR_BLOCKS,
      run: (job) => withBlockVisitor(job.index, job.policy, (blocks) => byBlocks(job, blocks)),
    },
    {
      // Shapes, and links about as long as their box: a range query for each site.
      name: 'range queries',
      accepts: ({ index }) => index.tree !== null,
      run(job) {
        const queries = new QueryVisitor(job);
        visitEach(job, (slot) => queries.visit(slot));
      },
    },
    { name: 'lists', accepts: ({ index }) => index.lists !== null, run: byLists },
  ],
};

/** Hands a policy the neighbours of each of its sources. */
export function walk(index: GraphIndex, policy: Policy): void {
  solve(WALK_ENGINES, { index, policy }, index.monitor);
}

function visitEach({ index: { size }, policy }: Walk, visit: (slot: number) => void): void {
  for (let slot = 0; slot < size; slot++) {
    if (policy.stage) reportItem(policy.stage, slot, size);
    if (policy.wants?.(slot) !== false) visit(slot);
  }
}

/** The slots of lists are their sites, and each list is sorted. */
function byLists(job: Walk): void {
  const { index, policy } = job;
  const { offsets, targets } = (index.lists as Lists)(policy.direction);
  const found = new Int32Array(index.size);
  visitEach(job, (s) => {
    let count = 0;
    for (let i = offsets[s]; i < offsets[s + 1]; i++) if (!policy.once || targets[i] > s) found[count++] = targets[i];
    policy.takeRow(s, found, count);
  });
}

/** A count that may stop at no more than this opens few nodes, as a search for one neighbour does. */
const FEW = 256;

/** Visits one source at a time, by a range query. */
class QueryVisitor {
  private readonly query: RangeQuery;
  private readonly policy: Policy;
  private readonly index: GraphIndex;
  private readonly found: Int32Array;
  private readonly nodes = new IntList();
  private readonly isDense: boolean;

  constructor({ index, policy }: Walk) {
    this.isDense = policy.takeNodes !== undefined && (policy.enough ?? Infinity) > FEW;
    this.query = new RangeQuery(index.tree as SiteTree, policy.direction, null, this.isDense ? DENSE : 0);
    this.policy = policy;
    this.index = index;
    this.found = new Int32Array(index.size);
  }

  visit(s: number): void {
    const { policy, nodes, found } = this;
    const count = this.search(s);
    policy.takeNodes?.(nodes.values, nodes.length);
    policy.takeRow(s, found, policy.rows === 'sorted' ? this.sort(s, count) : count);
  }

  /** How many steps a visit would take. */
  stepsOf(s: number): number {
    const before = this.query.budget.spent;
    this.search(s);
    return this.query.budget.spent - before;
  }

  /** Finds the whole nodes and the slots of the row, and returns how many slots. */
  private search(s: number): number {
    const { query, policy, nodes, found } = this;
    const { right, start, end } = query.tree;
    const first = policy.once && policy.rows !== 'sorted' ? s + 1 : 0;
    let missing = policy.enough ?? Infinity;
    let count = (nodes.length = 0);
    let node = policy.across ? query.aimFrom(query.tree.disks, s) : query.aim(s);
    for (; node >= 0 && count < missing; node = query.next()) {
      if (end[node] <= first) continue;
      const verdict = query.examine(node);
      if (verdict === MISSES) continue;
      const mayBeWhole = policy.takeNodes !== undefined && (s < start[node] || s >= end[node]);
      if (mayBeWhole && (verdict === COVERS || coversBox(query, node)) && policy.isWholeFrom?.(s, node) !== false) {
        nodes.push(node);
        missing -= end[node] - start[node];
      } else if (right[node] !== 0 && (verdict !== COVERS || policy.takeNodes)) query.open(node);
      else {
        for (let t = Math.max(first, start[node]); t < end[node]; t++)
          if (t !== s && (verdict === COVERS || query.hits(t))) found[count++] = t;
      }
    }
    if (!this.isDense) query.refund(count);
    return count;
  }

  private sort(s: number, count: number): number {
    const { found, index } = this;
    const { siteAt } = index;
    const floor = this.policy.once ? siteAt[s] : -1;
    let kept = 0;
    for (let i = 0; i < count; i++) if (siteAt[found[i]] > floor) found[kept++] = siteAt[found[i]];
    if (kept > 1) found.subarray(0, kept).sort();
    for (let i = 0; i < kept; i++) found[i] = index.slotOf(found[i]);
    return kept;
  }
}

/** A block may have so many candidates, and so many more for each step that a range query from one of its sites takes. */
const CANDIDATES = 8192;
const CANDIDATES_PER_STEP = 128;
/** That limit is reset, and progress is reported, after so many blocks. The back-off skips at most so many. */
const LONGEST_BACK_OFF = 32;

/**
 * Bounding boxes can leave a block far more candidates than a range query, with its tighter bounds, would look at. Such a block
 * is visited site by site, and after each such failure the next blocks are too, with exponential back-off.
 */
function byBlocks(job: Walk, blocks: BlockVisitor): void {
  const { stage } = job.policy;
  const tree = job.index.tree as SiteTree;
  const queries = new QueryVisitor(job);
  let mostCandidates = CANDIDATES;
  let backOff = 0;
  let toSkip = 0;
  blocksOf(tree, BLOCK_SIZE).forEach((block, number, { length }) => {
    if ((number + 1) % LONGEST_BACK_OFF === 0) {
      mostCandidates = CANDIDATES;
      if (stage) reportProgress(stage, tree.start[block] / tree.disks.size);
    }
    blocks.enter(block);
    const sources = blocks.count;
    if (toSkip > 0) toSkip--;
    else if (sources > 0) {
      if (!blocks.visit(block, mostCandidates)) {
        mostCandidates = CANDIDATES + CANDIDATES_PER_STEP * queries.stepsOf(blocks.waiting[0]);
        blocks.visit(block, mostCandidates);
      }
      backOff = 2 * blocks.count > sources ? Math.min(LONGEST_BACK_OFF, 2 * backOff + 1) : 0;
      toSkip = backOff;
    }
    for (let i = 0; i < blocks.count; i++) queries.visit(blocks.waiting[i]);
    if (stage && number + 1 === length && length >= LONGEST_BACK_OFF) reportProgress(stage, 1);
  });
}
