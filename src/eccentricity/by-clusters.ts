/** Settles all open sources of an undirected component at once, by distance patterns (Diameter, section 3). */
import { gatherInts, identity } from '../base/arrays.js';
import type { Work } from '../rounds/work.js';
import type { Block } from './block.js';
import type { ClusterJob } from './cluster-job.js';
import { ClusterPlan } from './cluster-plan.js';
import type { Method } from './method.js';

/** The first cut, and the whole plan, cost about as much as so many searches. */
const CUTTING_COST = 4;
const PLANNING_COST = 40;

export function byClusters(block: Block): Method {
  const { bounds, findings, members, workspace } = block;
  const { all, gap, clusterSize } = findings.goal;
  const plan = new ClusterPlan(workspace, members, gap === 0, clusterSize);
  let ahead = 2 * PLANNING_COST * members.length;
  let stride = CUTTING_COST * members.length;

  /** Pauses after each turn, with `ahead` and `stride` brought up to date. */
  function* turns(): Generator<Work<void>, void> {
    findings.spent += CUTTING_COST * members.length;
    ahead = (PLANNING_COST + plan.fewestSearches()) * members.length;
    stride = PLANNING_COST * members.length;
    yield block.pause();
    findings.spent += PLANNING_COST * members.length;
    ahead = plan.searches() * members.length;
    const tasks = plan.tasks().map((task) => ({ ...task, cost: (task.portals.length + 1) * members.length }));
    tasks.sort((a, b) => b.cost - a.cost);
    // The patterns' part in the cost shows only once some jobs have run, so rounds start small.
    const roundAfter = (done: number): typeof tasks => tasks.slice(done, done + Math.max(2, 3 * done));
    stride = costOf(roundAfter(0));
    yield block.pause();

    const open = bounds.sources.places.slice();
    const sources = block.shared(gatherInts(members, open));
    const estimates = block.shared(
      all ? gatherInts(bounds.lower, open) : new Int32Array(open.length).fill(findings.lower),
    );
    for (let done = 0, [planned, real] = [0, 0]; done < tasks.length;) {
      const round = roundAfter(done).map((task): ClusterJob => ({ kind: 'cluster', ...task, sources, estimates }));
      done += round.length;
      yield (function* (): Work<void> {
        const cost = ((yield* block.run(round)) as number[]).reduce((a, b) => a + b);
        findings.spent += cost;
        [planned, real] = [planned + costOf(round), real + cost];
        ahead = (costOf(tasks.slice(done)) * real) / planned;
        stride = (costOf(roundAfter(done)) * real) / planned;
      })();
    }
    yield conclude(open, estimates);
  }

  function* conclude(open: Int32Array, estimates: Int32Array): Work<void> {
    const outermost = identity(open.length).reduce((a, b) => (estimates[b] > estimates[a] ? b : a));
    open.forEach((place, i) => findings.record(members[place], 0, estimates[i]));
    findings.upper = Math.max(findings.upper, estimates[outermost]);
    bounds.sources.has.fill(0);
    yield* block.search([open[outermost]]);
  }

  const steps = turns();
  return {
    ahead: () => (findings.spent + ahead > findings.goal.budget ? Infinity : ahead),
    stride: () => stride,
    turn: () => steps.next().value as Work<void>,
  };
}

function costOf(jobs: { cost: number }[]): number {
  return jobs.reduce((sum, job) => sum + job.cost, 0);
}
