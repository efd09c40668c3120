import type { GeometricGraph } from '../graphs/geometric-graph.js';
import { hubsOf } from './cliques.js';
import type { ClusterJob } from './cluster-job.js';
import { clusterSites } from './clustering.js';
import { separate } from './separator.js';
import type { Workspace } from './workspace.js';

/** A cluster job, but for the sources that it is to serve. */
export type ClusterTask = Pick<ClusterJob, 'interior' | 'portals' | 'beyond'>;

/** How many portals that border on no cluster go into one job. */
const STRAYS_PER_JOB = 16;

/**
 * The jobs for one component. Their portals are all boundary sites, for exact answers (Diameter, Theorem 1.7); or,
 * for answers within +2 (Theorem 1.5), hubs that every boundary site is linked to.
 */
export function planClusters(workspace: Workspace, members: Int32Array, exact: boolean, clusterSize?: number): ClusterTask[] {
  const graph = workspace.graph as GeometricGraph;
  const { cliques, clusters } = clusterSites(graph, workspace.search(), members, clusterSize ?? balancedSize(graph, members, exact));
  const portalsOf = (sites: Int32Array): Int32Array => (exact || sites.length <= 1 ? sites : hubsOf(graph, sites));
  const tasks = clusters.map(({ interior, boundary }) => ({ interior: interior.sort(), portals: portalsOf(boundary), beyond: exact ? 0 : 1 }));

  const bordering = new Set(clusters.flatMap(({ boundary }) => [...boundary]));
  const strays = portalsOf(Int32Array.from(cliques.flatMap((clique) => [...clique].filter((site) => !bordering.has(site)))));
  for (let at = 0; at < strays.length; at += STRAYS_PER_JOB) {
    tasks.push({ interior: new Int32Array(0), portals: strays.slice(at, at + STRAYS_PER_JOB), beyond: exact ? 0 : 1 });
  }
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
