/**
 * Linear upper bounds on a value that each site has, such as its distance along a route, for the nodes of a site tree.
 *
 * A search asks whether `distance + |st| < value(t)` can hold for some t in a node. Where routes are nearly parallel
 * both sides grow at the same rate across the node, and constant bounds on them are off by its width. So the value is
 * bounded by a linear function that slopes along the routes, and |st|, which is convex, by its tangent at the node's
 * centre. What is lost is the width times the angle between the two.
 *
 * All is in index units. On the sphere the tangent bounds the chord, and so the arc.
 */
import type { RangeQuery } from '../../spatial/tree/range-query.js';
import type { SiteTree } from '../../spatial/tree/site-tree.js';

/** Below this, the square of a length may have underflowed. */
const TINY = 2 ** -400;
/** A gain of less than this share of the value is a rounding error. Without it, collinear sites would all be tried. */
const TIE = 2 ** -49;

/** Bounds are fitted when they are asked for, so a sparse graph, whose nodes are never far, pays for none. */
export class LinearBounds {
  /** For each node: the slope along x, y and z, and the bound at the centre of its box. */
  private readonly planes: Float64Array;
  /** 1 where a node's bound is up to date, and so are all below it. */
  private readonly fitted: Uint8Array;

  /**
   * @param values - By slot, in input units; -Infinity where a site does not count.
   * @param parent - The slot before each on its route, or -1.
   * @param sign - 1 if values rise along routes, and -1 if they fall.
   */
  constructor(
    private readonly tree: SiteTree,
    private readonly values: Float64Array,
    private readonly parent: Int32Array,
    private readonly sign: number,
  ) {
    this.planes = new Float64Array(4 * tree.nodeCount);
    this.fitted = new Uint8Array(tree.nodeCount);
  }

  /** Notes that values in a leaf have changed. */
  touch(leaf: number): void {
    const { fitted, tree } = this;
    for (let node = leaf; node >= 0 && fitted[node] === 1; node = tree.parent[node]) fitted[node] = 0;
  }

  /** Whether `distance` and the length from the query surely add up to at least the value, at all of a node's sites. */
  excludes(query: RangeQuery, node: number, distance: number): boolean {
    const { planes, tree } = this;
    const { bounds } = tree;
    const from = query.seenFrom(node);
    if (!from) return false;
    const at = 8 * node;
    const hx = (bounds[at + 1] - bounds[at]) / 2;
    const hy = (bounds[at + 3] - bounds[at + 2]) / 2;
    const hz = (bounds[at + 5] - bounds[at + 4]) / 2;
    const dx = bounds[at] - from.x + hx;
    const dy = bounds[at + 2] - from.y + hy;
    const dz = bounds[at + 4] - from.z + hz;
    const apart = Math.sqrt(dx * dx + dy * dy + dz * dz);
    if (apart < TINY || apart * apart < 4 * (hx * hx + hy * hy + hz * hz)) return false;
    if (this.fitted[node] === 0) this.fit(node);
    const lost =
      Math.abs(dx - apart * planes[4 * node]) * hx +
      Math.abs(dy - apart * planes[4 * node + 1]) * hy +
      Math.abs(dz - apart * planes[4 * node + 2]) * hz;
    const scaled = distance * tree.disks.metric.scale;
    return scaled + apart - lost / apart + TIE * (Math.abs(scaled) + apart) >= planes[4 * node + 3];
  }

  private fit(node: number): void {
    const { planes, fitted } = this;
    const right = this.tree.right[node];
    fitted[node] = 1;
    if (right === 0) return this.fitLeaf(node);
    const left = node + 1;
    if (fitted[left] === 0) this.fit(left);
    if (fitted[right] === 0) this.fit(right);
    const share = planes[4 * left + 3] === -Infinity ? 0 : planes[4 * right + 3] === -Infinity ? 1 : 0.5;
    for (let axis = 0; axis < 3; axis++)
      planes[4 * node + axis] = share * planes[4 * left + axis] + (1 - share) * planes[4 * right + axis];
    planes[4 * node + 3] = Math.max(this.heightOver(node, left), this.heightOver(node, right));
  }

  /** The least bound at a node's centre that, with the node's slope, stays above the bound of a child. */
  private heightOver(node: number, child: number): number {
    const { planes } = this;
    const { bounds } = this.tree;
    let height = planes[4 * child + 3];
    for (let axis = 0; axis < 3; axis++) {
      const own = 8 * node + 2 * axis;
      const other = 8 * child + 2 * axis;
      const slope = planes[4 * node + axis];
      const shift = bounds[other] - bounds[own] + (bounds[other + 1] - bounds[own + 1]);
      height += (Math.abs(planes[4 * child + axis] - slope) * (bounds[other + 1] - bounds[other]) - slope * shift) / 2;
    }
    return height;
  }

  /** Any slope gives a valid bound. A leaf takes the mean direction in which routes arrive at its sites. */
  private fitLeaf(leaf: number): void {
    const { values, parent, planes } = this;
    const { start, end, bounds, disks } = this.tree;
    const { x, y, z, spatial, box } = disks;
    let ux = 0;
    let uy = 0;
    let uz = 0;
    for (let t = start[leaf]; t < end[leaf]; t++) {
      const s = parent[t];
      if (s < 0 || values[t] === -Infinity) continue;
      const dx = x[t] - x[s];
      const dy = y[t] - y[s];
      const dz = spatial ? z[t] - z[s] : 0;
      box?.image.find(dx, dy, dz);
      ux += box ? box.image.offset[0] : dx;
      uy += box ? box.image.offset[1] : dy;
      uz += box ? box.image.offset[2] : dz;
    }
    const unit = this.sign / Math.max(TINY, Math.sqrt(ux * ux + uy * uy + uz * uz));
    planes[4 * leaf] = ux *= unit;
    planes[4 * leaf + 1] = uy *= unit;
    planes[4 * leaf + 2] = uz *= unit;
    const at = 8 * leaf;
    let height = -Infinity;
    for (let t = start[leaf]; t < end[leaf]; t++) {
      const rise =
        ux * (x[t] - bounds[at] + (x[t] - bounds[at + 1])) +
        uy * (y[t] - bounds[at + 2] + (y[t] - bounds[at + 3])) +
        (spatial ? uz * (z[t] - bounds[at + 4] + (z[t] - bounds[at + 5])) : 0);
      height = Math.max(height, values[t] * disks.metric.scale - rise / 2);
    }
    planes[4 * leaf + 3] = height;
  }
}
