import type { GeometricGraph } from '../graphs/geometric-graph.js';
import { separate } from '../spatial/cuts/cuts.js';
import { hubsOf } from '../separators/hubs.js';
import type { ClusterJob } from './cluster-job.js';
import { clusterSites } from '../separators/clustering.js';
import type { Workspace } from '../rounds/workspace.js';

/** A cluster job, but for the sources that it is to serve. */
export type ClusterTask = Pick<ClusterJob, 'interior' | 'portals' | 'beyond'>;

/** How many portals that border on no cluster go into one job. */
const STRAYS_PER_JOB = 16;

/**
 * The jobs for one component. Their portals are all boundary sites, for exact answers (Diameter, Theorem 1.7); or,
 * for answers within +2 (Theorem 1.5), hubs that every boundary site is linked to. Each part is worked out when it is
 * first asked for.
 */
export class ClusterPlan {
  private readonly graph: GeometricGraph;
  private firstCut: number | undefined;
  private planned: ClusterTask[] | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly members: Int32Array,
    private readonly exact: boolean,
    private readonly clusterSize?: number,
  ) {
    this.graph = workspace.graph as GeometricGraph;
  }

  /** A low guess at `searches`, from the first cut alone: there are several cuts, and each has two sides. */
  fewestSearches(): number {
    return 5 * this.portalsOfFirstCut();
  }

  searches(): number {
    return this.tasks().reduce((sum, task) => sum + task.portals.length, 0);
  }

  tasks(): ClusterTask[] {
    if (this.planned) return this.planned;
    const beyond = this.exact ? 0 : 1;
    const { cliques, clusters } = clusterSites(
      this.graph,
      this.workspace.search(),
      this.members,
      this.clusterSize ?? this.balancedSize(),
    );
    const tasks = clusters.map(({ interior, boundary }) => ({
      interior: interior.sort(),
      portals: this.portalsOf(boundary),
      beyond,
    }));

    const bordering = new Set(clusters.flatMap(({ boundary }) => [...boundary]));
    const strays = this.portalsOf(
      Int32Array.from(cliques.flatMap((clique) => [...clique].filter((site) => !bordering.has(site)))),
    );
    for (let at = 0; at < strays.length; at += STRAYS_PER_JOB) {
      tasks.push({ interior: new Int32Array(0), portals: strays.slice(at, at + STRAYS_PER_JOB), beyond });
    }
    return (this.planned = tasks);
  }

  private portalsOf(sites: Int32Array): Int32Array {
    return this.exact || sites.length <= 1 ? sites : hubsOf(this.graph, sites);
  }

  private portalsOfFirstCut(): number {
    return (this.firstCut ??= this.portalsOf(separate(this.graph.disks, this.members, 1).sites).length);
  }

  /**
   * With k portals to a cut, clusters of r sites take k n / r searches, and each site's pattern meets up to r targets
   * at about a hundredth of a search's cost for a site. The two balance near r = 10 sqrt(k n). Clusters also stay small
   * beside the whole, so that few sites need a search of their own.
   */
  private balancedSize(): number {
    const { length } = this.members;
    return Math.ceil(Math.max(32, Math.min(length / 6, 10 * Math.sqrt(this.portalsOfFirstCut() * length))));
  }
}
