/** Chooses the index for breadth-first searches: a clique grid where the sites allow one, in a periodic box too. */
import { groupBy, type Groups } from '../../base/arrays.js';
import type { Disks } from '../../geometry/disks.js';
import { CliqueGrid } from '../../spatial/grid/clique-grid.js';
import { planCliqueCells } from '../../spatial/grid/grid-plan.js';
import { canOpenBox, openBox } from '../../spatial/images.js';
import { hasPositions } from '../geometric-graph.js';
import type { Graph } from '../graph.js';
import { GridIndex } from './grid-index.js';
import type { Expander, SearchIndex } from './questions.js';

/** The fastest index for breadth-first searches. */
export function searchIndexOf(graph: Graph): SearchIndex {
  if (graph.searchIndex) return graph.searchIndex;
  const grid = graph.grid();
  return (graph.searchIndex = grid ? new GridIndex(grid) : ((graph.disks && boxIndexOf(graph.disks)) ?? graph.index()));
}

/** The same graph, with the slots of `searchIndexOf(graph)` as its sites. */
export function inSearchOrder<Kind extends Graph>(graph: Kind): Kind {
  const { disks } = searchIndexOf(graph);
  return disks && hasPositions(graph) ? (graph.over(disks) as Graph as Kind) : graph;
}

/** A grid for the inside of a box, and one for its seam (spatial/images.ts). The slots are those of the inside. */
function boxIndexOf(disks: Disks): SearchIndex | null {
  if (!canOpenBox(disks)) return null;
  const opened = openBox(disks);
  const [inner, outer] = [opened.inside, opened.seam].map(planCliqueCells);
  if (!inner || (!outer && opened.seam.size > 0)) return null;
  const inside = new GridIndex(new CliqueGrid(opened.inside, inner));
  const { size, monitor, siteAt, slotOf } = inside;
  const common = { size, monitor, siteAt, slotOf, disks: inside.disks.inMetric(disks.metric) };
  if (!outer) return { ...common, expander: (direction) => inside.expander(direction) };
  const seam = new GridIndex(new CliqueGrid(opened.seam, outer));
  const originals = seam.siteAt.map((image) => slotOf(opened.siteOf[image]));
  const images = groupBy(originals, size);
  return {
    ...common,
    expander: (direction) => new BoxExpander(inside.expander(direction), seam.expander(direction), originals, images),
  };
}

/** Takes each step twice: in the inside, and among the frontier's images in the seam. A site and its images are removed together. */
class BoxExpander implements Expander {
  private readonly queue: Int32Array;
  private readonly parent: Int32Array;
  private readonly removed: Uint8Array;

  /** @param originals - For each slot of the seam, that of the inside; `images` leads the other way. */
  constructor(
    private readonly inside: Expander,
    private readonly seam: Expander,
    private readonly originals: Int32Array,
    private readonly images: Groups,
  ) {
    this.queue = new Int32Array(originals.length);
    this.parent = new Int32Array(originals.length);
    this.removed = new Uint8Array(images.offsets.length);
  }

  remove(slot: number): void {
    this.inside.remove(slot);
    this.removeImages(slot);
  }

  private removeImages(slot: number): void {
    const { offsets, items } = this.images;
    this.removed[slot] = 1;
    for (let i = offsets[slot]; i < offsets[slot + 1]; i++) this.seam.remove(items[i]);
  }

  restore(removed: Int32Array): void {
    for (let i = 0; i < removed.length; i++) this.removed[removed[i]] = 0;
    this.inside.restore(removed);
    this.seam.restore(this.queue.subarray(0, this.listImages(removed, 0, removed.length)));
  }

  expand(queue: Int32Array, from: number, to: number, parent: Int32Array): number {
    let length = this.inside.expand(queue, from, to, parent);
    for (let i = to; i < length; i++) this.removeImages(queue[i]);
    const count = this.listImages(queue, from, to);
    for (let i = count, end = this.seam.expand(this.queue, 0, count, this.parent); i < end; i++) {
      const slot = this.originals[this.queue[i]];
      if (this.removed[slot] === 1) continue;
      this.remove(slot);
      parent[slot] = this.originals[this.parent[this.queue[i]]];
      queue[length++] = slot;
    }
    return length;
  }

  /** Starts the seam's queue with the images of some slots, and returns how many there are. */
  private listImages(slots: Int32Array, from: number, to: number): number {
    const { offsets, items } = this.images;
    let count = 0;
    for (let i = from; i < to; i++)
      for (let at = offsets[slots[i]]; at < offsets[slots[i] + 1]; at++) this.queue[count++] = items[at];
    return count;
  }
}
