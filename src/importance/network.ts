/** A graph's links and weights, listed once and renumbered so that each component is a run of slots. */
import { UnsupportedError } from '../base/errors.js';
import type { Graph } from '../graphs/graph.js';
import { adjacency } from '../neighbours/links.js';
import { edgeDistance } from '../ranges/gaps.js';
import type { Allocate } from '../rounds/work.js';

/** Plain data, which all threads read. The neighbours of slot s are `targets[offsets[s] .. offsets[s + 1])`. */
export interface Network {
  offsets: Int32Array;
  targets: Int32Array;
  /** The length of the link to each target; null where hops are counted. */
  lengths: Float64Array | null;
  weights: Float64Array;
  /** The length that halves the chance of a crossing. It plays no part where hops are counted. */
  halfDistance: number;
}

export type LinkLength = (s: number, t: number) => number;

/** How PC measures a link: from edge to edge, under a range between centres, or as it was listed. */
export function linkLengthOf(graph: Graph): LinkLength {
  const { geometry } = graph;
  const r = geometry?.r ?? 0;
  if (geometry?.shape === 'polygon' || geometry?.shape === 'disk') return (s, t) => edgeDistance(graph, s, t);
  if (!geometry || typeof r === 'number') return (s, t) => graph.measure(s, t);
  const { x, y, z, box, shape } = geometry;
  if (shape === 'custom' || z || box) {
    throw new UnsupportedError(
      'PC measures links from edge to edge, which is not known for these shapes: use IIC, or list the links with their lengths',
    );
  }
  return (s, t) => {
    const [dx, dy] = [x[s] - x[t], y[s] - y[t]];
    const beyond = (apart: number): number => Math.max(0, Math.abs(apart) - (r[s] + r[t]));
    // A diamond is a square in axes that are turned by 45 degrees.
    return shape === 'square'
      ? Math.hypot(beyond(dx), beyond(dy))
      : Math.hypot(beyond(dx + dy), beyond(dx - dy)) * Math.SQRT1_2;
  };
}

/** The links by site, and the sites in breadth-first order, one component after another. */
export class Listing {
  readonly siteAt: Int32Array;
  /** The first slot of each component, and then the number of slots. */
  readonly starts: number[] = [0];
  /** Where each slot's links start. */
  readonly offsets: Int32Array;
  private readonly slotOf: Int32Array;
  private readonly targets: Int32Array;

  constructor(graph: Graph) {
    const { size } = graph;
    const rows = adjacency(graph);
    const siteAt = (this.siteAt = new Int32Array(size));
    const slotOf = (this.slotOf = new Int32Array(size).fill(-1));
    const offsets = (this.offsets = new Int32Array(size + 1));
    const targets = (this.targets = new Int32Array(rows.targets.length));
    for (let root = 0, slot = 0, count = 0, used = 0; root < size; root++) {
      if (slotOf[root] >= 0) continue;
      siteAt[(slotOf[root] = count++)] = root;
      while (slot < count) {
        for (let i = rows.offsets[siteAt[slot]]; i < rows.offsets[siteAt[slot] + 1]; i++) {
          const site = rows.targets[i];
          if (slotOf[site] < 0) siteAt[(slotOf[site] = count++)] = site;
          targets[used++] = slotOf[site];
        }
        offsets[++slot] = used;
      }
      this.starts.push(count);
    }
  }

  /** Copies the links and the sites' weights to memory that jobs can read. */
  network(allocate: Allocate, weights: Float64Array, lengthOf: LinkLength | null, halfDistance: number): Network {
    const copy = (values: Int32Array): Int32Array => {
      const shared = new Int32Array(allocate(values.byteLength));
      shared.set(values);
      return shared;
    };
    const bySlot = new Float64Array(allocate(weights.byteLength));
    this.slotOf.forEach((slot, site) => (bySlot[slot] = weights[site]));
    const lengths = lengthOf && this.measure(lengthOf, new Float64Array(allocate(8 * this.targets.length)));
    return { offsets: copy(this.offsets), targets: copy(this.targets), lengths, weights: bySlot, halfDistance };
  }

  /** Measures each link once. Rows are sorted by site, so a row's links to earlier sites are met in their order. */
  private measure(lengthOf: LinkLength, lengths: Float64Array): Float64Array {
    const { offsets, targets, siteAt, slotOf } = this;
    const next = offsets.slice();
    slotOf.forEach((slot, site) => {
      for (let i = next[slot]; i < offsets[slot + 1]; i++)
        lengths[i] = lengths[next[targets[i]]++] = lengthOf(site, siteAt[targets[i]]);
    });
    return lengths;
  }
}
