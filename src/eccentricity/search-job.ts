import { FAR } from '../separators/patterns.js';
import type { Search } from '../paths/search.js';
import type { Workspace } from '../rounds/workspace.js';

/** Searches from some slots. */
export interface SearchJob {
  kind: 'search';
  cost: number;
  sources: number[];
  /** The slots whose hops are wanted. */
  members: Int32Array;
  /** Filled, for each source, with the hops from it to each member; then, in a directed graph, the hops back. */
  rows: Int32Array;
}

/** How far a search went, and the lowest slot that far away. */
export interface Extent {
  hops: number;
  farthest: number;
  visited: number;
}

/** For each source: the search from it and, in a directed graph, the search to it. */
export function runSearchJob(workspace: Workspace, { sources, members, rows }: SearchJob): Extent[][] {
  const directions = workspace.graph.symmetric ? (['out'] as const) : (['out', 'in'] as const);
  return sources.map((source, number) =>
    directions.map((direction, way) => {
      const search = workspace.searchFrom(source, direction);
      copyHops(search.hops, members, rows.subarray((number * directions.length + way) * members.length));
      return extentOf(search);
    }),
  );
}

function copyHops(hops: Int32Array, members: Int32Array, row: Int32Array): void {
  for (let i = 0; i < members.length; i++) row[i] = hops[members[i]] < 0 ? FAR : hops[members[i]];
}

export function extentOf({ queue, level, levelStart, reached }: Search): Extent {
  let farthest = queue[levelStart];
  for (let i = levelStart; i < reached; i++) farthest = Math.min(farthest, queue[i]);
  return { hops: level, farthest, visited: reached };
}
