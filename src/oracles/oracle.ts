/**
 * `distanceOracle` and `loadOracle`. An oracle answers queries for the hops between two sites, without the graph. This
 * file chooses between its two kinds, which label-oracle.ts and pattern-oracle.ts build. oracle-data.ts defines both
 * and answers their queries, and oracle-format.ts saves them.
 */
import { InputError, LimitError, OptionError, UnsupportedError } from '../base/errors.js';
import { limits } from '../base/limits.js';
import { checkBound, checkChoice, checkCount, checkOptions, checkSite } from '../base/options.js';
import { TextList } from '../base/texts.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import { type Allocate, type Job, type Plan, type ProgressOptions, runPlan, type Work } from '../rounds/work.js';
import { Workspace } from '../rounds/workspace.js';
import type { ClusteringOptions } from '../separators/clustering.js';
import { checkSeparable } from '../separators/separator.js';
import { buildLabels, type LabelJob, runLabelJob } from './label-oracle.js';
import { arraysOf, labelHops, type OracleData, patternHops } from './oracle-data.js';
import { decodeOracle, encodeOracle } from './oracle-format.js';
import { buildPatterns, type PatternJob, runPatternJob } from './pattern-oracle.js';

/** The options of `distanceOracle`. */
export interface OracleOptions extends ClusteringOptions, ProgressOptions {
  /** 'patterns' answers in constant time, but grows fast. 'labels' is far smaller. By default, labels; given a `clusterSize`, patterns while they are small and need not be exact. */
  method?: 'auto' | 'patterns' | 'labels';
  /** Give the hops themselves, not the hops plus 0 to 2. It takes longer to build, and is several times as large. */
  exact?: boolean;
  /** The opposite of `exact`, as `diameter` has it. An oracle is approximate by default. */
  approx?: boolean;
  /** Refuse to build an oracle that is estimated to be larger. */
  maxBytes?: number;
}

/** Hop counts between any two sites, never too low and, unless it is exact, at most 2 too high. It does not need the graph. */
export class DistanceOracle {
  /** The number of sites. */
  readonly size: number;
  /** How it answers: from tables of patterns, in constant time, or from two labels. */
  readonly method: 'patterns' | 'labels';
  /** Whether its answers are the hops themselves. */
  readonly exact: boolean;
  /** The memory that its tables take. */
  readonly byteLength: number;
  private decodedIds: string[] | undefined;

  /** @internal */
  constructor(
    private readonly data: OracleData,
    /** @internal */ readonly texts: TextList | null = null,
  ) {
    this.size = data.slotOf.length;
    this.method = data.method;
    this.exact = data.exact;
    this.byteLength = arraysOf(data).reduce((sum, array) => sum + array.byteLength, 0);
  }

  /** The ids that it was saved with, or null. */
  get ids(): readonly string[] | null {
    const { texts } = this;
    return texts && (this.decodedIds ??= Array.from({ length: this.size }, (_, site) => texts.at(site)));
  }

  /** The hops between two sites, exactly or within +2; -1 if they are not connected. */
  hops(u: number, v: number): number {
    const { data, size } = this;
    const from = data.slotOf[checkSite('u', u, size)];
    const to = data.slotOf[checkSite('v', v, size)];
    if (u === v) return 0;
    return data.method === 'labels' ? labelHops(data, from, to) : patternHops(data, from, to);
  }

  /** The saved form, which `loadOracle` and `diskgraph query` read. `ids` names the sites in it. */
  toBytes(options: { ids?: Iterable<string> } = {}): Uint8Array {
    const { ids } = checkOptions('toBytes', options, ['ids']);
    const texts = ids ? TextList.of(ids) : this.texts;
    if (texts && texts.length !== this.size)
      throw new OptionError(`there are ${texts.length} ids for ${this.size} sites: give one for each`);
    return encodeOracle(this.data, (texts ?? new TextList()).packed());
  }
}

/** Under 'auto', patterns are built only if they take no more than this. */
const SMALL_PATTERNS = 16e6;

/** @param more - The names of any further options that the caller accepts. */
export function checkOracleOptions(caller: string, options: OracleOptions, more: string[] = []): void {
  checkOptions(caller, options, ['exact', 'approx', 'method', 'maxBytes', 'clusterSize', 'onProgress', ...more], {
    approx: options.exact === options.approx && 'it contradicts exact: pass only one of the two',
    clusterSize: options.method === 'labels' && 'labels use no clusters',
  });
}

