/**
 * The job of the clustering method: raises each source's estimated eccentricity to its distance from the farthest site
 * of one cluster (Diameter, section 3, steps 1 to 3). separators/patterns.ts defines portals and patterns.
 */
import { lowerBound } from '../base/arrays.js';
import { FAR, PatternSet, PortalHops } from '../separators/patterns.js';
import { SubgraphSearch, type Workspace } from '../rounds/workspace.js';

export interface ClusterJob {
  kind: 'cluster';
  cost: number;
  /** The cluster's slots, in increasing order. It is empty in a job for separator sites that border on no cluster. */
  interior: Int32Array;
  portals: Int32Array;
  /** 1 if the portals are hubs, whose neighbours may lie one hop further from a source (equation 5); otherwise 0. */
  extraHop: number;
  /** The job gives up once its patterns have cost more than this many visits to a site. */
  allowance: number;
  /** The slots whose eccentricities are wanted, in increasing order. */
  sources: Int32Array;
  /**
   * For each source, the greatest estimate so far. Jobs only raise it, and skip only what could not, so the final
   * values do not depend on the order in which they run.
   */
  estimates: Int32Array;
}

/** An atomic maximum, since jobs on other threads write to the same estimates. */
function raise(estimates: Int32Array, at: number, value: number): void {
  for (let old = estimates[at]; old < value; old = Atomics.load(estimates, at))
    Atomics.compareExchange(estimates, at, old, value);
}

/** Computing this many distances from a pattern to a target takes as long as a search's visit to one site. */
const ENTRIES_PER_VISIT = 16;

/**
 * Runs the job and returns its cost, which is counted so as not to depend on the order of the jobs; or `Infinity` if it
 * gave up.
 */
export function runClusterJob(workspace: Workspace, job: ClusterJob): number {
  const { interior, portals, extraHop, sources, estimates } = job;
  const patterns = new PatternSet(sources);
  const inward = new PortalHops(portals.length, interior, workspace.graph.monitor);
  const depths = portals.map((portal, number) => {
    const { hops, level } = workspace.searchAgainFrom(portal);
    for (let i = 0; i < sources.length; i++)
      raise(estimates, i, Math.max(hops[sources[i]] + extraHop, level - hops[sources[i]]));
    if (interior.length > 0) patterns.addPortal(hops);
    return inward.record(number, hops);
  });
  if (interior.length === 0) return job.cost;

  // For each source in the interior, its place there; otherwise -1.
  const inside = new Int32Array(sources.length).fill(-1);
  interior.forEach((slot, place) => {
    const at = lowerBound(sources, 0, sources.length, slot);
    if (sources[at] === slot) inside[at] = place;
  });

  const tableCost = Math.ceil((patterns.count * (interior.length + portals.length)) / ENTRIES_PER_VISIT);
  const mostEntries = (job.allowance - tableCost) * ENTRIES_PER_VISIT;
  const farthest = farthestByPattern(patterns, inward, depths, estimates, mostEntries);
  const pattern = new Int32Array(portals.length);
  let inner: SubgraphSearch | null = null;
  for (let i = 0; i < sources.length; i++) {
    if (inward.entriesRead > mostEntries) return Infinity;
    const base = patterns.base[i];
    const viaPortals = base + farthest[patterns.patternOf[i]];
    if (inside[i] < 0) raise(estimates, i, viaPortals);
    else if (viaPortals > estimates[i]) {
      // Step 3b: a route between two interior sites need not pass a portal.
      const hops = (inner ??= new SubgraphSearch(workspace, interior)).from(inside[i]);
      patterns.read(patterns.patternOf[i], pattern);
      let most = estimates[i];
      for (let target = 0; target < hops.length; target++) {
        if (hops[target] > most)
          most = Math.max(most, Math.min(hops[target], base + inward.distance(pattern, target, most - base)));
      }
      raise(estimates, i, most);
    }
  }
  return job.cost + tableCost;
}

/**
 * Step 2: the distance from each pattern to its farthest target. Where that distance is too small to raise any
 * estimate, the result may be a larger number that is also too small. It is left unfinished once more than
 * `mostEntries` of the table have been read.
 */
function farthestByPattern(
  patterns: PatternSet,
  inward: PortalHops,
  depths: Int32Array,
  estimates: Int32Array,
  mostEntries: number,
): Int32Array {
  const farthest = new Int32Array(patterns.count).fill(FAR);
  for (let i = 0; i < estimates.length; i++) {
    farthest[patterns.patternOf[i]] = Math.min(farthest[patterns.patternOf[i]], estimates[i] - patterns.base[i]);
  }
  const pattern = new Int32Array(depths.length);
  for (let number = 0; number < patterns.count && inward.entriesRead <= mostEntries; number++) {
    patterns.read(number, pattern);
    let most = farthest[number];
    let bound = FAR;
    for (let portal = 0; portal < depths.length; portal++) bound = Math.min(bound, pattern[portal] + depths[portal]);
    for (let target = 0; target < inward.targets.length && most < bound; target++)
      most = Math.max(most, inward.distance(pattern, target, most));
    farthest[number] = most;
  }
  return farthest;
}
