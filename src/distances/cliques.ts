import { extent, gatherInts, groupBy, groupOf, identity, sortedOrder } from '../arrays.js';
import type { Disks } from '../geometry/disks.js';
import type { GeometricGraph } from '../graphs/geometric-graph.js';

/**
 * Parts some sites into cliques. Sites of about one size whose centres share a grid cell all contain the cell's
 * middle, so they are linked; and as a cell holds one clique of each size, the cliques' first sites have low ply.
 */
export function cliquesOf(disks: Disks, sites: Int32Array): Int32Array[] {
  const { x, y, z, inner, curved, frame } = disks;
  const numbers = new Map<string, number>();
  const cliqueOf = new Int32Array(sites.length);
  for (let i = 0; i < sites.length; i++) {
    const site = sites[i];
    const radius = Math.max(0, inner[site]) + frame.gap / 2;
    const size = frame.uniform ? radius : 2 ** Math.floor(Math.log2(radius));
    const side = (0.99 * disks.chord(2 * size)) / Math.sqrt(curved ? 3 : 2);
    // Too small a disk would be lost in the rounding of its cell's number.
    const key =
      side > 1000 * disks.slackAt(site)
        ? `${size} ${Math.floor(x[site] / side)} ${Math.floor(y[site] / side)} ${curved ? Math.floor(z[site] / side) : 0}`
        : String(site);
    cliqueOf[i] = numbers.get(key) ?? numbers.size;
    numbers.set(key, cliqueOf[i]);
  }
  const groups = groupBy(cliqueOf, numbers.size);
  return Array.from({ length: numbers.size }, (_, clique) => gatherInts(sites, groupOf(groups, clique)));
}

/** With more neighbours than this, only the first sites of cliques are tried as hubs. */
const FEW_NEIGHBOURS = 32;

/**
 * A few of the sites such that each of the others is linked to one. That is all that the +2 argument needs of clique
 * representatives (Diameter, Lemma 3.2), and it takes about a third as many.
 *
 * Going along the sites, each that has no hub yet gets the neighbour that serves most others.
 */
export function hubsOf(graph: GeometricGraph, sites: Int32Array): Int32Array {
  const network = graph.subgraph(sites).network();
  const { disks } = network;
  const everyone = identity(sites.length);
  const spread = (values: Float64Array): number => extent(values)[1] - extent(values)[0];
  const along = [disks.x, disks.y, disks.z].reduce((a, b) => (spread(b) > spread(a) ? b : a));
  const leads = new Uint8Array(sites.length).fill(sites.length > FEW_NEIGHBOURS ? 0 : 1);
  if (sites.length > FEW_NEIGHBOURS) for (const clique of cliquesOf(disks, everyone)) leads[clique[0]] = 1;

  const around = network.neighbourhood('out');
  const unserved = network.pool();
  const hubs: number[] = [];
  for (const slot of sortedOrder(along)) {
    if (!unserved.has(slot)) continue;
    unserved.remove(slot);
    const count = around.all(slot, Infinity);
    let hub = slot;
    let most = unserved.list(slot, 'out', sites.length);
    for (const other of around.found.subarray(0, count)) {
      const served = count <= FEW_NEIGHBOURS || leads[other] === 1 ? unserved.list(other, 'out', sites.length) : 0;
      if (served > most) [hub, most] = [other, served];
    }
    for (const other of unserved.found.subarray(0, unserved.list(hub, 'out', sites.length))) unserved.remove(other);
    hubs.push(sites[network.siteAt[hub]]);
  }
  return Int32Array.from(hubs);
}
