/**
 * The bounds that a range query adds once pruning by bounding boxes alone has overdrawn its budget. There are three
 * kinds: empty balls, lifted boxes and outlines. Each is built only for the nodes at which work is wasted, and the
 * cheapest is consulted first.
 */
import { Budget } from '../../base/monitor.js';
import type { QueryDisk } from '../../geometry/disks.js';
import type { LiveSites } from '../tree/live-sites.js';
import type { SiteTree } from '../tree/site-tree.js';
import { EmptyBalls } from './empty-balls.js';
import { LiftedBoxes } from './lifted-boxes.js';
import { Outlines } from './outlines.js';
import { COVERS, MISSES, UNKNOWN, type Verdict } from './query.js';

export class TighterBounds {
  private readonly boxes: LiftedBoxes;
  /** These two gain nothing where nodes do hold neighbours, so they wait until a second budget is overdrawn too. */
  private balls: EmptyBalls | null = null;
  private outlines: Outlines | null = null;
  private readonly reserve: Budget;

  /**
   * @param withRadii - Whether the radii of the tree's sites add to a query's reach.
   * @param extra - The allowance of the second budget.
   */
  constructor(
    private readonly tree: SiteTree,
    private readonly withRadii: boolean,
    private readonly live: LiveSites | null,
    private readonly budget: Budget,
    extra: number,
  ) {
    this.boxes = new LiftedBoxes(tree, withRadii, live);
    this.reserve = new Budget(tree.disks.monitor, extra, 16 * extra, 4096);
  }

  beginQuery(): void {
    this.reserve.grant(1);
    this.outlines?.beginQuery();
  }

  /**
   * Consults the bounds that a node has. If none settles it and the budget is overdrawn, the step counts towards
   * building more.
   */
  examine(node: number, query: QueryDisk): Verdict {
    const { tree, boxes, reserve } = this;
    if (this.balls?.consult(node, query)) return MISSES;
    const verdict = boxes.verdict(node, query);
    boxes.record(node, verdict);
    // For shapes the radii are outer bounds, and covering those proves nothing.
    if (verdict === MISSES || (verdict === COVERS && tree.disks.rule.round)) return verdict;
    if (this.outlines?.consult(node, query)) return MISSES;
    if (!this.budget.overdrawn) return UNKNOWN;
    boxes.charge(node);
    reserve.spend(1);
    if (reserve.overdrawn) this.chargeMore(node, query);
    return UNKNOWN;
  }

  private chargeMore(node: number, query: QueryDisk): void {
    const { tree, withRadii, live } = this;
    this.balls ??= new EmptyBalls(tree, withRadii, live);
    this.balls.charge(node, query);
    // Outlines rest on the order of directions around a point, which space does not have.
    if (tree.disks.spatial && !tree.disks.curved) return;
    this.outlines ??= new Outlines(tree, withRadii, live);
    this.outlines.charge(node, query);
  }
}
