import type { Job } from '../rounds/work.js';
import type { Workspace } from '../rounds/workspace.js';
import { type LabelJob, runLabelJob } from './label-job.js';
import { type PatternJob, runPatternJob } from './pattern-job.js';

/** Runs a job of building an oracle. */
export function runOracleJob(workspace: Workspace, job: Job): unknown {
  return job.kind === 'label' ? runLabelJob(workspace, job as LabelJob) : runPatternJob(workspace, job as PatternJob);
}
