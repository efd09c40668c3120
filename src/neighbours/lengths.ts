/** The lengths of many links at once. Each is the graph's own `length`, to the bit. */
import { gatherRange } from '../base/arrays.js';
import { inBatches } from '../base/progress.js';
import type { Disks } from '../geometry/disks.js';
import type { Graph } from '../graphs/graph.js';

const BATCH = 2048;
/** Scratch space: one coordinate of each target of a batch. */
const fetched = new Float64Array(BATCH);

export function measureLinks(graph: Graph, sources: Int32Array, targets: Int32Array): Float64Array {
  const lengths = new Float64Array(targets.length);
  for (let from = 0; from < lengths.length; from += BATCH) {
    const to = from + BATCH;
    measureBatch(graph, sources.subarray(from, to), targets.subarray(from, to), lengths.subarray(from, to));
  }
  return lengths;
}

/** @param lengths - All 0 to begin with. */
function measureBatch(graph: Graph, sources: Int32Array, targets: Int32Array, lengths: Float64Array): void {
  const { disks } = graph;
  if (!disks || disks.curved) {
    for (let i = 0; i < lengths.length; i++) lengths[i] = graph.measure(sources[i], targets[i]);
    return;
  }
  for (const values of disks.axes) {
    // The targets are scattered. In a loop that only fetches, their cache misses overlap.
    gatherRange(values, targets, fetched, 0, lengths.length);
    addSquares(values, sources, fetched, lengths);
  }
  takeRoots(disks, sources, targets, lengths);
}

function addSquares(values: Float64Array, sources: Int32Array, others: Float64Array, sums: Float64Array): void {
  for (let i = 0; i < sums.length; i++) {
    const apart = values[sources[i]] - others[i];
    sums[i] += apart * apart;
  }
}

/** A square that may have underflowed, or a link that may cross a side of the box, is measured again. */
function takeRoots(disks: Disks, sources: Int32Array, targets: Int32Array, lengths: Float64Array): void {
  const { scale } = disks.metric;
  const direct = disks.box ? disks.box.halfShortest * disks.box.halfShortest : Infinity;
  for (let i = 0; i < lengths.length; i++) {
    const squared = lengths[i];
    lengths[i] =
      squared > 2 ** -900 && squared < direct ? Math.sqrt(squared) / scale : disks.length(sources[i], targets[i]);
  }
}

/** The lengths of links in compressed sparse row form. */
export function measureRows(graph: Graph, offsets: Int32Array, targets: Int32Array): Float64Array {
  const lengths = new Float64Array(targets.length);
  const sources = new Int32Array(BATCH);
  let source = 0;
  const measure = (from: number, to: number): void => {
    for (let i = from; i < to; i++) {
      while (offsets[source + 1] <= i) source++;
      sources[i - from] = source;
    }
    measureBatch(graph, sources, targets.subarray(from, to), lengths.subarray(from, to));
  };
  inBatches('Measuring links', targets.length, measure, BATCH);
  return lengths;
}
