/**
 * The sure method behind a tree's boxes: an outline for each node that has cost too much.
 *
 * A node is *far* if the query's reach is several times the node's size. Few nodes are not, so queries can waste much
 * only in far ones. Steps taken past the budget are charged, as *rent*, to the highest far node above them that has no
 * outline. When its rent has come to more than an outline costs, it gets one, and is from then on opened only by queries
 * that do reach one of its sites. docs/algorithms.md has the bounds that follow.
 */
import type { QueryDisk } from '../../geometry/disks.js';
import { type LiveSites, slotsOf } from '../tree/live-sites.js';
import { MAX_R, type SiteTree } from '../tree/site-tree.js';
import { CLEAR, type Outline, TOO_NEAR } from './query.js';
import { LOWEST_LEVEL, Wavefront } from './wavefront.js';

/** The rent, for each site of a node, that buys its outline. */
const PRICE = { disk: 48, square: 6, diamond: 6 };
/** Scanning so few sites is as quick as asking an outline. */
const LEAST_SITES = 48;
/** An outline earns this much trust by ruling a query out, and loses 1 by failing to. */
const TRUST = 8;
const MOST_TRUST = 120;
/** One that has no trust left is passed over so many times. */
const PAUSE = 16;

export class Outlines {
  private readonly built: (Outline | undefined)[];
  private readonly rent: Float64Array;
  private readonly trust: Int8Array;
  private readonly price: number;
  private readonly leastSites: number;
  private readonly pause: number;
  /** The node that is being charged in this query, or -1. */
  private tenant = -1;

  /** @param withRadii - Whether the radii of the tree's sites add to a query's reach. */
  constructor(
    private readonly tree: SiteTree,
    private readonly withRadii: boolean,
    private readonly live: LiveSites | null,
  ) {
    this.built = new Array<Outline | undefined>(tree.nodeCount).fill(undefined);
    this.rent = new Float64Array(tree.nodeCount);
    this.trust = new Int8Array(tree.nodeCount);
    const { monitor, rule } = tree.disks;
    this.price = monitor.scaleBudget(PRICE[rule.ball]);
    this.leastSites = monitor.scaleBudget(LEAST_SITES);
    this.pause = monitor.scaleBudget(PAUSE);
  }

  beginQuery(): void {
    this.tenant = -1;
  }

  /** Asks the node's outline, if it has one. Returns true if the query surely reaches no live site of the node. */
  consult(node: number, query: QueryDisk): boolean {
    const { trust, live } = this;
    const outline = this.built[node];
    if (!outline || (trust[node] <= 0 && ++trust[node] <= 0)) return false;
    this.tree.disks.monitor.countSteps(1);
    const found = outline.find(query);
    if (found === CLEAR) trust[node] = Math.min(MOST_TRUST, trust[node] + TRUST);
    else if (found !== TOO_NEAR) {
      if (--trust[node] === 0) trust[node] = -this.pause;
      // A site that was removed since the outline was built is in the way.
      if (live && !live.has(found)) this.pay(node, PAUSE);
    }
    return found === CLEAR;
  }

  /** Charges for a node that a query past its budget could not rule out. */
  charge(node: number, query: QueryDisk): void {
    const { start, end } = this.tree;
    const { tenant } = this;
    if (tenant < 0 || start[node] < start[tenant] || end[node] > end[tenant]) {
      if (this.built[node] || end[node] - start[node] < this.leastSites) return;
      if (!isFar(this.tree, node, query, this.withRadii)) return;
      this.tenant = node;
    }
    this.pay(this.tenant, 1);
  }

  private pay(node: number, steps: number): void {
    const { tree, live } = this;
    const size = tree.end[node] - tree.start[node];
    this.rent[node] += steps;
    if (this.rent[node] < this.price * size) return;
    const sites = slotsOf(tree, node, live);
    if (sites.length === 0) return;
    const { disks } = tree;
    this.built[node] = disks.rule.outlineOf?.(disks, sites) ?? new Wavefront(disks, sites, this.withRadii);
    disks.monitor.record('pruning: outline');
    this.trust[node] = MOST_TRUST;
    this.rent[node] = 0;
    if (this.tenant === node) this.tenant = -1;
  }
}

/** Whether a node is small enough, beside the query's reach, for an outline to answer. */
export function isFar(tree: SiteTree, node: number, query: QueryDisk, withRadii: boolean): boolean {
  const reach = query.own + (withRadii ? tree.bounds[8 * node + MAX_R] : 0);
  // On the sphere, the ball around the sites is a little wider than their box.
  const least = 1.1 * LOWEST_LEVEL * tree.radiusOf(node);
  return reach >= least && (!tree.disks.curved || reach + least <= Math.PI);
}
