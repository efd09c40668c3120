/**
 * The jobs that a computation of eccentricities can send to other threads: plain searches, and those of cluster-job.ts and
 * multi-source.ts.
 */
import type { Search } from '../paths/search.js';
import type { Job } from '../rounds/work.js';
import type { Workspace } from '../rounds/workspace.js';
import { FAR } from '../separators/patterns.js';
import { type ClusterJob, runClusterJob } from './cluster-job.js';
import { type PassJob, runPass } from './multi-source.js';

/** A job that runs a breadth-first search from each of some slots. */
export interface SearchJob {
  kind: 'search';
  cost: number;
  sources: number[];
  /** The slots whose hops are wanted. */
  members: Int32Array;
  /** Filled, for each source, with the hops from it to each member; then, in a directed graph, the hops back. */
  rows: Int32Array;
}

/** The outcome of a search: its last level, the lowest slot on that level, and the number of slots that it reached. */
export interface Extent {
  hops: number;
  farthest: number;
  visited: number;
}

/** For each source: the search from it and, in a directed graph, the search to it. */
function runSearchJob(workspace: Workspace, { sources, members, rows }: SearchJob): Extent[][] {
  const directions = workspace.graph.symmetric ? (['out'] as const) : (['out', 'in'] as const);
  return sources.map((source, number) =>
    directions.map((direction, way) => {
      const search = workspace.searchAgainFrom(source, direction);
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

/** Runs a job of any kind. */
export function runEccentricityJob(workspace: Workspace, job: Job): unknown {
  if (job.kind === 'pass') return runPass(job as PassJob);
  return job.kind === 'search'
    ? runSearchJob(workspace, job as SearchJob)
    : runClusterJob(workspace, job as ClusterJob);
}
