/**
 * The clustering method, which settles all open sources of an undirected component at once by distance patterns
 * (Diameter, section 3). `ClusterPlan` cuts the component into clusters, and one job for each cluster
 * (../cluster-job.ts) finds every source's farthest target in it.
 *
 * Clusters are far larger than the paper's, which saves searches but leaves the number of patterns without a useful
 * bound. So for answers within +2 the patterns have a budget, and past it the method starts again with the paper's size.
 */
import { gatherInts, identity } from '../../base/arrays.js';
import type { GeometricGraph } from '../../graphs/geometric-graph.js';
import type { Work } from '../../rounds/work.js';
import type { Workspace } from '../../rounds/workspace.js';
import { clusterSites } from '../../separators/clustering.js';
import { hubsOf } from '../../separators/hubs.js';
import { separate } from '../../spatial/cuts/cuts.js';
import type { Block, Method } from '../block.js';
import type { ClusterJob } from '../cluster-job.js';

/** The costs of finding the first separator and of the whole clustering, as numbers of searches that take as long. */
const CUTTING_COST = 4;
const PLANNING_COST = 40;

/** With clusters of n^(1/9) sites, answers within +2 take n^(2 - 1/18) steps, but for logarithms (Diameter, Theorem 1.5). */
const PROVEN_SIZE_EXPONENT = 1 / 9;
const PROVEN_COST_EXPONENT = 2 - 1 / 18;

export function byClusters(block: Block): Method {
  const { bounds, state, members, workspace } = block;
  const { all, tolerance, clusterSize } = state.goal;
  const { monitor } = workspace.graph;
  let remainingCost = 2 * PLANNING_COST * members.length;
  let nextTurnCost = CUTTING_COST * members.length;

  /**
   * Yields the method's turns: the first separator, the clustering, the rounds of jobs, and the conclusion.
   * `remainingCost` and `nextTurnCost` are updated by each.
   */
  function* turns(size: number | undefined): Generator<Work<void>, void> {
    const plan = new ClusterPlan(workspace, members, tolerance === 0, size);
    state.spent += CUTTING_COST * members.length;
    remainingCost = (PLANNING_COST + plan.fewestSearches()) * members.length;
    nextTurnCost = PLANNING_COST * members.length;
    yield block.pause();
    state.spent += PLANNING_COST * members.length;
    remainingCost = plan.searches() * members.length;
    const budget =
      tolerance > 0 && size === undefined ? monitor.scaleBudget(members.length ** PROVEN_COST_EXPONENT) : Infinity;
    const searches = Math.max(1, plan.searches());
    const tasks = plan.tasks().map((task) => ({
      ...task,
      cost: (task.portals.length + 1) * members.length,
      allowance: budget * (task.interior.length / members.length + task.portals.length / searches),
    }));
    tasks.sort((a, b) => b.cost - a.cost);
    // The number of patterns, and so the true cost, is known only once some jobs have run. So the first rounds are
    // small.
    const roundAfter = (done: number): typeof tasks => tasks.slice(done, done + Math.max(2, 3 * done));
    nextTurnCost = costOf(roundAfter(0));
    yield block.pause();

    const open = bounds.sources.places.slice();
    const sources = block.shared(gatherInts(members, open));
    const estimates = block.shared(
      all ? gatherInts(bounds.lower, open) : new Int32Array(open.length).fill(state.lower),
    );
    let gaveUp = false;
    for (let done = 0, [planned, real] = [0, 0]; done < tasks.length && !gaveUp;) {
      const round = roundAfter(done).map((task): ClusterJob => ({ kind: 'cluster', ...task, sources, estimates }));
      done += round.length;
      yield (function* (): Work<void> {
        const counted = ((yield* block.run(round)) as number[]).reduce((a, b) => a + b);
        gaveUp = counted === Infinity;
        const cost = gaveUp ? costOf(round) : counted;
        state.spent += cost;
        [planned, real] = [planned + costOf(round), real + cost];
        remainingCost = (costOf(tasks.slice(done)) * real) / planned;
        nextTurnCost = (costOf(roundAfter(done)) * real) / planned;
      })();
    }
    if (gaveUp) {
      monitor.record('eccentricities: small clusters');
      yield* turns(Math.ceil(members.length ** PROVEN_SIZE_EXPONENT));
    } else yield conclude(open, estimates);
  }

  /**
   * Records the estimates, and searches from the source with the greatest, which gives the diameter a lower bound and
   * two ends.
   */
  function* conclude(open: Int32Array, estimates: Int32Array): Work<void> {
    const outermost = identity(open.length).reduce((a, b) => (estimates[b] > estimates[a] ? b : a));
    open.forEach((place, i) => state.record(members[place], 0, estimates[i]));
    state.upper = Math.max(state.upper, estimates[outermost]);
    bounds.sources.has.fill(0);
    yield* block.search([open[outermost]]);
  }

  const steps = turns(clusterSize);
  return {
    remainingCost: () => (state.spent + remainingCost > state.goal.budget ? Infinity : remainingCost),
    nextTurnCost: () => nextTurnCost,
    turn: () => steps.next().value as Work<void>,
  };
}

function costOf(jobs: { cost: number }[]): number {
  return jobs.reduce((sum, job) => sum + job.cost, 0);
}

/** A cluster job without its sources. */
type ClusterTask = Pick<ClusterJob, 'interior' | 'portals' | 'extraHop'>;

/** How many portals that border on no cluster go into one job. */
const UNATTACHED_PER_JOB = 16;

/**
 * Divides one component into cluster jobs. For exact answers, a cluster's portals are all its boundary sites (Diameter,
 * Theorem 1.7). For answers within +2, they are only the hubs of its boundary (Theorem 1.5, and separators/hubs.ts).
 * The first separator and the full clustering are each computed when first needed.
 */
class ClusterPlan {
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

  /**
   * A low estimate of `searches` from the first separator alone. There will be several separators, and each is searched
   * from for both its sides.
   */
  fewestSearches(): number {
    return 5 * this.portalsOfFirstCut();
  }

  searches(): number {
    return this.tasks().reduce((sum, task) => sum + task.portals.length, 0);
  }

  tasks(): ClusterTask[] {
    if (this.planned) return this.planned;
    const extraHop = this.exact ? 0 : 1;
    const { cliques, clusters } = clusterSites(
      this.graph,
      this.workspace.search(),
      this.members,
      this.clusterSize ?? this.balancedSize(),
    );
    const tasks = clusters.map(({ interior, boundary }) => ({
      interior: interior.sort(),
      portals: this.portalsOf(boundary),
      extraHop,
    }));

    const bordering = new Set(clusters.flatMap(({ boundary }) => [...boundary]));
    const unattached = this.portalsOf(
      Int32Array.from(cliques.flatMap((clique) => [...clique].filter((site) => !bordering.has(site)))),
    );
    for (let at = 0; at < unattached.length; at += UNATTACHED_PER_JOB) {
      tasks.push({ interior: new Int32Array(0), portals: unattached.slice(at, at + UNATTACHED_PER_JOB), extraHop });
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
   * The cluster size r that minimises the estimated cost. If a separator has k portals, the jobs run about k n / r
   * searches. They also compare each site's pattern with up to r targets, and a comparison costs about a hundredth of a
   * search's visit to a site. The two costs balance near r = 10 sqrt(k n). The size is also kept below n / 6, so that
   * few sources need a search within their own cluster.
   */
  private balancedSize(): number {
    const { length } = this.members;
    return Math.ceil(Math.max(32, Math.min(length / 6, 10 * Math.sqrt(this.portalsOfFirstCut() * length))));
  }
}
