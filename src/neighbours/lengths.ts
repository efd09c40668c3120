/** Finishes listed links: turns their targets from slots into sites, and measures them. Each length is the graph's own, to the bit. */
import { gatherRange, lookUpRange } from '../base/arrays.js';
import type { Disks } from '../geometry/disks.js';
import type { Graph } from '../graphs/graph.js';

const BATCH = 2048;
/** Scratch space: one coordinate of each target of a batch. */
const fetched = new Float64Array(BATCH);

/**
 * The slots of a row lie close together, and its sites do not, so the targets' positions are fetched from the index.
 * @param sources - Sites.
 * @param lengths - All 0 to begin with, or null if they are not wanted.
 */
export function finishLinks(
  graph: Graph,
  sources: Int32Array,
  targets: Int32Array,
  lengths: Float64Array | null,
): void {
  const { siteAt, disks: bySlot } = graph.index();
  const { disks } = graph;
  const isFlat = disks && bySlot && !disks.curved;
  for (let from = 0; from < targets.length; from += BATCH) {
    const to = Math.min(targets.length, from + BATCH);
    for (let axis = 0; lengths && isFlat && axis < disks.axes.length; axis++) {
      // In a loop that only fetches, the cache misses overlap.
      gatherRange(bySlot.axes[axis], targets.subarray(from, to), fetched, 0, to - from);
      addSquares(disks.axes[axis], sources, lengths, from, to);
    }
    lookUpRange(siteAt, targets, from, to);
    if (lengths && isFlat) takeRoots(disks, sources, targets, lengths, from, to);
    else if (lengths) for (let i = from; i < to; i++) lengths[i] = graph.measure(sources[i], targets[i]);
  }
}

function addSquares(values: Float64Array, sources: Int32Array, sums: Float64Array, from: number, to: number): void {
  for (let i = from; i < to; i++) {
    const apart = values[sources[i]] - fetched[i - from];
    sums[i] += apart * apart;
  }
}

/** A square that may have underflowed, or a link that may cross a side of the box, is measured again. */
function takeRoots(
  disks: Disks,
  sources: Int32Array,
  targets: Int32Array,
  lengths: Float64Array,
  from: number,
  to: number,
): void {
  const { box, metric } = disks;
  const direct = metric.scale !== 1 ? 0 : box ? box.halfShortest * box.halfShortest : Infinity;
  for (let i = from; i < to; i++) {
    const squared = lengths[i];
    // With one assignment for both cases, V8 would box each root.
    if (squared > 2 ** -900 && squared < direct) lengths[i] = Math.sqrt(squared);
    else lengths[i] = disks.length(sources[i], targets[i]);
  }
}
