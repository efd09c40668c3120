/** A graph as plain data over shared buffers, from which another thread can build the same graph. */
import { Adjacency } from '../graphs/adjacency.js';
import { graphOf } from '../graphs/shape-graph.js';
import { ExplicitGraph } from '../graphs/explicit-graph.js';
import type { Geometry } from '../graphs/geometry.js';
import type { Graph } from '../graphs/graph.js';

export type GraphRecipe = { geometry: Geometry } | { offsets: Int32Array; targets: Int32Array; directed: boolean };

/** Null for a graph that holds a function of the user's, which cannot cross to another thread. */
export function recipeOf({ lists, geometry, directed }: Graph): GraphRecipe | null {
  if (lists) return share({ offsets: lists.offsets, targets: lists.targets, directed });
  return geometry && geometry.shape !== 'custom' ? share({ geometry }) : null;
}

export function graphFromRecipe(recipe: GraphRecipe): Graph {
  return 'geometry' in recipe
    ? graphOf(recipe.geometry)
    : new ExplicitGraph(new Adjacency(recipe.offsets, recipe.targets, null), recipe.directed);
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
