/**
 * Bounds on the hops between the sources and the targets of one block. Sites are given by their places (see block.ts).
 *
 * A *landmark* is a site p that has been searched from, so that the hops to it and from it are known. For a source s
 * and a target t, the triangle inequality gives
 *
 *     hops(s, t) <= hops(s, p) + hops(p, t).
 *
 * The *hop limit* of s is the greatest distance that would not change the answer: the lower bound on its eccentricity
 * (or on the diameter, if only that is wanted), plus the tolerance. The block is settled when every pair is known to be
 * within its source's hop limit.
 *
 * A site is *open* while it may be in a pair for which that is not known, and is then *closed*. A landmark closes a
 * source if the sum above is within the limit for every open target, as in the algorithm of Takes and Kosters. It
 * closes, or *covers*, a target if the sum is within the limit for every open source.
 */
import { FAR } from '../separators/patterns.js';
import type { State } from './state.js';

/**
 * The hops from each member to a landmark, and from the landmark to each member. They are `FAR` where there is no
 * route.
 */
export interface Landmark {
  to: Int32Array;
  from: Int32Array;
}

/**
 * At most `MOST_LANDMARKS` are kept, and fewer if they would hold more than `LANDMARK_SPACE` numbers, but at least
 * `FEW_LANDMARKS`.
 */
const MOST_LANDMARKS = 256;
const LANDMARK_SPACE = 2 ** 24;
const FEW_LANDMARKS = 12;

/** A shrinking set of places, in increasing order. */
export class OpenPlaces {
  readonly has: Uint8Array;

  constructor(
    size: number,
    public places: Int32Array,
  ) {
    this.has = new Uint8Array(size);
    for (let i = 0; i < places.length; i++) this.has[places[i]] = 1;
  }

  get count(): number {
    return this.places.length;
  }

  /** Removes from `places` those whose entry in `has` has been cleared. */
  compact(): void {
    const { places, has } = this;
    let kept = 0;
    for (let i = 0; i < places.length; i++) {
      places[kept] = places[i];
      kept += has[places[i]];
    }
    this.places = places.subarray(0, kept);
  }
}

export class Bounds {
  /** A lower bound on each member's eccentricity. */
  readonly lower: Int32Array;
  /** For each open source, an upper bound on its hops to the open targets. */
  readonly upper: Int32Array;
  readonly sources: OpenPlaces;
  /**
   * The open targets. For the diameter of an undirected graph this is `sources` itself, as closing either end of a pair
   * is enough.
   */
  readonly targets: OpenPlaces;
  /** The landmarks that are kept: the earliest, which are peripheral or central, and the most recent. */
  readonly landmarks: Landmark[] = [];
  /** For each member, the hops from the nearest and the furthest landmark so far that reaches it. */
  readonly nearest: Int32Array;
  readonly furthest: Int32Array;
  searches = 0;
  /**
   * The largest part of the tolerance that any closed pair has needed, and an upper bound on the hops of all closed
   * pairs.
   */
  toleranceUsed = 0;
  closedUpper = 0;
  private readonly mostLandmarks: number;
  private nextReview = 2;

  /** @param targets - Null if they are the same as the sources, and hops are the same both ways. */
  constructor(
    private readonly state: State,
    lower: Int32Array,
    sources: Int32Array,
    targets: Int32Array | null,
  ) {
    const size = lower.length;
    this.lower = lower;
    this.upper = new Int32Array(size).fill(size - 1);
    this.nearest = new Int32Array(size).fill(FAR);
    this.furthest = new Int32Array(size);
    this.sources = new OpenPlaces(size, sources);
    this.targets = targets || state.goal.all ? new OpenPlaces(size, targets ?? sources.slice()) : this.sources;
    const fitting = Math.floor(LANDMARK_SPACE / size / (targets ? 2 : 1));
    this.mostLandmarks = Math.max(FEW_LANDMARKS, Math.min(MOST_LANDMARKS, fitting));
  }

  get settled(): boolean {
    return this.sources.count === 0 || this.targets.count === 0;
  }

