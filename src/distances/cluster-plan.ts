import type { GeometricGraph } from '../graphs/geometric-graph.js';
import type { ClusterJob } from './cluster-job.js';
import { clusterSites } from './clustering.js';
import { separate } from './separator.js';
import type { Workspace } from './workspace.js';

/** A cluster job, but for the sources that it is to serve. */
export type ClusterTask = Pick<ClusterJob, 'interior' | 'portals' | 'beyond'>;

/** How many portals that border on no cluster go into one job. */
const STRAYS_PER_JOB = 16;

/**
 * The jobs for one component. Their portals are clique representatives, for answers within +2 (Diameter,
 * Theorem 1.5), or all boundary sites, for exact ones (Theorem 1.7).
 */
export function planClusters(workspace: Workspace, members: Int32Array, exact: boolean, clusterSize?: number): ClusterTask[] {
  const graph = workspace.graph as GeometricGraph;
  const { cliques, clusters } = clusterSites(graph, workspace.search(), members, clusterSize ?? balancedSize(graph, members, exact));
  // All portals, and whether each stands for more than itself.
  const standsForMore = new Map<number, number>();
  for (const clique of cliques) {
    for (const portal of exact ? clique : [clique[0]]) standsForMore.set(portal, exact || clique.length === 1 ? 0 : 1);
  }
  const strays = new Set(standsForMore.keys());
  const taskOf = (interior: Int32Array, portals: Int32Array): ClusterTask => {
    for (const portal of portals) strays.delete(portal);
    return { interior, portals, beyond: Uint8Array.from(portals, (portal) => standsForMore.get(portal) ?? 0) };
  };

  const tasks = clusters.map((cluster) => taskOf(cluster.interior.sort(), exact ? cluster.boundary : cluster.cliques.map((clique) => cliques[clique][0])));
  const rest = Int32Array.from(strays);
  for (let at = 0; at < rest.length; at += STRAYS_PER_JOB) tasks.push(taskOf(new Int32Array(0), rest.slice(at, at + STRAYS_PER_JOB)));
  return tasks;
}

/**
 * With k portals to a cut, clusters of r sites take k n / r searches, and each site's pattern meets up to r targets
 * at about a hundredth of a search's cost for a site. The two balance near r = 10 sqrt(k n). Clusters also stay small
 * beside the whole, so that few sites need a search of their own.
 */
function balancedSize(graph: GeometricGraph, members: Int32Array, exact: boolean): number {
  const cut = separate(graph.disks, members, 1);
  const portals = exact ? cut.sites.length : cut.cliques.length;
  return Math.ceil(Math.max(32, Math.min(members.length / 6, 10 * Math.sqrt(portals * members.length))));
}
