/**
 * Joins points, disks, squares or diamonds, by the walk over neighbours. One site tree holds both sides: the sites of group g are
 * laid out as group 2 g on the first side, and as 2 g + 1 on the second. Those of the first side are then labelled 2 g + 1 too, so
 * their searches start at the second side's nodes, and no pair within a side is ever looked at.
 */
import { TreeIndex } from '../graphs/indexes/tree-index.js';
import type { GeometricGraph } from '../graphs/geometric-graph.js';
import { graphOf } from '../graphs/shape-graph.js';
import { countAll } from '../neighbours/counting.js';
import { batchesOf, type LinkBatch } from '../neighbours/links.js';
import { runsOf } from '../neighbours/runs.js';
import { NearestSearch } from './nearest.js';
import { type JoinColumns, type Joiner, merged, type Sides } from './sides.js';

export class DiskJoiner implements Joiner {
  private readonly graph: GeometricGraph;
  private readonly index: TreeIndex;
  /** The number of sites on the first side. */
  private readonly size: number;

  constructor(private readonly sides: Sides) {
    const size = (this.size = sides.first.x.length);
    const groups = new Int32Array(size + sides.second.x.length).fill(1, size);
    sides.groups?.forEach((group, site) => (groups[site] += 2 * group));
    this.graph = graphOf(merged({ ...sides, groups }));
    this.index = this.graph.treeOfDisks();
    const labels = this.index.disks.groups as Int32Array;
    for (let slot = 0; slot < labels.length; slot++) labels[slot] |= 1;
  }

  columns(): JoinColumns {
    const { index, size } = this;
    const { siteAt } = index;
    const isSource = (slot: number): boolean => siteAt[slot] < size;
    const counts = this.sides.hasRule ? countAll(index, { across: isSource, stage: 'Counting matches' }).counts : null;
    const search = new NearestSearch(index.tree, counts !== null);
    const matches = counts && new Int32Array(size);
    const nearest = new Int32Array(size).fill(-1);
    const lengths = new Float64Array(size).fill(NaN);
    const found = search.findAll((slot) => isSource(slot) && counts?.[slot] !== 0);
    for (let slot = 0; slot < index.size; slot++) {
      if (found[slot] < 0) continue;
      const site = siteAt[slot];
      if (matches && counts) matches[site] = counts[slot];
      nearest[site] = siteAt[found[slot]] - size;
      lengths[site] = index.length(slot, found[slot]);
    }
    return { matches, nearest, lengths, distances: null };
  }

  *batches(): Generator<LinkBatch, void> {
    const { size } = this;
    for (const batch of batchesOf(this.graph, runsOf(this.index, false, undefined, size))) {
      for (let i = 0; i < batch.targets.length; i++) batch.targets[i] -= size;
      yield batch;
    }
  }
}
