/**
 * Some sources, some targets that they all reach, and what is known of the hops between them. Sites go by their *place*
 * among the members.
 *
 * A source's *need* is the most hops that could not change its answer: its lower bound, or that of the diameter, plus the
 * gap allowed. The work is done when each pair is within its source's need. A searched site, or *landmark*, p shows
 * that for s and t if hops(s, p) + hops(p, t) is. So it closes a source that is near enough for every open target (Takes
 * and Kosters), and *covers* a target that is near enough for every open source.
 */
import { FAR } from '../separators/patterns.js';
import type { Findings } from './findings.js';

/** The hops from each member to a searched site, and from it to each; `FAR` where there is no way. */
export interface Landmark {
  to: Int32Array;
  from: Int32Array;
}

/** The most landmarks that are kept, and the most numbers that they may hold; but never fewer than a few. */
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

  /** Drops from `places` those that `has` has lost. */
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
  /** Hops that each member is known to need to some site. */
  readonly lower: Int32Array;
  /** For each open source, a bound on its hops to the open targets. */
  readonly upper: Int32Array;
  readonly sources: OpenPlaces;
  /** For the diameter of an undirected graph these are `sources`, as a pair is settled from either end. */
  readonly targets: OpenPlaces;
  /** The first ones, which lie far out and in the middle, and the latest. */
  readonly landmarks: Landmark[] = [];
  /** For each member, the hops from the nearest and the furthest landmark so far that reaches it. */
  readonly nearest: Int32Array;
  readonly furthest: Int32Array;
  searches = 0;
  /** The most of the gap that any closed pair has used, and the most hops that such a pair could be apart. */
  gapUsed = 0;
  closedUpper = 0;
  private readonly mostLandmarks: number;
  private nextReview = 2;

  /** @param targets - Null if they are the same as the sources, and hops are the same both ways. */
  constructor(
    private readonly findings: Findings,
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
    this.targets = targets || findings.goal.all ? new OpenPlaces(size, targets ?? sources.slice()) : this.sources;
    const fitting = Math.floor(LANDMARK_SPACE / size / (targets ? 2 : 1));
    this.mostLandmarks = Math.max(FEW_LANDMARKS, Math.min(MOST_LANDMARKS, fitting));
  }

  get settled(): boolean {
    return this.sources.count === 0 || this.targets.count === 0;
  }

  need(source: number): number {
    const { goal, lower } = this.findings;
    return (goal.all ? this.lower[source] : lower) + goal.gap;
  }

  /** Notes that pairs were closed with so many hops to spare. */
  noteSpare(spare: number): void {
    const { goal, lower } = this.findings;
    this.gapUsed = Math.max(this.gapUsed, goal.gap - spare);
    this.closedUpper = Math.max(this.closedUpper, lower + goal.gap - spare);
  }

  /** Takes in a search from a member, both ways. The findings must have its witnesses already. */
  learn(place: number, eccentricity: number, landmark: Landmark): void {
    const { lower, nearest, furthest, landmarks } = this;
    const { to, from } = landmark;
    // Closed sites too: one of them may be the best centre to search from.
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
    // As needs rise and sites close, the old landmarks close more.
    this.nextReview = this.searches + Math.ceil(Math.max(landmarks.length, this.searches) / 4);
    for (let i = 0; i < landmarks.length - 1 && !this.settled; i++) this.closeBy(landmarks[i]);
  }

  compact(): void {
    this.sources.compact();
    if (this.targets !== this.sources) this.targets.compact();
  }

  private closeBy(landmark: Landmark): void {
    const slack = this.closeSources(landmark);
    if (this.targets !== this.sources && slack >= 0) this.coverTargets(landmark, slack);
  }

  /** Returns the landmark's slack: the least need of an open source, less that source's hops to it. */
  private closeSources({ to, from }: Landmark): number {
    const { lower, upper, findings } = this;
    const { all, gap } = findings.goal;
    const { places, has } = this.sources;
    const targets = this.targets.places;
    let depth = 0;
    for (let i = 0; i < targets.length; i++) depth = Math.max(depth, from[targets[i]]);
    let [kept, slack, spare] = [0, FAR, FAR];
    for (let i = 0; i < places.length; i++) {
      const source = places[i];
      const need = (all ? lower[source] : findings.lower) + gap;
      upper[source] = Math.min(upper[source], to[source] + depth);
      if (upper[source] <= need) {
        has[source] = 0;
        spare = Math.min(spare, need - upper[source]);
      } else {
        places[kept++] = source;
        slack = Math.min(slack, need - to[source]);
      }
    }
    this.sources.places = places.subarray(0, kept);
    this.noteSpare(spare);
    return kept === 0 ? -1 : slack;
  }

  private coverTargets({ from }: Landmark, slack: number): void {
    const { places, has } = this.targets;
    let furthest = -FAR;
    for (let i = 0; i < places.length; i++) {
      if (from[places[i]] > slack) continue;
      has[places[i]] = 0;
      furthest = Math.max(furthest, from[places[i]]);
    }
    this.targets.compact();
    this.noteSpare(slack - furthest);
  }
}
