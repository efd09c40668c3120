/**
 * `diameter` and `eccentricities`. A site's eccentricity is the most hops to any site that it reaches, and the diameter
 * is the greatest eccentricity.
 *
 * Both avoid a search from every site by keeping bounds. The graph is divided into *blocks* (block.ts), in which every
 * source reaches every target. In an undirected graph those are the components, and directed.ts finds them in a
 * directed one. bounds.ts holds what is known about one block, and settle.ts lets the methods in methods/ tighten its
 * bounds until they meet.
 */
import { groupBy, groupOf } from '../base/arrays.js';
import { checkChoice, checkCount, checkOptions } from '../base/options.js';
import { componentsOf } from '../components/components.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import { bySlot } from '../graphs/indexes/questions.js';
import { type Allocate, type Plan, type ProgressOptions, runPlan, type Work } from '../rounds/work.js';
import { Workspace } from '../rounds/workspace.js';
import type { ClusteringOptions } from '../separators/clustering.js';
import { checkSeparable } from '../separators/separator.js';
import { Block } from './block.js';
import { settleDirected } from './directed.js';
import { extentOf, runEccentricityJob } from './jobs.js';
import { settle } from './settle.js';
import { type Goal, State } from './state.js';

/** The options of `diameter` and `eccentricities`. */
export interface DistanceOptions extends ClusteringOptions, ProgressOptions {
  /** Allow answers up to 2 above the truth. They are never below it. */
  approx?: boolean;
  /** The opposite of `approx`, as `distanceOracle` has it. Answers are exact by default. */
  exact?: boolean;
  /** 'bounding' keeps to searches and their bounds, and 'clustering' to patterns. By default, 'auto', they take turns. */
  method?: 'auto' | 'bounding' | 'clustering';
}

/** The result of `diameter`. */
export interface Diameter {
  /** The most hops between two connected sites; with `approx`, up to 2 more. It equals `upper`. */
  diameter: number;
  /** The true diameter is at least this. */
  lower: number;
  /** The true diameter is at most this. */
  upper: number;
  /** Two sites, the second `lower` hops from the first. Null only if there are no sites. */
  ends: [number, number] | null;
  /** Whether every site can reach every other. */
  connected: boolean;
}

const WITHOUT_CLUSTERS = ['covering', 'bounding', 'degrees', 'hubs', 'passes'] as const;
const METHODS = {
  auto: [...WITHOUT_CLUSTERS, 'clustering'],
  bounding: WITHOUT_CLUSTERS,
  clustering: ['clustering'],
} as const;

/** What the command line and the tests may set beyond the public options. */
export type Limits = Partial<Pick<Goal, 'budget' | 'methods'>>;

/** @param more - The names of any further options that the caller accepts. */
export function checkDistanceOptions(caller: string, options: DistanceOptions, more: string[] = []): void {
  checkOptions(caller, options, ['approx', 'exact', 'method', 'clusterSize', 'onProgress', ...more], {
    exact: options.exact === options.approx && 'it contradicts approx: pass only one of the two',
    clusterSize: options.method === 'bounding' && 'the bounding method makes no clusters',
  });
}

/** Checks the arguments, and prepares the computation. `conclude` turns its final state into the caller's result. */
function planComputation<Result>(
  graph: Graph,
  options: DistanceOptions,
  aim: Limits & Pick<Goal, 'all'>,
  conclude: (state: State, workspace: Workspace) => Result,
): Plan<Result> {
  const { exact = true, approx = !exact, method = 'auto', clusterSize } = options;
  checkGraph(graph);
  if (checkChoice('method', method, ['auto', 'bounding', 'clustering']) === 'clustering')
    checkSeparable(graph, 'use the bounding method');
  if (clusterSize !== undefined) checkCount('clusterSize', clusterSize, 1);
  const workspace = new Workspace(graph, true);
  const goal = { tolerance: approx ? 2 : 0, methods: METHODS[method], clusterSize, budget: Infinity, ...aim };
  function* work(allocate: Allocate): Work<Result> {
    return conclude(yield* settleGraph(workspace, goal, allocate), workspace);
  }
  return { workspace, work, runJob: runEccentricityJob };
}

