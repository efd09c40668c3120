/** A graph as plain data in shared memory, from which a worker thread can build the same graph. */
import { Adjacency } from '../graphs/adjacency.js';
import { graphOf } from '../graphs/shape-graph.js';
import { ExplicitGraph } from '../graphs/explicit-graph.js';
import type { Geometry } from '../graphs/geometry.js';
import type { Graph } from '../graphs/graph.js';

export type SharedGraph = { geometry: Geometry } | { offsets: Int32Array; targets: Int32Array; directed: boolean };

/**
 * Copies a graph into shared memory. Returns null if it holds a user's function, which cannot be sent to another
 * thread.
 */
export function shareGraph({ lists, geometry, directed }: Graph): SharedGraph | null {
  if (lists) return share({ offsets: lists.offsets, targets: lists.targets, directed });
  return geometry && geometry.shape !== 'custom' ? share({ geometry }) : null;
}

export function rebuildGraph(sharedGraph: SharedGraph): Graph {
  return 'geometry' in sharedGraph
    ? graphOf(sharedGraph.geometry)
    : new ExplicitGraph(new Adjacency(sharedGraph.offsets, sharedGraph.targets, null), sharedGraph.directed);
}

/** A deep copy in which every typed array lies in shared memory. */
function share<T>(value: T): T {
  if (value instanceof Float64Array || value instanceof Int32Array) {
    const buffer = new SharedArrayBuffer(value.byteLength);
    const copy = value instanceof Float64Array ? new Float64Array(buffer) : new Int32Array(buffer);
    copy.set(value);
    return copy as T;
  }
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, share(member)])) as T;
}
