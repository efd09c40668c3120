/**
 * Runs the jobs of a computation (see rounds/work.ts) on a pool of worker threads, if it is long enough to gain from
 * them. The asynchronous forms of the diameter, the eccentricities, the oracle and importance are built on that.
 */
import { availableParallelism } from 'node:os';
import {
  checkDistanceOptions,
  type Diameter,
  type DistanceOptions,
  planDiameter,
  planEccentricities,
} from '../eccentricity/diameter.js';
import {
  checkImportanceOptions,
  type Importance,
  type ImportanceOptions,
  planImportance,
} from '../importance/importance.js';
import { checkOracleOptions, type DistanceOracle, type OracleOptions, planOracle } from '../oracles/oracle.js';
import { type Job, ProgressMeter, type Plan, type ProgressOptions } from '../rounds/work.js';
import type { Workspace } from '../rounds/workspace.js';
import { LimitError } from '../base/errors.js';
import type { Graph } from '../graphs/graph.js';
import { checkCount } from '../base/options.js';
import { shareGraph } from './shared-graph.js';
import type { WorkerMessage } from './worker.js';

/** The options of the functions that search on several threads. */
export interface ThreadOptions {
  /** How many threads to search on. By default all cores, if the job is long enough to gain. The answer is the same for any number. */
  threads?: number;
  /** Stops the work. The promise is then rejected with the signal's reason. */
  signal?: AbortSignal;
}

const THREAD_OPTIONS = ['threads', 'signal'];
const MOST_THREADS = 256;
/** Work that visits fewer sites than this is done before workers could start and build their indexes. */
const WORTH_STARTING = 5e6;
/** How long, in milliseconds, the calling thread works before it lets other events in. */
const TIME_SLICE = 30;

const now = (): number => 1000 * process.uptime();

interface ThreadPool {
  run(job: Job): Promise<unknown>;
  destroy(): Promise<void>;
}

async function startPool(workspace: Workspace | undefined, threads: number): Promise<ThreadPool | null> {
  const sharedGraph = workspace && shareGraph(workspace.input);
  if (sharedGraph === null) return null;
  const { Tinypool } = await import('tinypool');
  const pool = new Tinypool({
    // This path also holds from the command line's bundle, in dist/cli.
    filename: new URL('../parallel/worker.js', import.meta.url).href,
    minThreads: threads,
    maxThreads: threads,
    // Flags meant for the caller's own script, such as --input-type, would stop a worker from loading.
    execArgv: [],
  });
  return {
    run: (job) =>
      pool.run({ sharedGraph, mergeDuplicates: workspace?.mergeDuplicates ?? false, job } satisfies WorkerMessage),
    destroy: () => pool.destroy(),
  };
}

export async function runOnThreads<Result>(
  { workspace, work, runJob }: Plan<Result>,
  options: ThreadOptions & ProgressOptions,
): Promise<Result> {
  const { signal, threads: asked } = options;
  const threads = checkCount('threads', asked ?? Math.min(MOST_THREADS, availableParallelism()), 1);
  if (threads > MOST_THREADS) throw new LimitError(`${threads} threads are more than the limit of ${MOST_THREADS}`);
  const meter = new ProgressMeter(options.onProgress);
  const rounds = work((bytes) => (threads > 1 ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes)));
  // The pool is undefined until it is first needed, and null if the graph cannot be shared.
  let pool: ThreadPool | null | undefined;
  let sliceStart = now();
  const yieldToEventLoop = async (): Promise<void> => {
    if (now() - sliceStart > TIME_SLICE)
      sliceStart = await new Promise<number>((resolve) => setImmediate(() => resolve(now())));
    signal?.throwIfAborted();
  };
  const finished = (job: Job, result: unknown): unknown => (meter.finish(job), result);
  let stop = (): void => undefined;
  const stopped = new Promise<void>((resolve) => (stop = resolve));
  signal?.addEventListener('abort', stop);

  try {
    await yieldToEventLoop();
    for (let step = rounds.next([]); ;) {
      if (step.done) return step.value;
      const { jobs } = step.value;
      meter.begin(step.value);
      const worthStarting = asked !== undefined || meter.left > WORTH_STARTING + 8 * (workspace?.size ?? 0);
      if (pool === undefined && threads > 1 && jobs.length > 1 && worthStarting)
        pool = await startPool(workspace, threads);
      let results: unknown[] = [];
      if (pool && jobs.length > 1) {
        const running = jobs.map(async (job) => finished(job, await pool?.run(job)));
        results = (await Promise.race([Promise.all(running), stopped])) ?? [];
      } else {
        for (const job of jobs) {
          results.push(finished(job, runJob(workspace as Workspace, job)));
          await yieldToEventLoop();
        }
      }
      await yieldToEventLoop();
      step = rounds.next(results);
    }
  } finally {
    signal?.removeEventListener('abort', stop);
    await pool?.destroy();
  }
}

