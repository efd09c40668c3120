/**
 * The bounding and covering methods. Both only add landmarks, and leave it to ../bounds.ts to close sites. They differ
 * in which sites they search from.
 */
import type { Work } from '../../rounds/work.js';
import { type Block, ClosingRate, type Method } from '../block.js';
import type { OpenPlaces } from '../bounds.js';

/**
 * This many searches are run one at a time, so that each is chosen with the results of all before it. Later ones run in
 * parallel rounds.
 */
const SEQUENTIAL_SEARCHES = 16;
/** The most searches in a round, and the most numbers that they may write. */
const WIDEST_ROUND = 64;
const MOST_ROW_SPACE = 2 ** 24;

/**
 * Bounding closes the easy sources first, so for all eccentricities its rate underestimates the remaining cost by about
 * this factor.
 */
const LONG_TAIL = 16;

/** Chooses the next landmark among some open places. `number` counts the method's searches. */
type Choice = (places: Int32Array, number: number) => number;

/**
 * The algorithm of Takes and Kosters, which closes sources. It searches alternately from the source with the greatest
 * upper bound, which may be peripheral, and the one with the least lower bound, which may be central.
 */
export function bounding(block: Block): Method {
  const { lower, upper, nearest, sources } = block.bounds;
  const outermost = (a: number, b: number): number => upper[a] - upper[b] || lower[a] - lower[b];
  const central = (a: number, b: number): number =>
    lower[b] - lower[a] || block.radiusOf(a) - block.radiusOf(b) || upper[a] - upper[b];
  return searching(block, sources, block.state.goal.all ? LONG_TAIL : 1, (places, number) => {
    if (number % 2 === 0 || number === 1) return bestOf(places, outermost);
    let centre = bestOf(places, central);
    if (number > 2 * SEQUENTIAL_SEARCHES || places.length < sources.count) return centre;
    // A closed site makes as good a landmark as an open one, so look among those too.
    for (let place = 0; place < lower.length; place++)
      if (
        lower[place] <= lower[centre] &&
        block.isSourceAndTarget[place] === 1 &&
        nearest[place] > 0 &&
        central(place, centre) > 0
      )
        centre = place;
    return centre;
  });
}

/**
 * Covers targets, by searching from the one that is farthest from its nearest landmark. Among the first few searches,
 * every other one starts from a peripheral target instead.
 */
export function covering(block: Block): Method {
  const { nearest, furthest, targets } = block.bounds;
  const { isSourceAndTarget } = block;
  const outermost = (a: number, b: number): number => furthest[a] + nearest[a] - furthest[b] - nearest[b];
  const mostRemote = (a: number, b: number): number =>
    nearest[a] - nearest[b] || isSourceAndTarget[a] - isSourceAndTarget[b] || block.radiusOf(a) - block.radiusOf(b);
  return searching(block, targets, 1, (places, number) =>
    bestOf(places, number < SEQUENTIAL_SEARCHES / 2 && number % 2 === 0 ? outermost : mostRemote),
  );
}

function bestOf(places: Int32Array, compare: (a: number, b: number) => number): number {
  let best = places[0];
  for (let i = 1; i < places.length; i++) if (compare(places[i], best) > 0) best = places[i];
  return best;
}

/**
 * A method that searches from the places that `choose` picks, until `open` is empty.
 * @param slowing - How many times longer the rest is expected to take than the rate so far suggests.
 */
function searching(block: Block, open: OpenPlaces, slowing: number, choose: Choice): Method {
  const { state, searchCost } = block;
  const rate = new ClosingRate();
  let searches = 0;
  const remainingCost = (): number => Math.min(open.count * searchCost, slowing * rate.costOf(open.count));

  /**
   * The number of searches in the next round. It grows with the searches so far, and never depends on the number of
   * threads.
   */
  const roundWidth = (): number => {
    if (searches < SEQUENTIAL_SEARCHES) return 1;
    const width = Math.min(WIDEST_ROUND, searches / 8, remainingCost() / searchCost / 6, MOST_ROW_SPACE / searchCost);
    return Math.min(open.count, 2 * Math.max(1, Math.floor(width / 2)));
  };

  function* turn(): Work<void> {
    const [before, spent, width] = [open.count, state.spent, roundWidth()];
    // Each landmark is chosen from a different interval of the open places, which spreads them over the graph.
    const places = Array.from({ length: width }, (_, part) => {
      const [from, to] = [part, part + 1].map((end) => Math.floor((end * before) / width));
      return choose(open.places.subarray(from, to), searches + part + (width > 1 ? Math.floor(searches / width) : 0));
    });
    searches += width;
    yield* block.search(places);
    rate.note(state.spent - spent, before - open.count);
  }
  return { remainingCost, turn };
}
