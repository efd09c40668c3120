/**
 * Builds the oracle of distance patterns (Diameter, section 4), which oracle-data.ts defines. Each component is
 * clustered, and one job for each cluster tabulates the distance from every pattern to each of the cluster's targets.
 */
import { identity, invert, lowerBound } from '../base/arrays.js';
import type { GeometricGraph } from '../graphs/geometric-graph.js';
import type { Work } from '../rounds/work.js';
import { SubgraphSearch, type Workspace } from '../rounds/workspace.js';
import { clusterSites, connectedParts, usualClusterSize } from '../separators/clustering.js';
import { FAR, PatternSet, PortalHops } from '../separators/patterns.js';
import { checkFits, type PatternData } from './oracle-data.js';

/** A table's entries are hops within a cluster, and must fit 16 bits. */
const LARGEST_CLUSTER = 16_000;
/**
 * The fraction of the jobs that are done by the end of each round; the first round runs two. The oracle's size is
 * estimated anew after each round, so that one that is too large is refused early.
 */
const ROUNDS = [0, 1 / 16, 1 / 4, 1];

export function* buildPatterns(
  workspace: Workspace,
  exact: boolean,
  maxBytes: number,
  clusterSize: number | undefined,
): Work<PatternData> {
  const kind = { method: 'patterns', exact } as const;
  const { size } = workspace;
  const components = connectedParts(workspace.graph, identity(size));
  const sizeFor = (members: Int32Array): number =>
    Math.min(LARGEST_CLUSTER, clusterSize ?? usualClusterSize(members.length));
  // Every cluster has a pair for each site, and a row for each of its own.
  const guess = components.reduce(
    (sum, members) =>
      sum + members.length * ((8 * members.length) / sizeFor(members) + Math.min(members.length, sizeFor(members))),
    0,
  );
  checkFits(kind, guess, maxBytes);

  const [componentOf, placeOf, clusterOf, columnOf] = Array.from({ length: 4 }, () => new Int32Array(size));
  const jobs = components.flatMap((members, component) => {
    members.forEach((slot, place) => ([componentOf[slot], placeOf[slot]] = [component, place]));
    return members.length === 1 ? [] : jobsFor(workspace, members, sizeFor(members), exact);
  });
  const fixed = jobs.reduce((sum, job) => sum + 8 * job.members.length + 12, 20 * size);
  checkFits(kind, fixed, maxBytes);

  const built: PatternTables[] = [];
  const costOf = (some: PatternJob[]): number => some.reduce((sum, job) => sum + job.cost, 0);
  for (const share of ROUNDS) {
    const end = Math.min(jobs.length, Math.max(2, Math.ceil(share * jobs.length)));
    for (const tables of yield { jobs: jobs.slice(built.length, end), remainingCost: costOf(jobs.slice(end)) })
      built.push(tables as PatternTables);
    const bytes = built.reduce((sum, { table }) => sum + table.byteLength, 0);
    checkFits(kind, fixed + (end === 0 ? 0 : (bytes * costOf(jobs)) / costOf(jobs.slice(0, end))), maxBytes);
  }

  const clusters = new Uint32Array(3 * jobs.length);
  const pairs = new Int32Array(built.reduce((sum, tables) => sum + tables.pairs.length, 0));
  const tables = new Int16Array(built.reduce((sum, { table }) => sum + table.length, 0));
  let [pairsAt, tableAt] = [0, 0];
  jobs.forEach(({ targets }, cluster) => {
    targets.forEach((slot, column) => ([clusterOf[slot], columnOf[slot]] = [cluster, column]));
    clusters.set([pairsAt / 2, tableAt, targets.length], 3 * cluster);
    pairs.set(built[cluster].pairs, pairsAt);
    tables.set(built[cluster].table, tableAt);
    pairsAt += built[cluster].pairs.length;
    tableAt += built[cluster].table.length;
  });
  return {
    ...kind,
    slotOf: invert(workspace.siteAt),
    componentOf,
    placeOf,
    clusterOf,
    columnOf,
    clusters,
    pairs,
    tables,
  };
}

