import { identity, invert } from '../base/arrays.js';
import type { GeometricGraph } from '../graphs/geometric-graph.js';
import { clusterSites, connectedParts, usualClusterSize } from '../separators/clustering.js';
import { checkFits, type PatternData } from './oracle-data.js';
import type { PatternJob, PatternTables } from './pattern-job.js';
import type { Work } from '../rounds/work.js';
import type { Workspace } from '../rounds/workspace.js';

/** A table's entries are hops within a cluster, and must fit 16 bits. */
const LARGEST_CLUSTER = 16_000;
/** The share of the tables built by the end of each round, but at least two. The size is estimated anew after each. */
const ROUNDS = [0, 1 / 16, 1 / 4, 1];

export function* buildPatterns(
  workspace: Workspace,
  exact: boolean,
  maxBytes: number,
  clusterSize: number | undefined,
): Work<PatternData> {
  const kind = { method: 'patterns', exact } as const;
  const { size } = workspace;
  const wholes = connectedParts(workspace.graph, identity(size));
  const sizeFor = (members: Int32Array): number =>
    Math.min(LARGEST_CLUSTER, clusterSize ?? usualClusterSize(members.length));
  // Every cluster has a pair for each site, and a row for each of its own.
  const guess = wholes.reduce(
    (sum, members) =>
      sum + members.length * ((8 * members.length) / sizeFor(members) + Math.min(members.length, sizeFor(members))),
    0,
  );
  checkFits(kind, guess, maxBytes);

  const [componentOf, placeOf, clusterOf, columnOf] = Array.from({ length: 4 }, () => new Int32Array(size));
  const jobs = wholes.flatMap((members, component) => {
    members.forEach((slot, place) => ([componentOf[slot], placeOf[slot]] = [component, place]));
    return members.length === 1 ? [] : jobsFor(workspace, members, sizeFor(members), exact);
  });
  const fixed = jobs.reduce((sum, job) => sum + 8 * job.members.length + 12, 20 * size);
  checkFits(kind, fixed, maxBytes);

  const built: PatternTables[] = [];
  const costOf = (some: PatternJob[]): number => some.reduce((sum, job) => sum + job.cost, 0);
  for (const share of ROUNDS) {
    const end = Math.min(jobs.length, Math.max(2, Math.ceil(share * jobs.length)));
    for (const tables of yield { jobs: jobs.slice(built.length, end), ahead: costOf(jobs.slice(end)) })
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
 * A clique's sites are targets of the first cluster that it borders on, or else of one made for it. Their distances
 * from the portals are real ones, which supplies the hop that the paper's query leaves out. For exact answers, all sites of
 * those cliques are portals.
 */
function jobsFor(workspace: Workspace, members: Int32Array, clusterSize: number, exact: boolean): PatternJob[] {
  const { cliques, clusters } =
    members.length <= clusterSize
      ? { cliques: [], clusters: [{ interior: members, cliques: [] }] }
      : clusterSites(workspace.graph as GeometricGraph, workspace.search(), members, clusterSize);
  const homeless = new Set(cliques.keys());
  const jobOf = (interior: Iterable<number>, around: number[]): PatternJob => {
    const own = [...interior];
    const targets = Int32Array.from(
      own.concat(around.filter((clique) => homeless.delete(clique)).flatMap((clique) => [...cliques[clique]])),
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
  return jobs.concat([...homeless].map((clique) => jobOf([], [clique])));
}