export function planOracle(graph: Graph, options: OracleOptions): Plan<DistanceOracle> {
  if (checkGraph(graph).directed) {
    throw new UnsupportedError(
      'distance oracles need links without a direction. For a transmission graph, search from each source: use bfsTree or shortestPath ("diskgraph hops" or "diskgraph path")',
    );
  }
  checkSeparable(graph, 'use bfsTree or shortestPath ("diskgraph hops" or "diskgraph path")');
  const method = checkChoice('method', options.method ?? 'auto', ['auto', 'patterns', 'labels']);
  const maxBytes = Math.min(limits.oracleBytes, checkBound('maxBytes', options.maxBytes ?? Infinity));
  const { clusterSize } = options;
  const exact = Boolean(options.exact ?? options.approx === false);
  if (clusterSize !== undefined) checkCount('clusterSize', clusterSize, 1);
  const workspace = new Workspace(graph, false);
  function* work(allocate: Allocate): Work<DistanceOracle> {
    try {
      const room = method === 'auto' ? Math.min(maxBytes, SMALL_PATTERNS) : maxBytes;
      // Patterns can be far larger and slower to build than even exact labels, and their size is known only after many searches. So
      // 'auto' tries them only where clusters are asked for.
      if (method === 'patterns' || (method === 'auto' && !exact && clusterSize !== undefined))
        return new DistanceOracle(yield* buildPatterns(workspace, exact, room, clusterSize));
    } catch (error) {
      if (method === 'patterns' || !(error instanceof LimitError)) throw error;
    }
    return new DistanceOracle(yield* buildLabels(workspace, exact, maxBytes, allocate));
  }
  return { workspace, work, runJob: runOracleJob };
}

/**
 * Builds a distance oracle for a disk graph or a shape graph (Diameter, Theorems 1.8 and 1.9).
 *
 * @param graph - The graph.
 * @param options - `exact` or its opposite `approx`, which is the default; the `method`; `maxBytes`; and `onProgress`.
 * @returns An oracle. Its `hops(u, v)` is -1 if unconnected, and up to 2 too high unless `exact`.
 * @throws `OptionError` if `graph` is not a graph, or an option has a bad value.
 * @throws `UnsupportedError` if the graph is not a disk graph or a shape graph.
 * @throws `LimitError` if the oracle would be larger than `maxBytes`.
 * @cost Approximate labels on unit disks take O(n^1.5) space, Õ(n^1.5) to build and O(√n) a query; exact ones grow with
 * the density too. Patterns take O(1) a query.
 * @example
 * ```ts
 * distanceOracle(diskGraph({ x: [0, 1, 9], y: [0, 0, 0] }, { range: 1 })).hops(0, 2); // -1
 * ```
 */
export function distanceOracle(graph: Graph, options: OracleOptions = {}): DistanceOracle {
  checkOracleOptions('distanceOracle', options);
  return runPlan(planOracle(graph, options), options);
}

/**
 * Opens a saved oracle. One that is cut off, damaged or from a newer version raises an `InputError`.
 *
 * @param bytes - What an oracle's `toBytes` gave.
 * @returns The oracle, with any `ids` that were saved.
 * @throws `InputError` if the bytes are not a whole oracle of a known version.
 * @cost No bound is stated.
 * @example
 * ```ts
 * const saved = distanceOracle(diskGraph({ x: [0, 1], y: [0, 0] }, { range: 1 })).toBytes({ ids: ['a', 'b'] });
 * loadOracle(saved).ids; // ['a', 'b']
 * ```
 */
export function loadOracle(bytes: Uint8Array | ArrayBuffer): DistanceOracle {
  checkOptions('loadOracle', arguments[1], []);
  if (!ArrayBuffer.isView(bytes) && !(bytes instanceof ArrayBuffer))
    throw new InputError('a saved oracle must be a Uint8Array or an ArrayBuffer');
  const { data, ids } = decodeOracle(ArrayBuffer.isView(bytes) ? bytes : new Uint8Array(bytes));
  return new DistanceOracle(data, ids.ends.length > 0 ? TextList.unpack(ids) : null);
}

/** Runs one job of building either kind of oracle. */
export function runOracleJob(workspace: Workspace, job: Job): unknown {
  return job.kind === 'label' ? runLabelJob(workspace, job as LabelJob) : runPatternJob(workspace, job as PatternJob);
}
