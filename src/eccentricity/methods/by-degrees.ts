/**
 * The degree method, for graphs that are nearly cliques. It decides whether a source has eccentricity 1 by counting its
 * neighbours. The triangle inequality through another site never gives a bound below 2, so searches would close such
 * sources only one at a time.
 */
import { neighbourhoodOf } from '../../graphs/indexes/neighbourhood.js';
import type { Work } from '../../rounds/work.js';
import { type Block, ClosingRate, type Method } from '../block.js';

/** Each turn counts neighbours for about as long as one search takes. */
export function byDegrees(block: Block): Method {
  const { bounds, state, members, isSourceAndTarget } = block;
  const rate = new ClosingRate();
  const applies = (source: number): boolean => bounds.hopLimit(source) <= 1 && isSourceAndTarget[source] === 1;
  // Hop limits only rise, so no place before this one has to be looked at again.
  let next = 0;
  let count: ((source: number) => number) | undefined;

  function counter(): (source: number) => number {
    const index = block.workspace.graph.index();
    const around = neighbourhoodOf(index, 'out');
    return (source) => {
      const before = around.steps;
      const degree = around.count(index.slotOf(members[source]));
      state.spent += 1 + around.steps - before;
      return degree;
    };
  }

  function* turn(): Work<void> {
    const spent = state.spent;
    let counted = 0;
    count ??= counter();
    for (; next < members.length && state.spent - spent < block.searchCost; next++) {
      if (bounds.sources.has[next] === 0 || !applies(next)) continue;
      counted++;
      if (count(next) === block.targetCount - 1) {
        bounds.sources.has[next] = 0;
        bounds.lower[next] = 1;
      } else if (state.goal.all) bounds.lower[next] = 2;
      // A diameter above 1 must come with two sites that far apart, and a search finds them.
      else yield* block.search([next]);
    }
    bounds.compact();
    rate.note(state.spent - spent, counted);
    yield* block.pause();
  }

  function remainingCost(): number {
    while (next < members.length && (bounds.sources.has[next] === 0 || !applies(next))) next++;
    return next === members.length ? Infinity : rate.costOf(bounds.sources.count);
  }
  return { remainingCost, turn };
}
