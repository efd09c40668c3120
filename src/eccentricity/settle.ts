/**
 * Chooses among the methods for one block. No estimate of their costs can be trusted, so they take turns: the favourite,
 * which expects to finish soonest, gets most, and each other one a share that never falls below a fixed fraction. So the
 * whole costs a constant times what the best method would have, and usually little more than it.
 */
import type { Work } from '../rounds/work.js';
import { type Block, SMALL_BLOCK } from './block.js';
import { byClusters } from './by-clusters.js';
import { byDegrees } from './by-degrees.js';
import { byHubs } from './by-hubs.js';
import { bounding, covering } from './by-searches.js';
import type { MethodName } from './findings.js';
import type { Method } from './method.js';

const METHODS = { bounding, covering, hubs: byHubs, degrees: byDegrees, clustering: byClusters };

/** These searches find the outermost sites and a centre, which settles most diameters and gives every method its start. */
const OPENING = 4;
/** A method's least share of what the busiest one has spent. */
const LEAST_SHARE = 1 / 16;
/** While the favourite has long to go, another gets up to half as much, for a trial of so many searches. */
const TRIAL = 64;

export function* settle(block: Block): Work<void> {
  const { bounds, findings } = block;
  const names = methodsFor(block);
  const opener = bounding(block);
  // Even past the budget, as the openings of all undirected components together cost O(n).
  while (!bounds.settled && bounds.searches < OPENING && names[0] !== 'clustering') yield* opener.turn();

  const methods = bounds.settled ? [] : names.map((name) => (name === 'bounding' ? opener : METHODS[name](block)));
  const spent = methods.map(() => 0);
  while (!bounds.settled && !findings.overBudget) {
    const chosen = choose(block, methods, spent);
    const before = findings.spent;
    block.workspace.graph.monitor.record(`eccentricities: ${names[chosen]}`);
    yield* methods[chosen].turn();
    spent[chosen] += findings.spent - before;
  }
  report(block);
}

function methodsFor({ findings, workspace, members, bounds }: Block): MethodName[] {
  const { methods } = findings.goal;
  if (methods.length === 1) return members.length > 2 ? [...methods] : ['bounding'];
  const { graph } = workspace;
  const small = members.length < graph.monitor.scaleBudget(SMALL_BLOCK);
  const useless = {
    bounding: false,
    covering: bounds.targets === bounds.sources,
    hubs: small,
    degrees: small,
    clustering: small || !graph.symmetric || !graph.disks,
  };
  return methods.filter((name) => !useless[name]);
}

/** The number of the method whose turn it is. */
function choose(block: Block, methods: Method[], spent: number[]): number {
  const ahead = methods.map((method) => method.ahead());
  const favourite = ahead.indexOf(Math.min(...ahead));
  block.ahead = ahead[favourite];
  // The others get their share of a long turn before it, as one of them may make it needless.
  const most = Math.max(...spent, spent[favourite] + (methods[favourite].stride?.() ?? 0));
  const share = Math.max(most * LEAST_SHARE, Math.min(most / 2, ahead[favourite] / 24, TRIAL * block.searchCost));
  const owed = methods.map((method, i) =>
    ahead[i] < Infinity && i !== favourite ? share - spent[i] - Math.max(block.searchCost, method.stride?.() ?? 0) : -1,
  );
  const mostOwed = Math.max(...owed);
  return mostOwed >= 0 ? owed.indexOf(mostOwed) : favourite;
}

function report(block: Block): void {
  const { bounds, findings } = block;
  const { lower, upper, gapUsed } = bounds;
  const open = bounds.settled ? [] : bounds.sources.places;
  findings.upper = Math.max(findings.upper, bounds.closedUpper);
  for (const source of open) findings.upper = Math.max(findings.upper, upper[source]);
  if (findings.goal.all)
    block.wholeSlots().forEach((slot, place) => findings.record(slot, lower[place], lower[place] + gapUsed));
}
