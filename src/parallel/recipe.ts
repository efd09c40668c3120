/** A graph as plain data over shared buffers, from which another thread can build the same graph. */
import { graphOf } from '../graphs/disk-graphs.js';
import { GeometricGraph } from '../graphs/geometric-graph.js';
import type { Geometry } from '../graphs/geometry.js';
import type { Graph } from '../graphs/graph.js';

export type GraphRecipe = { geometry: Geometry };

/** Null for a graph that holds a function of the user's, which cannot cross to another thread. */
export function recipeOf(graph: Graph): GraphRecipe | null {
  return graph instanceof GeometricGraph && graph.geometry.shape !== 'custom' ? share({ geometry: graph.geometry }) : null;
}

export function graphFromRecipe(recipe: GraphRecipe): Graph {
  return graphOf(recipe.geometry);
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
