/**
 * Settles one block, by interleaving the methods in methods/.
 *
 * No estimate of a method's cost can be trusted, so the methods take turns. The one with the least estimated remaining
 * cost gets most of the work, but every other gets at least a fixed fraction. The total is therefore within a constant
 * factor of the cost of the best method alone, and is usually little more than that.
 */
import type { Work } from '../rounds/work.js';
import { type Block, type Method, SMALL_BLOCK } from './block.js';
import { byClusters } from './methods/by-clusters.js';
import { byDegrees } from './methods/by-degrees.js';
import { byHubs } from './methods/by-hubs.js';
import { byPasses } from './methods/by-passes.js';
import { bounding, covering } from './methods/by-searches.js';
import { LANES } from './multi-source.js';
import type { MethodName } from './state.js';

const METHODS = { bounding, covering, hubs: byHubs, degrees: byDegrees, passes: byPasses, clustering: byClusters };

/**
 * The number of initial searches. They find peripheral sites and a central one, which settles most diameters and gives
 * every method its first landmarks.
 */
const INITIAL_SEARCHES = 4;
/** Each method may spend at least this fraction of what the busiest one has spent. */
const LEAST_SHARE = 1 / 16;
/**
 * While even the cheapest method has far to go, each other may spend up to half as much as the busiest, but on this
 * account no more than the cost of this many searches.
 */
const TRIAL = 64;
/** Passes that can find all eccentricities for this many visits go alone: they are done before the others would be compiled. */
const QUICK = 2 ** 21;

export function* settle(block: Block): Work<void> {
  const { bounds, state } = block;
  const names = methodsFor(block);
  const initial = bounding(block);
  // These run even past the budget, since in an undirected graph they visit O(n) sites over all components.
  while (!bounds.settled && bounds.searches < INITIAL_SEARCHES && names[0] !== 'clustering') yield* initial.turn();

  const methods = bounds.settled ? [] : names.map((name) => (name === 'bounding' ? initial : METHODS[name](block)));
  const passes = methods[names.indexOf('passes')] as Method | undefined;
  const quick = state.goal.all ? block.workspace.graph.monitor.scaleBudget(QUICK) : 0;
  while (passes && !bounds.settled && passes.remainingCost() < quick) {
    block.workspace.graph.monitor.record('eccentricities: passes');
    yield* passes.turn();
  }
  const spent = methods.map(() => 0);
  while (!bounds.settled && !state.overBudget) {
    const chosen = choose(block, methods, spent);
    const before = state.spent;
    block.workspace.graph.monitor.record(`eccentricities: ${names[chosen]}`);
    yield* methods[chosen].turn();
    spent[chosen] += state.spent - before;
  }
  report(block);
}

/** The allowed methods that can help with this block. */
function methodsFor({ state, workspace, members, bounds }: Block): MethodName[] {
  const { methods } = state.goal;
  if (methods.length === 1) return members.length > 2 ? [...methods] : ['bounding'];
  const { graph } = workspace;
  const small = members.length < graph.monitor.scaleBudget(SMALL_BLOCK);
  const isOpenPlane = Boolean(graph.disks && !graph.disks.spatial && !graph.disks.curved && !graph.disks.box);
  const useless = {
    bounding: false,
    covering: bounds.targets === bounds.sources,
    hubs: small,
    degrees: small,
    // In the open plane, single searches are cheap and separators short, so passes would only delay the other methods.
    passes: members.length < graph.monitor.scaleBudget(LANES) || (graph.symmetric && isOpenPlane),
    clustering: small || !graph.symmetric || !graph.disks,
  };
  return methods.filter((name) => !useless[name]);
}

/** The number of the method whose turn it is. */
function choose(block: Block, methods: Method[], spent: number[]): number {
  const remainingCost = methods.map((method) => method.remainingCost());
  const cheapest = remainingCost.indexOf(Math.min(...remainingCost));
  block.remainingCost = remainingCost[cheapest];
  // Before a long turn of the cheapest method, the others get their share of its cost, as one of them may make it
  // needless.
  const most = Math.max(...spent, spent[cheapest] + (methods[cheapest].nextTurnCost?.() ?? 0));
  const share = Math.max(
    most * LEAST_SHARE,
    Math.min(most / 2, remainingCost[cheapest] / 24, TRIAL * block.searchCost),
  );
  const owed = methods.map((method, i) =>
    remainingCost[i] < Infinity && i !== cheapest
      ? share - spent[i] - Math.max(block.searchCost, method.nextTurnCost?.() ?? 0)
      : -1,
  );
  const mostOwed = Math.max(...owed);
  return mostOwed >= 0 ? owed.indexOf(mostOwed) : cheapest;
}

/** Copies the block's bounds into the state of the whole computation. */
function report(block: Block): void {
  const { bounds, state } = block;
  const { lower, upper, toleranceUsed } = bounds;
  const open = bounds.settled ? [] : bounds.sources.places;
  state.upper = Math.max(state.upper, bounds.closedUpper);
  for (const source of open) state.upper = Math.max(state.upper, upper[source]);
  if (state.goal.all)
    block.wholeSlots().forEach((slot, place) => state.record(slot, lower[place], lower[place] + toleranceUsed));
}
