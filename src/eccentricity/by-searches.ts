/** The two methods that only search. They differ in where from. */
import type { Work } from '../rounds/work.js';
import type { Block } from './block.js';
import type { OpenPlaces } from './bounds.js';
import { type Method, Pace } from './method.js';

/** The first searches go one at a time, each chosen with all that is known. */
const CAREFUL_SEARCHES = 16;
/** The most searches in a round, and the most numbers that they may write. */
const WIDEST_ROUND = 64;
const MOST_ROW_SPACE = 2 ** 24;

/** Bounding settles the easy eccentricities first, so its pace flatters it about so many times. */
const LONG_TAIL = 16;

/** Chooses a place among some open ones, for a method's search of this number. */
type Choice = (places: Int32Array, number: number) => number;

/** Takes and Kosters: closes sources, by searching in turn from one that may lie far out and one that may be central. */
export function bounding(block: Block): Method {
  const { lower, upper, nearest, sources } = block.bounds;
  const outermost = (a: number, b: number): number => upper[a] - upper[b] || lower[a] - lower[b];
  const central = (a: number, b: number): number =>
    lower[b] - lower[a] || block.radiusOf(a) - block.radiusOf(b) || upper[a] - upper[b];
  return searching(block, sources, block.findings.goal.all ? LONG_TAIL : 1, (places, number) => {
    if (number % 2 === 0 || number === 1) return bestOf(places, outermost);
    let centre = bestOf(places, central);
    if (number > 2 * CAREFUL_SEARCHES || places.length < sources.count) return centre;
    // A closed site bounds the others just as well.
    for (let place = 0; place < lower.length; place++)
      if (
        lower[place] <= lower[centre] &&
        block.inCore[place] === 1 &&
        nearest[place] > 0 &&
        central(place, centre) > 0
      )
        centre = place;
    return centre;
  });
}

/** Covers targets, by searching from the one that is furthest from all landmarks; early on, in turn, from an outermost one. */
export function covering(block: Block): Method {
  const { nearest, furthest, targets } = block.bounds;
  const { inCore } = block;
  const outermost = (a: number, b: number): number => furthest[a] + nearest[a] - furthest[b] - nearest[b];
  const loneliest = (a: number, b: number): number =>
    nearest[a] - nearest[b] || inCore[a] - inCore[b] || block.radiusOf(a) - block.radiusOf(b);
  return searching(block, targets, 1, (places, number) =>
    bestOf(places, number < CAREFUL_SEARCHES / 2 && number % 2 === 0 ? outermost : loneliest),
  );
}

function bestOf(places: Int32Array, compare: (a: number, b: number) => number): number {
  let best = places[0];
  for (let i = 1; i < places.length; i++) if (compare(places[i], best) > 0) best = places[i];
  return best;
}

/** @param slowing - How many times longer the rest is expected to take than the pace so far suggests. */
function searching(block: Block, open: OpenPlaces, slowing: number, choose: Choice): Method {
  const { findings, searchCost } = block;
  const pace = new Pace();
  let searches = 0;
  const ahead = (): number => Math.min(open.count * searchCost, slowing * pace.costOf(open.count));

  /** It grows with the searches so far, and never depends on the number of threads. */
  const roundWidth = (): number => {
    if (searches < CAREFUL_SEARCHES) return 1;
    const width = Math.min(WIDEST_ROUND, searches / 8, ahead() / searchCost / 6, MOST_ROW_SPACE / searchCost);
    return Math.min(open.count, 2 * Math.max(1, Math.floor(width / 2)));
  };

  function* turn(): Work<void> {
    const [before, spent, width] = [open.count, findings.spent, roundWidth()];
    // Each search is chosen from its own stretch of the open places, which spreads them.
    const places = Array.from({ length: width }, (_, part) => {
      const [from, to] = [part, part + 1].map((end) => Math.floor((end * before) / width));
      return choose(open.places.subarray(from, to), searches + part + (width > 1 ? Math.floor(searches / width) : 0));
    });
    searches += width;
    yield* block.search(places);
    pace.note(findings.spent - spent, before - open.count);
  }
  return { ahead, turn };
}
