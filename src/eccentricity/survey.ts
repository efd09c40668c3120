/** Settles eccentricities component by component: by bounds, by clustering, or by bounds until they stall. */
import { gatherInts, groupBy, groupOf, identity } from '../arrays.js';
import { GeometricGraph } from '../graphs/geometric-graph.js';
import { bySlot } from '../graphs/network.js';
import { components } from '../reach/components.js';
import { Bounds, CAREFUL_SEARCHES } from './bounds.js';
import { ClusterPlan, type ClusterTask } from './cluster-plan.js';
import { runSearchJob, type Searched, type SearchJob } from './search-job.js';
import type { Allocate, Work } from '../rounds/work.js';
import type { Workspace } from '../rounds/workspace.js';

export interface SurveyGoal {
  /** Every eccentricity, or only the greatest. */
  all: boolean;
  /** How far apart bounds may stay: 0 or 2. */
  gap: number;
  method: 'auto' | 'bounding' | 'clustering';
  clusterSize: number | undefined;
  /** How many sites the searches may visit before the rest is left to bounds. */
  budget: number;
}

/** A component smaller than this is settled by bounds, within one turn of the calling thread. */
const SMALL_COMPONENT = 500;
/** The most searches in a round, and the most numbers that they may write. */
const WIDEST_ROUND = 64;
const MOST_ROW_SPACE = 2 ** 24;
/** About how many sites the searches of one job visit. */
const JOB_COST = 4e5;
/** Planning clusters costs about as much as this many searches. */
const PLANNING_COST = 40;

/** Whether to give up bounds for a method of so many searches. Their pace is a guess, so they get a share of that cost first. */
function stalled(bounds: Bounds, searches: number): boolean {
  return bounds.searchesLeft() > 1.5 * searches && bounds.searches > searches / 8;
}

