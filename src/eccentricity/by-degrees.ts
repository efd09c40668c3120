import { neighbourhoodOf } from '../graphs/indexes/neighbourhood.js';
import type { Work } from '../rounds/work.js';
import type { Block } from './block.js';
import { type Method, Pace } from './method.js';

/**
 * Settles whether a source is linked to all its targets, by counting its neighbours. No landmark can show that for any
 * site but itself, so in a graph that is nearly a clique, searches would settle the sources only one by one.
 */
export function byDegrees(block: Block): Method {
  const { bounds, findings, members, inCore } = block;
  const pace = new Pace();
  const applies = (source: number): boolean => bounds.need(source) <= 1 && inCore[source] === 1;
  // Needs only rise, so the places before this one are done with.
  let next = 0;
  let count: ((source: number) => number) | undefined;

  function counter(): (source: number) => number {
    const network = block.workspace.graph.index();
    const around = neighbourhoodOf(network, 'out');
    return (source) => {
      const before = around.steps;
      const degree = around.count(network.slotOf(members[source]));
      findings.spent += 1 + around.steps - before;
      return degree;
    };
  }

  function* turn(): Work<void> {
    const spent = findings.spent;
    let counted = 0;
    count ??= counter();
    for (; next < members.length && findings.spent - spent < block.searchCost; next++) {
      if (bounds.sources.has[next] === 0 || !applies(next)) continue;
      counted++;
      if (count(next) === block.targetCount - 1) {
        bounds.sources.has[next] = 0;
        bounds.lower[next] = 1;
      } else if (findings.goal.all) bounds.lower[next] = 2;
      // The diameter needs a witness.
      else yield* block.search([next]);
    }
    bounds.compact();
    pace.note(findings.spent - spent, counted);
    yield* block.pause();
  }

  function ahead(): number {
    while (next < members.length && (bounds.sources.has[next] === 0 || !applies(next))) next++;
    return next === members.length ? Infinity : pace.costOf(bounds.sources.count);
  }
  return { ahead, turn };
}
