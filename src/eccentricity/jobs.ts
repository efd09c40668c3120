import type { Job } from '../rounds/work.js';
import type { Workspace } from '../rounds/workspace.js';
import { type ClusterJob, runClusterJob } from './cluster-job.js';
import { runSearchJob, type SearchJob } from './search-job.js';

/** Runs a job of a survey. */
export function runSurveyJob(workspace: Workspace, job: Job): unknown {
  return job.kind === 'search'
    ? runSearchJob(workspace, job as SearchJob)
    : runClusterJob(workspace, job as ClusterJob);
}
