/**
 * Long computations that can run on one thread or on several.
 *
 * Such a computation is written once, as a generator. It yields a *round*, which is a list of independent *jobs*, and
 * is resumed with their results. `runPlan` runs the jobs on the calling thread, and parallel/ hands the same jobs to
 * worker threads. The answer is the same either way.
 */
import type { Workspace } from './workspace.js';

/** A unit of work. It is plain data, so that it can be sent to another thread. */
export interface Job {
  kind: string;
  /** About how many sites its searches visit. */
  cost: number;
}

export interface Round {
  /** The list may be empty, which only lets the caller report progress or stop. */
  jobs: Job[];
  /** An estimate of the cost of all later rounds. */
  remainingCost: number;
}

/** Yields rounds, and gets back each job's result. */
export type Work<Result> = Generator<Round, Result, unknown[]>;

/** Allocates a buffer for jobs to write to. It is shared memory if they may run on other threads. */
export type Allocate = (bytes: number) => ArrayBufferLike;

/**
 * A computation that is ready to run: the graph that its jobs search, its generator, and the function that runs one
 * job.
 */
export interface Plan<Result> {
  /** Jobs that carry all their data need none, and their `runJob` ignores it. */
  workspace?: Workspace;
  work: (allocate: Allocate) => Work<Result>;
  runJob: (workspace: Workspace, job: Job) => unknown;
}

/** How far a job of many searches has come. */
export interface Progress {
  /** Sites visited by the searches so far. */
  done: number;
  /** An estimate of `done` at the end. It may change as the work goes on. */
  total: number;
}

/** Lets a job of many searches be watched. */
export interface ProgressOptions {
  /** Is called on the calling thread as searches finish. A small graph may never call it. */
  onProgress?: (progress: Progress) => void;
}

/** Adds up the cost of finished jobs. */
export class ProgressMeter {
  private done = 0;
  private total = 0;

  constructor(private readonly onProgress: ProgressOptions['onProgress']) {}

  /** The estimated cost of what is left of the current round, and of all later ones. */
  get left(): number {
    return this.total - this.done;
  }

  begin({ jobs, remainingCost }: Round): void {
    this.total = jobs.reduce((sum, job) => sum + job.cost, this.done + remainingCost);
  }

  finish(job: Job): void {
    this.done += job.cost;
    this.onProgress?.({ done: this.done, total: this.total });
  }
}

/** Runs a computation to its end on the calling thread. */
export function runPlan<Result>(
  { workspace, work: plan, runJob }: Plan<Result>,
  { onProgress }: ProgressOptions,
): Result {
  const meter = new ProgressMeter(onProgress);
  const work = plan((bytes) => new ArrayBuffer(bytes));
  for (let step = work.next([]); ;) {
    if (step.done) return step.value;
    meter.begin(step.value);
    step = work.next(
      step.value.jobs.map((job) => {
        const result = runJob(workspace as Workspace, job);
        meter.finish(job);
        return result;
      }),
    );
  }
}
