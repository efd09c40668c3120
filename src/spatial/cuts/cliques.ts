/** Partitions disks into cliques, by which the size of a cut is measured. */
import { gatherInts, groupBy, groupOf } from '../../base/arrays.js';
import type { Disks } from '../../geometry/disks.js';

/**
 * Partitions some sites into cliques. Disks of about one size whose centres share a grid cell all contain the cell's
 * middle, so they are linked. A cell holds only one clique of each size, so no point is covered by many of the cliques'
 * first disks.
 */
export function cliquesOf(disks: Disks, sites: Int32Array): Int32Array[] {
  const { x, y, z, inner, spatial, groups, rule, metric } = disks;
  const numbers = new Map<string, number>();
  const cliqueOf = new Int32Array(sites.length);
  for (let i = 0; i < sites.length; i++) {
    const site = sites[i];
    const radius = Math.max(0, inner[site] + rule.gap / 2);
    const size = rule.uniform ? radius : 2 ** Math.floor(Math.log2(radius));
    const side = (0.99 * disks.chord(2 * size)) / Math.sqrt(spatial ? 3 : 2);
    // Too small a disk would be lost in the rounding of its cell's number, and joins only those at its very position.
    const place =
      side > 1000 * disks.errorAt(site)
        ? `${size} ${Math.floor(x[site] / side)} ${Math.floor(y[site] / side)} ${spatial ? Math.floor(z[site] / side) : 0}`
        : rule.round || rule.ball !== 'disk'
          ? `at ${metric.input.axes.map((values) => values[disks.originOf(site)]).join()}`
          : String(site);
    const key = groups ? `${groups[site]}: ${place}` : place;
    cliqueOf[i] = numbers.get(key) ?? numbers.size;
    numbers.set(key, cliqueOf[i]);
  }
  const members = groupBy(cliqueOf, numbers.size);
  return Array.from({ length: numbers.size }, (_, clique) => gatherInts(sites, groupOf(members, clique)));
}
