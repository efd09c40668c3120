/**
 * Decides which nodes of a site tree get an *outline*: the boundary of the union of the node's sites (wavefront.ts for
 * disks, staircase.ts for squares). A node with an outline is opened only by queries that do reach one of its sites.
 * This is the method with a proven bound behind the bounding boxes; docs/bounds.md states that bound.
 *
 * A node is *far* from a query if the query's reach is several times the node's size. Only far nodes can use an
 * outline, but a query meets few others, so only far nodes can waste many steps.
 *
 * Outlines are costly, so they are built by the ski-rental rule. Each step beyond the budget is charged to the highest
 * far node above it that has no outline. When the steps wasted at a node exceed the cost of its outline, the outline is
 * built.
 */
import type { Outline, QueryDisk } from '../../geometry/disks.js';
import { type LiveSites, slotsOf } from '../tree/live-sites.js';
import { MAX_R, type SiteTree } from '../tree/site-tree.js';
import { CLEAR, TOO_NEAR } from './query.js';
import { LOWEST_LEVEL, Wavefront } from './wavefront.js';

/** The cost of building an outline, in steps for each site of the node. */
const BUILD_COST = { disk: 48, square: 6, diamond: 6 };
/** Scanning so few sites is as quick as asking an outline. */
const LEAST_SITES = 48;
/** An outline's *hit score* rises by this when it rules a query out, and falls by 1 when it does not. */
const HIT_SCORE = 8;
const MOST_SCORE = 120;
/** An outline whose score falls to 0 is skipped by this many queries. */
const PAUSE = 16;

export class Outlines {
  private readonly built: (Outline | undefined)[];
  /** For each node: the steps wasted there since its outline was last built, and its outline's hit score. */
  private readonly spent: Float64Array;
  private readonly score: Int8Array;
  private readonly cost: number;
  private readonly leastSites: number;
  private readonly pause: number;
  /** The node that is being charged in this query, or -1. */
  private charged = -1;

  /** @param withRadii - Whether the radii of the tree's sites add to a query's reach. */
  constructor(
    private readonly tree: SiteTree,
    private readonly withRadii: boolean,
    private readonly live: LiveSites | null,
  ) {
    this.built = new Array<Outline | undefined>(tree.nodeCount).fill(undefined);
    this.spent = new Float64Array(tree.nodeCount);
    this.score = new Int8Array(tree.nodeCount);
    const { monitor, rule } = tree.disks;
    this.cost = monitor.scaleBudget(BUILD_COST[rule.ball]);
    this.leastSites = monitor.scaleBudget(LEAST_SITES);
    this.pause = monitor.scaleBudget(PAUSE);
  }

  beginQuery(): void {
    this.charged = -1;
  }

  /** Asks the node's outline, if it has one. Returns true if the query surely reaches no live site of the node. */
  consult(node: number, query: QueryDisk): boolean {
    const { score, live } = this;
    const outline = this.built[node];
    if (!outline || (score[node] <= 0 && ++score[node] <= 0)) return false;
    this.tree.disks.monitor.countSteps(1);
    const found = outline.find(query);
    if (found === CLEAR) score[node] = Math.min(MOST_SCORE, score[node] + HIT_SCORE);
    else if (found !== TOO_NEAR) {
      if (--score[node] === 0) score[node] = -this.pause;
      // The outline is stale, as it holds a site that has since been removed. That counts towards rebuilding it.
      if (live && !live.has(found)) this.spend(node, PAUSE);
    }
    return found === CLEAR;
  }

  /** Charges for a node that a query past its budget could not rule out. */
  charge(node: number, query: QueryDisk): void {
    const { start, end } = this.tree;
    const { charged } = this;
    if (charged < 0 || start[node] < start[charged] || end[node] > end[charged]) {
      if (this.built[node] || end[node] - start[node] < this.leastSites) return;
      if (!isFar(this.tree, node, query, this.withRadii)) return;
      this.charged = node;
    }
    this.spend(this.charged, 1);
  }

  private spend(node: number, steps: number): void {
    const { tree, live } = this;
    const size = tree.end[node] - tree.start[node];
    this.spent[node] += steps;
    if (this.spent[node] < this.cost * size) return;
    const sites = slotsOf(tree, node, live);
    if (sites.length === 0) return;
    const { disks } = tree;
    this.built[node] = disks.rule.outlineOf?.(disks, sites) ?? new Wavefront(disks, sites, this.withRadii);
    disks.monitor.record('pruning: outline');
    this.score[node] = MOST_SCORE;
    this.spent[node] = 0;
    if (this.charged === node) this.charged = -1;
  }
}

/** Whether a node is small enough, beside the query's reach, for an outline to answer. */
export function isFar(tree: SiteTree, node: number, query: QueryDisk, withRadii: boolean): boolean {
  const reach = query.own + (withRadii ? tree.bounds[8 * node + MAX_R] : 0);
  // On the sphere, the ball around the sites is a little wider than their box.
  const least = 1.1 * LOWEST_LEVEL * tree.radiusOf(node);
  return reach >= least && (!tree.disks.curved || reach + least <= Math.PI);
}