/**
 * The jobs for one component. A clique's sites become targets of the first cluster that it borders on, or else get a
 * job of their own. The paper answers for such a site with the distance to its clique's representative, which can be
 * one hop too short; here each has a column of its own. For exact answers, all sites of the bordering cliques are
 * portals, and not only their representatives.
 */
function jobsFor(workspace: Workspace, members: Int32Array, clusterSize: number, exact: boolean): PatternJob[] {
  const { cliques, clusters } =
    members.length <= clusterSize
      ? { cliques: [], clusters: [{ interior: members, cliques: [] }] }
      : clusterSites(workspace.graph as GeometricGraph, workspace.search(), members, clusterSize);
  const unassigned = new Set(cliques.keys());
  const jobOf = (interior: Iterable<number>, around: number[]): PatternJob => {
    const own = [...interior];
    const targets = Int32Array.from(
      own.concat(around.filter((clique) => unassigned.delete(clique)).flatMap((clique) => [...cliques[clique]])),
    );
    const portals = Int32Array.from(around.flatMap((clique) => (exact ? [...cliques[clique]] : cliques[clique][0])));
    return {
      kind: 'pattern',
      cost: portals.length * members.length + own.length ** 2,
      members,
      portals,
      targets,
      interiorSize: own.length,
    };
  };
  const jobs = clusters.map((cluster) => jobOf(cluster.interior, [...cluster.cliques]));
  return jobs.concat([...unassigned].map((clique) => jobOf([], [clique])));
}

/** The job that builds one cluster's tables. */
export interface PatternJob {
  kind: 'pattern';
  cost: number;
  /** The component's slots, in increasing order. */
  members: Int32Array;
  portals: Int32Array;
  /** The cluster's `interiorSize` interior slots, followed by the slots of the cliques that are assigned to it. */
  targets: Int32Array;
  interiorSize: number;
}

export interface PatternTables {
  /** (base, row) for each member. */
  pairs: Int32Array;
  /** A row for each pattern, then one for each interior site; a column for each target. */
  table: Int16Array;
}

export function runPatternJob(
  workspace: Workspace,
  { members, portals, targets, interiorSize }: PatternJob,
): PatternTables {
  const patterns = new PatternSet(members);
  const inward = new PortalHops(portals.length, targets, workspace.graph.monitor);
  portals.forEach((portal, number) => {
    const { hops } = workspace.searchFrom(portal);
    patterns.addPortal(hops);
    inward.record(number, hops);
  });

  const width = targets.length;
  const table = new Int16Array((patterns.count + interiorSize) * width);
  const pattern = new Int32Array(portals.length);
  for (let row = 0; row < patterns.count && portals.length > 0; row++) {
    patterns.read(row, pattern);
    for (let column = 0; column < width; column++) table[row * width + column] = inward.distance(pattern, column, -FAR);
  }
  const pairs = new Int32Array(2 * members.length);
  members.forEach((_, place) => {
    pairs[2 * place] = patterns.base[place];
    pairs[2 * place + 1] = patterns.patternOf[place];
  });

  // A route between two interior sites need not pass a portal, so each of them has a row of its own.
  const inner = interiorSize > 1 ? new SubgraphSearch(workspace, targets.subarray(0, interiorSize)) : null;
  for (let i = 0; inner && i < interiorSize; i++) {
    const place = lowerBound(members, 0, members.length, targets[i]);
    const [own, usual] = [(patterns.count + i) * width, patterns.patternOf[place] * width];
    table.copyWithin(own, usual, usual + width);
    inner.from(i).forEach((hops, column) => {
      const within = hops - patterns.base[place];
      table[own + column] = portals.length > 0 ? Math.min(within, table[own + column]) : within;
    });
    pairs[2 * place + 1] = patterns.count + i;
  }
  return { pairs, table };
}
