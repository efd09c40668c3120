/** Counts the neighbours of every site. `COUNTING_ENGINES` is the whole choice of how to do it. */
import { type EngineTable, solve } from '../base/engines.js';
import { reportItem } from '../base/progress.js';
import { neighbourhoodOf } from '../graphs/indexes/neighbourhood.js';
import type { Direction, GraphIndex } from '../graphs/indexes/questions.js';
import { DENSE, RangeQuery } from '../spatial/tree/range-query.js';
import { countEarlier, countNeighbours } from '../spatial/tree/searches.js';
import { blocksOf, type SiteTree } from '../spatial/tree/site-tree.js';
import { BLOCK_SIZE, type BlockCounter, withBlockCounter } from './block-counts.js';

interface CountingProblem {
  index: GraphIndex;
  direction: Direction;
  /** Whether to count only the neighbours in earlier slots, so that a two-way link counts at one of its ends. */
  earlierOnly: boolean;
}

/** Fewer sites are counted before the kernel could start. */
const LEAST_FOR_BLOCKS = 256;

export const COUNTING_ENGINES: EngineTable<CountingProblem, Int32Array> = {
  job: 'counting',
  engines: [
    {
      // Disks in open space: one walk of the tree serves a block of sites, and a kernel tests their candidates.
      name: 'blocks',
      accepts: ({ index: { tree } }) => tree !== null && tree.disks.rule.round && !tree.disks.box,
      suits: ({ index }) => index.size >= LEAST_FOR_BLOCKS,
      run: (problem) => {
        const { index, direction, earlierOnly } = problem;
        return withBlockCounter(index.tree as SiteTree, direction, earlierOnly, (blocks) => byBlocks(problem, blocks));
      },
    },
    {
      // Shapes and periodic boxes: a range query for each site, which takes whole nodes at once.
      name: 'range queries',
      accepts: ({ index }) => index.tree !== null,
      run: (problem) => countEach(problem.index, queryCounter(problem).count),
    },
    {
      name: 'lists',
      run({ index, direction, earlierOnly }) {
        const around = neighbourhoodOf(index, direction);
        const earlier = (s: number): number =>
          around.found.subarray(0, around.all(s, Infinity)).reduce((count, t) => count + +(t < s), 0);
        return countEach(index, earlierOnly ? earlier : (s) => around.count(s));
      },
    },
  ],
};

/** For each slot, its number of neighbours; or with `earlierOnly`, of those in earlier slots. */
export function countAll(index: GraphIndex, direction: Direction, earlierOnly: boolean): Int32Array {
  return solve(COUNTING_ENGINES, { index, direction, earlierOnly }, index.monitor);
}

function countEach({ size }: GraphIndex, count: (slot: number) => number): Int32Array {
  const counts = new Int32Array(size);
  for (let s = 0; s < size; s++) {
    reportItem('Counting links', s, size);
    counts[s] = count(s);
  }
  return counts;
}

function queryCounter({ index, direction, earlierOnly }: CountingProblem): {
  query: RangeQuery;
  count: (slot: number) => number;
} {
  const query = new RangeQuery(index.tree as SiteTree, direction, null, DENSE);
  return { query, count: (s) => (earlierOnly ? countEarlier(query, s) : countNeighbours(query, s)) };
}

/** A block may have so many candidates, and so many more for each step that a range query from one of its sites takes. */
const CANDIDATES = 4096;
const CANDIDATES_PER_STEP = 64;
/** That limit is reset after so many blocks, and the back-off skips at most so many. */
const LONGEST_BACK_OFF = 64;

/**
 * Bounding boxes can leave a block far more candidates than a range query, with its tighter bounds, would look at. Such a block
 * is counted site by site, and after each such failure the next blocks are too, with exponential back-off.
 */
function byBlocks(problem: CountingProblem, blocks: BlockCounter): Int32Array {
  const tree = problem.index.tree as SiteTree;
  const { query, count } = queryCounter(problem);
  const counts = new Int32Array(tree.disks.size);
  let mostCandidates = CANDIDATES;
  const countTogether = (block: number): Int32Array | null => {
    const found = blocks.count(block, mostCandidates);
    if (found) return found;
    const before = query.budget.spent;
    count(tree.start[block]);
    mostCandidates = CANDIDATES + CANDIDATES_PER_STEP * (query.budget.spent - before);
    return blocks.count(block, mostCandidates);
  };

  let backOff = 0;
  let toSkip = 0;
  blocksOf(tree, BLOCK_SIZE).forEach((block, number) => {
    if (number % LONGEST_BACK_OFF === 0) mostCandidates = CANDIDATES;
    const [from, to] = [tree.start[block], tree.end[block]];
    const found = toSkip === 0 ? countTogether(block) : null;
    let failures = 0;
    for (let s = from; s < to; s++) {
      reportItem('Counting links', s, counts.length);
      const counted = found ? found[s - from] : -1;
      if (counted < 0) failures++;
      counts[s] = counted < 0 ? count(s) : counted;
    }
    if (toSkip > 0) toSkip--;
    else if (2 * failures <= to - from) backOff = 0;
    else {
      backOff = Math.min(LONGEST_BACK_OFF, 2 * backOff + 1);
      toSkip = backOff;
    }
  });
  return counts;
}
