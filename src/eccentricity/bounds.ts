/** Bounds on the eccentricities in one (strong) component, after Takes and Kosters. Sites go by their place in it. */
import { identity } from '../arrays.js';

/** The first searches go one at a time, each chosen with all that is known. */
export const CAREFUL_SEARCHES = 32;

export class Bounds {
  readonly lower: Int32Array;
  /**
   * When only the diameter of an undirected graph is wanted, this bounds the hops to the sites that are still open.
   * That is enough, as a pair with a closed site was bounded when that site closed.
   */
  readonly upper: Int32Array;
  /** The places whose question is not yet settled. */
  open: Int32Array;
  /** The greatest upper bound that any place had when it closed. */
  closedUpper = 0;
  searches = 0;
  /** How many places were open after each search. */
  private readonly history: number[];
  private readonly searched = new Set<number>();

  /** @param amongOpen - Whether `upper` may be relative to the open sites. */
  constructor(
    size: number,
    most: number,
    private readonly amongOpen: boolean,
  ) {
    this.lower = new Int32Array(size);
    this.upper = new Int32Array(size).fill(most);
    this.open = identity(size);
    this.history = [size];
  }

  /** Takes in a search from one site: its eccentricity, and the hops from it and to it. */
  learn(eccentricity: number, from: Int32Array, to: Int32Array): void {
    const { lower, upper, open } = this;
    let depth = this.amongOpen ? 0 : eccentricity;
    if (this.amongOpen) for (let i = 0; i < open.length; i++) depth = Math.max(depth, from[open[i]]);
    for (let i = 0; i < open.length; i++) {
      const place = open[i];
      upper[place] = Math.min(upper[place], to[place] + depth);
      lower[place] = Math.max(lower[place], to[place], eccentricity - from[place]);
    }
    // A closed site may still be the best centre to search from.
    for (let place = 0; this.searches < CAREFUL_SEARCHES && place < lower.length; place++) {
      lower[place] = Math.max(lower[place], to[place], eccentricity - from[place]);
    }
    this.searches++;
  }

  /** Closes the places whose upper bound is within `gap` of `floor`; or, if that is null, of their own lower bound. */
  close(floor: number | null, gap: number): void {
    const { lower, upper, open } = this;
    let kept = 0;
    for (let i = 0; i < open.length; i++) {
      const place = open[i];
      if (upper[place] > (floor ?? lower[place]) + gap) open[kept++] = place;
      else this.closedUpper = Math.max(this.closedUpper, upper[place]);
    }
    this.open = open.subarray(0, kept);
    while (this.history.length <= this.searches) this.history.push(kept);
  }

  /** How many more searches it would take at the pace of the later half so far. */
  searchesLeft(): number {
    const since = this.searches >> 1;
    const closed = this.history[since] - this.open.length;
    return Math.min(this.open.length, Math.ceil((this.open.length * (this.searches - since)) / Math.max(1, closed)));
  }

  /**
   * Places to search from next: by turns one that may lie far out and one that may be central, spread over the open ones.
   * With `closedToo`, an early centre may be a closed place: it bounds the others just as well.
   */
  choose(count: number, closedToo: boolean): number[] {
    const { searched } = this;
    if (closedToo && count === 1 && this.searches < CAREFUL_SEARCHES && this.searches % 2 === 1 && this.searches > 1) {
      let centre = this.open[0];
      for (let place = 0; place < this.lower.length; place++)
        if (this.lower[place] < this.lower[centre] && !searched.has(place)) centre = place;
      searched.add(centre);
      return [centre];
    }
    const share = this.open.length / count;
    const places = Array.from({ length: count }, (_, part) =>
      this.best(
        Math.floor(part * share),
        Math.floor((part + 1) * share),
        (part + Math.floor(this.searches / count)) % 2 === 0,
      ),
    );
    if (this.searches < CAREFUL_SEARCHES) searched.add(places[0]);
    return places;
  }

  private best(from: number, to: number, outermost: boolean): number {
    const { lower, upper, open } = this;
    let best = open[from];
    for (let i = from + 1; i < to; i++) {
      const place = open[i];
      const higher = upper[place] - upper[best];
      const deeper = lower[best] - lower[place];
      if ((outermost ? higher || -deeper : deeper || higher) > 0) best = place;
    }
    return best;
  }
}
