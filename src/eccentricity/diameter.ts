import { checkGraph, type Graph } from '../graphs/graph.js';
import { checkChoice, checkCount, checkOptions } from '../base/options.js';
import type { ClusteringOptions } from '../separators/clustering.js';
import { checkSeparable } from '../separators/separator.js';
import type { Findings, Goal } from './findings.js';
import { survey } from './survey.js';
import { type Allocate, type Plan, type ProgressOptions, runPlan, type Work } from '../rounds/work.js';
import { Workspace } from '../rounds/workspace.js';
import { runSurveyJob } from './jobs.js';

/** The options of `diameter` and `eccentricities`. */
export interface DistanceOptions extends ClusteringOptions, ProgressOptions {
  /** Allow answers up to 2 above the truth. They are never below it. */
  approx?: boolean;
  /** The opposite of `approx`, as `distanceOracle` has it. Answers are exact by default. */
  exact?: boolean;
  /** 'bounding' keeps to bounds from searches, and 'clustering' to patterns. By default, 'auto', they take turns. */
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

const WITHOUT_CLUSTERS = ['covering', 'bounding', 'degrees', 'hubs'] as const;
const METHODS = {
  auto: [...WITHOUT_CLUSTERS, 'clustering'],
  bounding: WITHOUT_CLUSTERS,
  clustering: ['clustering'],
} as const;

/** What the command line and the tests may set beyond the public options. */
export type Limits = Partial<Pick<Goal, 'budget' | 'methods'>>;

/** @param more - The other options that the caller knows. */
export function checkDistanceOptions(caller: string, options: DistanceOptions, more: string[] = []): void {
  checkOptions(caller, options, ['approx', 'exact', 'method', 'clusterSize', 'onProgress', ...more], {
    exact: options.exact === options.approx && 'it contradicts approx: pass only one of the two',
    clusterSize: options.method === 'bounding' && 'the bounding method makes no clusters',
  });
}

function planSurvey<Result>(
  graph: Graph,
  options: DistanceOptions,
  aim: Limits & Pick<Goal, 'all'>,
  conclude: (findings: Findings, workspace: Workspace) => Result,
): Plan<Result> {
  const { exact = true, approx = !exact, method = 'auto', clusterSize } = options;
  checkGraph(graph);
  if (checkChoice('method', method, ['auto', 'bounding', 'clustering']) === 'clustering')
    checkSeparable(graph, 'use the bounding method');
  if (clusterSize !== undefined) checkCount('clusterSize', clusterSize, 1);
  const workspace = new Workspace(graph, true);
  const goal = { gap: approx ? 2 : 0, methods: METHODS[method], clusterSize, budget: Infinity, ...aim };
  function* work(allocate: Allocate): Work<Result> {
    return conclude(yield* survey(workspace, goal, allocate), workspace);
  }
  return { workspace, work, runJob: runSurveyJob };
}

export function planDiameter(graph: Graph, options: DistanceOptions, limits: Limits = {}): Plan<Diameter> {
  return planSurvey(graph, options, { all: false, ...limits }, (findings, { siteAt, twins }) => {
    let { lower } = findings;
    let ends: Diameter['ends'] = graph.size === 0 ? null : [siteAt[findings.ends[0]], siteAt[findings.ends[1]]];
    if (twins && lower === 0) {
      const twin = twins.findIndex((first, site) => first !== site);
      [lower, ends] = [1, [twins[twin], twin]];
    }
    if (ends && graph.symmetric) ends.sort((a, b) => a - b);
    const upper = Math.max(lower, findings.upper);
    return { diameter: upper, lower, upper, ends, connected: findings.connected };
  });
}

export function planEccentricities(graph: Graph, options: DistanceOptions, limits: Limits = {}): Plan<Int32Array> {
  return planSurvey(graph, options, { all: true, ...limits }, (findings, { siteAt, twins }) => {
    const values = new Int32Array(graph.size);
    siteAt.forEach((site, slot) => (values[site] = findings.eccentricities[slot]));
    twins?.forEach((first, site) => {
      if (first !== site) values[site] = values[first] = Math.max(1, values[first]);
    });
    return values;
  });
}

/**
 * The most hops between two sites that are connected (Diameter, Theorems 1.5 to 1.7).
 *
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
 * @example
 * ```ts
 * Array.from(eccentricities(diskGraph({ x: [0, 1, 2, 9], y: [0, 0, 0, 0] }, { range: 1 }))); // [2, 1, 2, 0]
 * ```
 */
export function eccentricities(graph: Graph, options: DistanceOptions = {}): Int32Array {
  checkDistanceOptions('eccentricities', options);
  return runPlan(planEccentricities(graph, options), options);
}
