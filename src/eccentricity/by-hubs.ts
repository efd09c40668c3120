/**
 * Settles each pair by any landmark, where the other methods want one landmark to settle a site against all. That is
 * what rings and dense graphs need, whose eccentricities are nearly equal: each pair has a landmark on or near a
 * shortest route, but no landmark serves all pairs of a site.
 *
 * A pair that none settles is searched from both ends, and from a *hub* halfway along a shortest route between them.
 * The hub then settles that pair, and many like it.
 */
import { IntList } from '../base/arrays.js';
import type { Work } from '../rounds/work.js';
import type { Block } from './block.js';
import type { Landmark } from './bounds.js';
import { type Method, Pace } from './method.js';
import { TargetTree } from './target-tree.js';

/** So many numbers of the tree are looked at while a search visits one site. */
const LOOKS_PER_VISIT = 32;
/**
 * It closes next to nothing until it has enough hubs, so its pace says little at first. For so many searches it is
 * `trusted` to have so many `ahead`. A diameter needs far fewer hubs than all eccentricities do.
 */
const FIRST_GUESS = { diameter: { trusted: 16, ahead: 6 }, all: { trusted: 4, ahead: 48 } };

export function byHubs(block: Block): Method {
  const { bounds, findings, searchCost } = block;
  const pace = new Pace();
  let tree: TargetTree | null = null;
  let searchesAtBuild = 0;

  function* turn(): Work<void> {
    const { sources, targets } = bounds;
    const [before, spent] = [sources.count, findings.spent];
    if (!tree || 2 * targets.count < tree.size || bounds.searches > 2 * searchesAtBuild) {
      tree = new TargetTree(bounds);
      searchesAtBuild = bounds.searches;
    }
    const enough = tree.work + LOOKS_PER_VISIT * searchCost;
    let pair: number[] | null = null;
    for (let i = 0; i < sources.count && !pair && tree.work < enough; i++) {
      const source = sources.places[i];
      const target = tree.findUnsettled(source);
      if (target >= 0) pair = [source, target];
      else sources.has[source] = 0;
    }
    bounds.compact();
    if (sources.count < before) bounds.noteSpare(0);
    findings.spent += Math.ceil((tree.work + before) / LOOKS_PER_VISIT);
    block.workspace.graph.monitor.countSteps(tree.work / LOOKS_PER_VISIT);
    tree.work = 0;

    if (pair) {
      const [start, end] = yield* block.search(pair);
      const hub = hubBetween(block, start, end, start.from[pair[1]]);
      if (hub >= 0 && !bounds.settled) yield* block.search([hub]);
    } else yield* block.pause();
    pace.note(findings.spent - spent, before - sources.count);
  }

  const guess = FIRST_GUESS[findings.goal.all ? 'all' : 'diameter'];
  const ahead = (): number =>
    pace.spent < guess.trusted * searchCost ? guess.ahead * searchCost : pace.costOf(bounds.sources.count);
  return { ahead, turn };
}

/** The largest of the sites halfway along the shortest routes between two landmarks, or the middle one of equals; or -1. */
function hubBetween(block: Block, start: Landmark, end: Landmark, hops: number): number {
  if (hops < 2) return -1;
  const largest = new IntList();
  let most = -1;
  for (let place = 0; place < start.from.length; place++) {
    const [first, second] = [start.from[place], end.to[place]];
    if (first + second !== hops || Math.abs(first - second) > 1) continue;
    const radius = block.radiusOf(place);
    if (radius > most) largest.length = 0;
    most = Math.max(most, radius);
    if (radius === most) largest.push(place);
  }
  return largest.length > 0 ? largest.values[largest.length >> 1] : -1;
}
