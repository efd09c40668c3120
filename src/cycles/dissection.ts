/**
 * Nested dissection: an order of the vertices in which each separator comes before the two sides that it separates.
 *
 * The girth search deletes a vertex once it has searched from it, so in this order each search stays within one piece.
 * The listed links come from disks of low ply (no point lies in many of them), which have separators of O(sqrt n)
 * vertices. All searches together therefore settle O(n^1.5) states, whatever the girth.
 */
import { IntList } from '../base/arrays.js';
import type { Disks } from '../geometry/disks.js';
import { thinCut } from '../spatial/cuts/cuts.js';

/** A piece with at most this many vertices is not cut further. */
const SMALL_PIECE = 16;
/** A cut along a line is accepted if it has at most about this many times sqrt(n) vertices. */
const THIN = 2;

/** @param longest - No listed link is longer than this, in input units. */
export function dissect(disks: Disks, vertices: Int32Array, longest: number): Int32Array {
  const { gap, directed } = disks.rule;
  const { scale } = disks.metric;
  const radiusOf = (slot: number): number =>
    Math.min(longest * scale, disks.r[slot] + (directed ? gap : gap / 2)) + disks.errorAt(slot);
  const group = (slots: Int32Array): Int32Array[] => Array.from(slots, (_, i) => slots.subarray(i, i + 1));
  const order = new IntList(vertices.length);
  const waiting = [vertices];
  for (let sites; (sites = waiting.pop());) {
    const cut =
      sites.length > SMALL_PIECE
        ? thinCut({ disks, sites, radius: Float64Array.from(sites, radiusOf), group }, THIN)
        : { sites, sides: [] };
    for (const slot of cut.sites) order.push(slot);
    waiting.push(...cut.sides);
  }
  return order.view();
}
