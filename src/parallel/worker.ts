/** The entry point of a worker thread. On its first job, it rebuilds the caller's workspace from shared memory. */
import { runEccentricityJob } from '../eccentricity/jobs.js';
import { runLossJob } from '../importance/losses.js';
import { runOracleJob } from '../oracles/oracle.js';
import type { Job } from '../rounds/work.js';
import { Workspace } from '../rounds/workspace.js';
import { rebuildGraph, type SharedGraph } from './shared-graph.js';

export interface WorkerMessage {
  /** A job of `importance` carries its own links, and comes without. */
  sharedGraph?: SharedGraph;
  mergeDuplicates: boolean;
  job: Job;
}

let workspace: Workspace | undefined;

export default function run({ sharedGraph, mergeDuplicates, job }: WorkerMessage): unknown {
  if (!sharedGraph) return runLossJob(job);
  const runJob = job.kind === 'label' || job.kind === 'pattern' ? runOracleJob : runEccentricityJob;
  return runJob((workspace ??= new Workspace(rebuildGraph(sharedGraph), mergeDuplicates)), job);
}