  /** The greatest distance from a source that would not change the answer. */
  hopLimit(source: number): number {
    const { goal, lower } = this.state;
    return (goal.all ? this.lower[source] : lower) + goal.tolerance;
  }

  /** Records that pairs were closed whose upper bounds were at least `spare` hops below their hop limits. */
  noteSpare(spare: number): void {
    const { goal, lower } = this.state;
    this.toleranceUsed = Math.max(this.toleranceUsed, goal.tolerance - spare);
    this.closedUpper = Math.max(this.closedUpper, lower + goal.tolerance - spare);
  }

  /**
   * Adds the member at a place as a landmark, and closes what it can. The state's `witness` must have been given this
   * search already.
   */
  addLandmark(place: number, eccentricity: number, landmark: Landmark): void {
    const { lower, nearest, furthest, landmarks } = this;
    const { to, from } = landmark;
    // Closed members are updated too, since one of them may be the most central site to search from.
    for (let member = 0; member < lower.length; member++) {
      const back = to[member];
      const out = from[member];
      if (back < FAR) lower[member] = Math.max(lower[member], back, eccentricity - out);
      if (out === FAR) continue;
      if (out < nearest[member]) nearest[member] = out;
      if (out > furthest[member]) furthest[member] = out;
    }
    this.sources.has[place] = this.targets.has[place] = 0;
    if (landmarks.length === this.mostLandmarks) landmarks.splice(landmarks.length >> 2, 1);
    landmarks.push(landmark);
    this.compact();
    this.closeBy(landmark);
    if (++this.searches < this.nextReview) return;
    this.nextReview = this.searches + Math.ceil(Math.max(landmarks.length, this.searches) / 4);
    this.review(landmarks.length - 1);
  }

  /** Tries the first `count` landmarks again. As hop limits rise and sites close, they can close more. */
  review(count = this.landmarks.length): void {
    for (let i = 0; i < count && !this.settled; i++) this.closeBy(this.landmarks[i]);
  }

  /** Raises each member's lower bound to its entry of `hops`. */
  raise(hops: Int32Array): void {
    const { lower } = this;
    for (let member = 0; member < lower.length; member++) lower[member] = Math.max(lower[member], hops[member]);
  }

  compact(): void {
    this.sources.compact();
    if (this.targets !== this.sources) this.targets.compact();
  }

  private closeBy(landmark: Landmark): void {
    const hopsLeft = this.closeSources(landmark);
    if (this.targets !== this.sources && hopsLeft >= 0) this.coverTargets(landmark, hopsLeft);
  }

  /**
   * Closes the sources that a landmark can. Returns the least value of hopLimit(s) - hops(s, landmark) over the sources
   * s that stay open, or -1 if none do. The landmark covers every target within that many hops of it.
   */
  private closeSources({ to, from }: Landmark): number {
    const { lower, upper, state } = this;
    const { all, tolerance } = state.goal;
    const { places, has } = this.sources;
    const targets = this.targets.places;
    let depth = 0;
    for (let i = 0; i < targets.length; i++) depth = Math.max(depth, from[targets[i]]);
    let [kept, hopsLeft, spare] = [0, FAR, FAR];
    for (let i = 0; i < places.length; i++) {
      const source = places[i];
      const hopLimit = (all ? lower[source] : state.lower) + tolerance;
      upper[source] = Math.min(upper[source], to[source] + depth);
      if (upper[source] <= hopLimit) {
        has[source] = 0;
        spare = Math.min(spare, hopLimit - upper[source]);
      } else {
        places[kept++] = source;
        hopsLeft = Math.min(hopsLeft, hopLimit - to[source]);
      }
    }
    this.sources.places = places.subarray(0, kept);
    this.noteSpare(spare);
    return kept === 0 ? -1 : hopsLeft;
  }

  private coverTargets({ from }: Landmark, hopsLeft: number): void {
    const { places, has } = this.targets;
    let furthest = -FAR;
    for (let i = 0; i < places.length; i++) {
      if (from[places[i]] > hopsLeft) continue;
      has[places[i]] = 0;
      furthest = Math.max(furthest, from[places[i]]);
    }
    this.targets.compact();
    this.noteSpare(hopsLeft - furthest);
  }
}