export class Survey {
  /** By slot, if all are wanted. */
  readonly eccentricities: Int32Array;
  /** Bounds on the diameter, and two slots that are `lower` hops apart. */
  lower = 0;
  upper = 0;
  ends: [number, number] = [0, 0];
  componentCount = 0;
  private spent = 0;
  private rows: Int32Array = new Int32Array(0);
  private readonly rowsPerSearch: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly goal: SurveyGoal,
    private readonly allocate: Allocate,
  ) {
    this.eccentricities = new Int32Array(goal.all ? workspace.size : 0);
    this.rowsPerSearch = workspace.graph.symmetric ? 1 : 2;
  }

  *run(): Work<this> {
    const { indexed, index, size, graph } = this.workspace;
    const { count, labels, sizes } = components(indexed);
    const groups = groupBy(bySlot(index, labels), count);
    this.componentCount = count;
    const smallestFirst = groupBy(sizes, size + 1).items;
    for (let i = count - 1, paused = 0; i >= 0; i--) {
      const members = groupOf(groups, smallestFirst[i]);
      const most = (graph.symmetric ? members.length : size) - 1;
      if (most <= (this.goal.all ? 0 : this.lower)) break;
      yield* this.settle(members, most);
      if (this.spent - paused < 1e6) continue;
      paused = this.spent;
      yield { jobs: [], ahead: 0 };
    }
    this.upper = Math.max(this.upper, this.lower);
    return this;
  }

  private *settle(slots: Int32Array, most: number): Work<void> {
    const { goal, workspace } = this;
    const { symmetric } = workspace.graph;
    const small = slots.length < SMALL_COMPONENT;
    const members = small ? slots : this.shared(slots);
    const bounds = new Bounds(members.length, most, symmetric && !goal.all);
    const mayCluster = goal.method === 'auto' && !small && symmetric && workspace.graph instanceof GeometricGraph;
    const plan = new ClusterPlan(workspace, members, goal.gap === 0, goal.clusterSize);
    if (goal.method === 'clustering' && members.length > 2) yield* this.cluster(members, bounds, plan.tasks());

    // Past the budget an undirected component still gets a few searches, as all of those together cost O(n).
    while (bounds.open.length > 0 && (this.spent < goal.budget || (symmetric && bounds.searches < 4))) {
      const places = bounds.choose(small ? 1 : this.roundWidth(bounds, members.length), !goal.all);
      const jobs = this.searchJobs(members, places);
      const results = small
        ? jobs.map((job) => runSearchJob(workspace, job))
        : yield { jobs, ahead: bounds.searchesLeft() * members.length };
      jobs.forEach((job, i) => this.learn(bounds, job, results[i] as Searched[]));
      bounds.close(goal.all ? null : this.lower, goal.gap);
      if (!mayCluster || bounds.searches < CAREFUL_SEARCHES || !stalled(bounds, PLANNING_COST)) continue;
      if (
        stalled(bounds, plan.fewestSearches()) &&
        stalled(bounds, plan.searches()) &&
        this.spent + plan.searches() * members.length < goal.budget
      ) {
        yield* this.cluster(members, bounds, plan.tasks());
      }
    }
    this.upper = bounds.open.reduce(
      (upper, place) => Math.max(upper, bounds.upper[place]),
      Math.max(this.upper, bounds.closedUpper),
    );
    if (goal.all) members.forEach((slot, place) => (this.eccentricities[slot] = bounds.upper[place]));
  }

  /** It grows with the searches so far, and never depends on the number of threads. */
  private roundWidth(bounds: Bounds, size: number): number {
    if (bounds.searches < (this.goal.all ? CAREFUL_SEARCHES / 4 : CAREFUL_SEARCHES)) return 1;
    const width = Math.min(
      WIDEST_ROUND,
      bounds.searches / 8,
      bounds.searchesLeft() / 6,
      MOST_ROW_SPACE / this.rowsPerSearch / size,
    );
    return Math.min(bounds.open.length, 2 * Math.max(1, Math.floor(width / 2)));
  }

  private searchJobs(members: Int32Array, places: number[]): SearchJob[] {
    const space = this.rowsPerSearch * members.length;
    if (this.rows.length < places.length * space) this.rows = new Int32Array(this.allocate(8 * places.length * space));
    // A job should outweigh the message that carries it, and an even number of them shares out best.
    const count = Math.min(places.length, 2 * Math.ceil((places.length * members.length) / (2 * JOB_COST)));
    return Array.from({ length: count }, (_, job) => {
      const [from, to] = [job, job + 1].map((end) => Math.floor((end * places.length) / count));
      const sources = places.slice(from, to).map((place) => members[place]);
      return { kind: 'search', cost: sources.length * space, sources, members, rows: this.rows.subarray(from * space) };
    });
  }

  private learn(bounds: Bounds, { sources, members, rows }: SearchJob, results: Searched[]): void {
    const size = members.length;
    results.forEach(({ eccentricity, farthest, visited }, i) => {
      const at = i * this.rowsPerSearch * size;
      bounds.learn(eccentricity, rows.subarray(at), rows.subarray(at + (this.rowsPerSearch - 1) * size));
      this.witness(eccentricity, sources[i], farthest);
      this.spent += visited;
      if (eccentricity === 1 && size >= SMALL_COMPONENT) this.settleByDegree(members, bounds, visited);
    });
  }

  private witness(hops: number, from: number, to: number): void {
    if (hops > this.lower) [this.lower, this.ends] = [hops, [from, to]];
  }

  /** Once some site is linked to all that it reaches, others may be too, and searches would settle them only one by one. */
  private settleByDegree(members: Int32Array, bounds: Bounds, reached: number): void {
    const network = this.workspace.graph.network();
    const around = network.neighbourhood('out');
    for (const place of bounds.open) {
      if (bounds.lower[place] > 1 || bounds.upper[place] <= 1) continue;
      if (around.count(network.slotOf(members[place])) === reached - 1) bounds.upper[place] = 1;
      else bounds.lower[place] = 2;
    }
  }

  /** Settles all open places by patterns. */
  private *cluster(members: Int32Array, bounds: Bounds, tasks: ClusterTask[]): Work<void> {
    const { open } = bounds;
    const sources = this.shared(gatherInts(members, open));
    const estimates = this.shared(
      this.goal.all ? gatherInts(bounds.lower, open) : new Int32Array(open.length).fill(this.lower),
    );
    const jobs = tasks.map((task) => ({
      kind: 'cluster' as const,
      cost: (task.portals.length + 1) * members.length,
      ...task,
      sources,
      estimates,
    }));
    yield { jobs: jobs.sort((a, b) => b.cost - a.cost), ahead: 0 };
    this.spent += jobs.reduce((sum, job) => sum + job.cost, 0);

    const outermost = identity(open.length).reduce((a, b) => (estimates[b] > estimates[a] ? b : a));
    const { level, queue, reached } = this.workspace.searchFrom(sources[outermost]);
    this.witness(level, sources[outermost], queue[reached - 1]);
    open.forEach((place, i) => (bounds.upper[place] = Math.min(bounds.upper[place], estimates[i])));
    bounds.close(Infinity, 0);
  }

  private shared(values: Int32Array): Int32Array {
    const copy = new Int32Array(this.allocate(values.byteLength));
    copy.set(values);
    return copy;
  }
}