export function planDiameter(graph: Graph, options: DistanceOptions, limits: Limits = {}): Plan<Diameter> {
  return planComputation(graph, options, { all: false, ...limits }, (state, { siteAt, duplicates }) => {
    let { lower } = state;
    let ends: Diameter['ends'] = graph.size === 0 ? null : [siteAt[state.ends[0]], siteAt[state.ends[1]]];
    if (duplicates && lower === 0) {
      const duplicate = duplicates.findIndex((first, site) => first !== site);
      [lower, ends] = [1, [duplicates[duplicate], duplicate]];
    }
    if (ends && graph.symmetric) ends.sort((a, b) => a - b);
    const upper = Math.max(lower, state.upper);
    return { diameter: upper, lower, upper, ends, connected: state.connected };
  });
}

export function planEccentricities(graph: Graph, options: DistanceOptions, limits: Limits = {}): Plan<Int32Array> {
  return planComputation(graph, options, { all: true, ...limits }, (state, { siteAt, duplicates }) => {
    const values = new Int32Array(graph.size);
    siteAt.forEach((site, slot) => (values[site] = state.eccentricities[slot]));
    duplicates?.forEach((first, site) => {
      if (first !== site) values[site] = values[first] = Math.max(1, values[first]);
    });
    return values;
  });
}

/**
 * The most hops between two sites that are connected (Diameter, Theorems 1.5 to 1.7).
 *
 * @param graph - The graph.
 * @param options - `approx` or its opposite `exact`, which is the default; the `method`; and `onProgress`.
 * @returns The `diameter`, its `lower` and `upper` bounds, its `ends`, and whether the graph is `connected`.
 * @throws `OptionError` if `graph` is not a graph, or an option has a bad value.
 * @throws `UnsupportedError` if `method` is 'clustering', and the graph has no coordinates, or links are one-way.
 * @cost Quadratic at worst if exact. With `approx`, Õ(n^(2 − 1/18)) on unit disks, unless `clusterSize` is given.
 * @example
 * ```ts
 * diameter(diskGraph({ x: [0, 1, 10, 11], y: [0, 0, 0, 0] }, { range: 1 })).diameter; // 1
 * ```
 */
export function diameter(graph: Graph, options: DistanceOptions = {}): Diameter {
  checkDistanceOptions('diameter', options);
  return runPlan(planDiameter(graph, options), options);
}

/**
 * For each site, the most hops to any site that it can reach.
 *
 * @param graph - The graph.
 * @param options - `approx` or its opposite `exact`, which is the default; the `method`; and `onProgress`.
 * @returns A count for each site. With `approx` it is up to 2 too high.
 * @throws `OptionError` if `graph` is not a graph, or an option has a bad value.
 * @throws `UnsupportedError` if `method` is 'clustering', and the graph has no coordinates, or links are one-way.
 * @cost Quadratic at worst if exact. With `approx`, Õ(n^(2 − 1/18)) on unit disks, unless `clusterSize` is given.
 * @example
 * ```ts
 * Array.from(eccentricities(diskGraph({ x: [0, 1, 2, 9], y: [0, 0, 0, 0] }, { range: 1 }))); // [2, 1, 2, 0]
 * ```
 */
export function eccentricities(graph: Graph, options: DistanceOptions = {}): Int32Array {
  checkDistanceOptions('eccentricities', options);
  return runPlan(planEccentricities(graph, options), options);
}

/** In a component of at most this many sites, a search is simply run from every site. */
const TINY = 12;

/** Finds all eccentricities, or the greatest of them, block by block. */
function* settleGraph(workspace: Workspace, goal: Goal, allocate: Allocate): Work<State> {
  const state = new State(goal, workspace.size);
  yield* (workspace.graph.symmetric ? settleComponents : settleDirected)(state, workspace, allocate);
  return state;
}

/** Settles the components of an undirected graph, largest first, until the rest are too small to change the answer. */
function* settleComponents(state: State, workspace: Workspace, allocate: Allocate): Work<void> {
  const { count, labels, sizes } = componentsOf(workspace.indexed);
  const groups = groupBy(bySlot(workspace.index, labels), count);
  state.connected = count <= 1;
  for (const component of groupBy(sizes, workspace.size + 1).items.reverse()) {
    const members = groupOf(groups, component);
    if (!state.matters(members.length)) break;
    if (members.length > workspace.graph.monitor.scaleBudget(TINY)) {
      yield* settle(new Block(state, { workspace, wholeSlots: null }, members, allocate));
      continue;
    }
    for (const slot of members) {
      const { hops, farthest, visited } = extentOf(workspace.searchFrom(slot));
      state.witness(hops, slot, farthest);
      state.record(slot, hops, hops);
      state.spent += visited;
    }
    if (state.takePause()) yield { jobs: [], remainingCost: 0 };
  }
}
