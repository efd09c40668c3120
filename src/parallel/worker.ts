/** A worker thread. On its first job it rebuilds the caller's workspace from shared columns. */
import { runSurveyJob } from '../eccentricity/jobs.js';
import { runOracleJob } from '../oracles/jobs.js';
import type { Job } from '../rounds/work.js';
import { Workspace } from '../rounds/workspace.js';
import { graphFromRecipe, type GraphRecipe } from './recipe.js';

export interface Errand {
  recipe: GraphRecipe;
  mergeTwins: boolean;
  job: Job;
}

let workspace: Workspace | undefined;

export default function run({ recipe, mergeTwins, job }: Errand): unknown {
  const runJob = job.kind === 'label' || job.kind === 'pattern' ? runOracleJob : runSurveyJob;
  return runJob((workspace ??= new Workspace(graphFromRecipe(recipe), mergeTwins)), job);
}
