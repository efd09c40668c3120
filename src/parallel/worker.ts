/** A worker thread. On its first job it rebuilds the caller's workspace from shared columns. */
import { type Job, runJob } from '../distances/work.js';
import { Workspace } from '../distances/workspace.js';
import { graphFromRecipe, type GraphRecipe } from './recipe.js';

export interface Errand {
  recipe: GraphRecipe;
  mergeTwins: boolean;
  job: Job;
}

let workspace: Workspace | undefined;

export default function run({ recipe, mergeTwins, job }: Errand): unknown {
  return runJob((workspace ??= new Workspace(graphFromRecipe(recipe), mergeTwins)), job);
}
