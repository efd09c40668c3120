/** What a probe brings in once the plain boxes have cost more than its budget: three kinds of bound, the cheapest first. */
import type { Budget } from '../steps.js';
import { EmptyBalls } from './empty-balls.js';
import { LiftedBoxes } from './lifted-boxes.js';
import type { LiveSites } from './live-sites.js';
import { Outlines } from './outlines.js';
import { COVERS, MISSES, type Query, UNKNOWN, type Verdict } from './query.js';
import type { SiteTree } from './site-tree.js';

export class TighterBounds {
  private readonly balls: EmptyBalls;
  private readonly boxes: LiftedBoxes;
  private readonly outlines: Outlines;
  /** For shapes the radii are outer bounds, and covering those proves nothing. */
  private readonly mayCover: boolean;

  /** @param withRadii - Whether the radii of the tree's sites add to a query's reach. */
  constructor(
    tree: SiteTree,
    withRadii: boolean,
    live: LiveSites | null,
    private readonly budget: Budget,
  ) {
    this.balls = new EmptyBalls(tree, withRadii, live);
    this.boxes = new LiftedBoxes(tree, withRadii, live);
    this.outlines = new Outlines(tree, withRadii, live);
    this.mayCover = tree.disks.frame.round;
  }

  beginQuery(): void {
    this.outlines.beginQuery();
  }

  /** Asks the bounds that a node has. If none settles it and the budget is overdrawn, the node is charged towards more. */
  examine(node: number, query: Query): Verdict {
    const { balls, boxes, outlines } = this;
    if (balls.consult(node, query)) return MISSES;
    const verdict = boxes.verdict(node, query);
    boxes.record(node, verdict);
    if (verdict === MISSES || (verdict === COVERS && this.mayCover)) return verdict;
    if (outlines.consult(node, query)) return MISSES;
    if (this.budget.overdrawn) {
      balls.charge(node, query);
      boxes.charge(node);
      outlines.charge(node, query);
    }
    return UNKNOWN;
  }
}
