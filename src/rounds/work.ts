/**
 * Work of many searches is written once, as a generator of rounds of independent jobs. This file runs the jobs on
 * the calling thread; parallel/ hands the same jobs to workers. The answers do not depend on which does.
 */
import type { Workspace } from './workspace.js';

/** Plain data. */
export interface Job {
  kind: string;
  /** About how many sites its searches visit. */
  cost: number;
}

export interface Round {
  /** May be empty, to let the caller report progress or stop. */
  jobs: Job[];
  /** An estimate of the cost of all later rounds. */
  ahead: number;
}

/** Yields rounds, and gets back each job's result. */
export type Work<Result> = Generator<Round, Result, unknown[]>;

/** Makes the buffers that jobs write to, which threads must share. */
export type Allocate = (bytes: number) => ArrayBufferLike;

/** Work of many searches, ready to be run on one thread or several. */
export interface Plan<Result> {
  workspace: Workspace;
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
export class Meter {
  private done = 0;
  private total = 0;

  constructor(private readonly onProgress: ProgressOptions['onProgress']) {}

  /** The estimated cost of the round in hand and all after it. */
  get left(): number {
    return this.total - this.done;
  }

  begin({ jobs, ahead }: Round): void {
    this.total = jobs.reduce((sum, job) => sum + job.cost, this.done + ahead);
  }

  finish(job: Job): void {
    this.done += job.cost;
    this.onProgress?.({ done: this.done, total: this.total });
  }
}

export function runPlan<Result>(
  { workspace, work: plan, runJob }: Plan<Result>,
  { onProgress }: ProgressOptions,
): Result {
  const meter = new Meter(onProgress);
  const work = plan((bytes) => new ArrayBuffer(bytes));
  for (let step = work.next([]); ;) {
    if (step.done) return step.value;
    meter.begin(step.value);
    step = work.next(
      step.value.jobs.map((job) => {
        const result = runJob(workspace, job);
        meter.finish(job);
        return result;
      }),
    );
  }
}
