/**
 * Joins points, disks, squares or diamonds, by the walk over neighbours. One site tree holds both sides. While it is laid out, the
 * groups of the second side, or with times its slabs, are numbered after those of the first. Then each site of the first side takes
 * the number of its counterpart on the second, so its searches start at the second side's nodes, and never meet its own side.
 */
import { extent } from '../base/arrays.js';
import type { TreeIndex } from '../graphs/indexes/tree-index.js';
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
    const groups = sides.groups?.slice() ?? new Int32Array(size + sides.second.x.length);
    this.graph = graphOf(merged({ ...sides, groups }));
    const slabs = this.graph.disks.rule.contacts?.slabs;
    const labels = slabs ?? groups;
    const offset = labels.length > 0 ? extent(labels)[1] + (slabs ? 2 : 1) : 0;
    for (let site = size; site < labels.length; site++) labels[site] += offset;
    this.index = this.graph.treeOfDisks();
    // Slabs are looked up by site, and groups by slot.
    const placed = slabs ?? (this.index.disks.groups as Int32Array);
    for (let i = 0; i < placed.length; i++) if (placed[i] < offset) placed[i] += offset;
    // The exact test asks the groups in input order, and there the two sides must agree again.
    for (let site = size; !slabs && site < groups.length; site++) groups[site] -= offset;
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
