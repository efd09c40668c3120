/** Which engine finds the Euclidean minimum spanning tree. `SPANNING_ENGINES` is the whole choice. */
import { IntList } from '../base/arrays.js';
import { type EngineTable, solve } from '../base/engines.js';
import { UnionFind } from '../base/union-find.js';
import type { SiteTree } from '../spatial/tree/site-tree.js';
import { completeByBoruvka } from './boruvka.js';
import { type Forest, joinByShortLinks } from './short-links.js';

export const SPANNING_ENGINES: EngineTable<SiteTree, Forest> = {
  job: 'spanning tree',
  engines: [
    {
      // Most links of the tree are among each site's few nearest. Listing those is far cheaper than a search for each, at any size.
      name: 'short links',
      accepts: ({ disks }) => !disks.box,
      run(tree) {
        const forest = emptyForest(tree.disks.size);
        return completeByBoruvka(tree, forest, joinByShortLinks(tree, forest));
      },
    },
    {
      // A periodic box: every link is found by a nearest-neighbour search.
      name: 'nearest searches',
      run: (tree) => completeByBoruvka(tree, emptyForest(tree.disks.size), new Float64Array(tree.disks.size)),
    },
  ],
};

/** The links, in slots, of one tree for each group. The disks must have one reach, long enough to link them all. */
export function minimumSpanningTree(tree: SiteTree): Forest {
  return solve(SPANNING_ENGINES, tree, tree.disks.monitor);
}

function emptyForest(size: number): Forest {
  return { sets: new UnionFind(size), sources: new IntList(size), targets: new IntList(size) };
}