/**
 * `diameter`, on several threads.
 *
 * @param graph - The graph.
 * @param options - Those of `diameter`, the number of `threads`, and a `signal` to stop by.
 * @returns The same answer as `diameter`, with any number of threads.
 * @throws `OptionError` if `graph` is not a graph, or an option has a bad value.
 * @throws `UnsupportedError` if `method` is 'clustering', and the graph has no coordinates, or links are one-way.
 * @throws `LimitError` if too many `threads` are asked for.
 * @cost Quadratic at worst if exact. With `approx`, Õ(n^(2 − 1/18)) on unit disks, unless `clusterSize` is given.
 * @example
 * ```ts
 * const row = diskGraph({ x: [0, 1, 2], y: [0, 0, 0] }, { range: 1 });
 * (await diameterAsync(row)).diameter; // 2
 * ```
 */
export async function diameterAsync(graph: Graph, options: DistanceOptions & ThreadOptions = {}): Promise<Diameter> {
  checkDistanceOptions('diameterAsync', options, THREAD_OPTIONS);
  return runOnThreads(planDiameter(graph, options), options);
}

/**
 * `eccentricities`, on several threads.
 *
 * @param graph - The graph.
 * @param options - Those of `eccentricities`, the number of `threads`, and a `signal` to stop by.
 * @returns The same answer as `eccentricities`, with any number of threads.
 * @throws `OptionError` if `graph` is not a graph, or an option has a bad value.
 * @throws `UnsupportedError` if `method` is 'clustering', and the graph has no coordinates, or links are one-way.
 * @throws `LimitError` if too many `threads` are asked for.
 * @cost Quadratic at worst if exact. With `approx`, Õ(n^(2 − 1/18)) on unit disks, unless `clusterSize` is given.
 * @example
 * ```ts
 * const row = diskGraph({ x: [0, 1, 2], y: [0, 0, 0] }, { range: 1 });
 * Array.from(await eccentricitiesAsync(row)); // [2, 1, 2]
 * ```
 */
export async function eccentricitiesAsync(
  graph: Graph,
  options: DistanceOptions & ThreadOptions = {},
): Promise<Int32Array> {
  checkDistanceOptions('eccentricitiesAsync', options, THREAD_OPTIONS);
  return runOnThreads(planEccentricities(graph, options), options);
}

/**
 * `distanceOracle`, on several threads.
 *
 * @param graph - The graph.
 * @param options - Those of `distanceOracle`, the number of `threads`, and a `signal` to stop by.
 * @returns The same answer as `distanceOracle`, with any number of threads.
 * @throws `OptionError` if `graph` is not a graph, or an option has a bad value.
 * @throws `UnsupportedError` if the graph is not a disk graph or a shape graph.
 * @throws `LimitError` if the oracle would be larger than `maxBytes`, or too many `threads` are asked for.
 * @cost Approximate labels on unit disks take O(n^1.5) space, Õ(n^1.5) to build and O(√n) a query; exact ones grow with
 * the density too. Patterns take O(1) a query.
 * @example
 * ```ts
 * const row = diskGraph({ x: [0, 1, 2], y: [0, 0, 0] }, { range: 1 });
 * (await distanceOracleAsync(row, { exact: true })).hops(0, 2); // 2
 * ```
 */
export async function distanceOracleAsync(
  graph: Graph,
  options: OracleOptions & ThreadOptions = {},
): Promise<DistanceOracle> {
  checkOracleOptions('distanceOracleAsync', options, THREAD_OPTIONS);
  return runOnThreads(planOracle(graph, options), options);
}

/**
 * `importance`, on several threads.
 *
 * @param graph - The graph.
 * @param options - Those of `importance`, the number of `threads`, and a `signal` to stop by.
 * @returns The same answer as `importance`, with any number of threads.
 * @throws `InputError` if a weight is unusable, or all are 0.
 * @throws `OptionError` if `graph` is not a graph, or an option has a bad value.
 * @throws `UnsupportedError` if links are one-way, or PC is asked of shapes of your own.
 * @throws `LimitError` if too many `threads` are asked for.
 * @cost O(n m h log n) at worst, for shortest-route trees of depth h: cubic on a long ring. Memory is O(n + m) on each
 * thread.
 * @example
 * ```ts
 * const row = diskGraph({ x: [0, 1, 2], y: [0, 0, 0] }, { range: 1 });
 * (await importanceAsync(row)).index; // 'iic'
 * ```
 */
export async function importanceAsync(
  graph: Graph,
  options: ImportanceOptions & ThreadOptions = {},
): Promise<Importance> {
  checkImportanceOptions('importanceAsync', options, THREAD_OPTIONS);
  return runOnThreads(planImportance(graph, options), options);
}
