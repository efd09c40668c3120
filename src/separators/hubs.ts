import { extent, identity, sortedOrder } from '../base/arrays.js';
import type { GeometricGraph } from '../graphs/geometric-graph.js';
import { neighbourhoodOf } from '../graphs/indexes/neighbourhood.js';
import { cliquesOf } from '../spatial/cuts/cliques.js';

/** With more neighbours than this, only the first sites of cliques are tried as hubs. */
const FEW_NEIGHBOURS = 32;

/**
 * A few of the sites such that each of the others is linked to one. That is all that the +2 argument needs of clique
 * representatives (Diameter, Lemma 3.2), and it takes about a third as many.
 *
 * Going along the sites, each that has no hub yet gets the neighbour that serves most others.
 */
export function hubsOf(graph: GeometricGraph, sites: Int32Array): Int32Array {
  const subgraph = graph.subgraph(sites);
  const network = subgraph.index();
  const { disks } = network.tree ?? subgraph;
  const everyone = identity(sites.length);
  const spread = (values: Float64Array): number => extent(values)[1] - extent(values)[0];
  const along = [disks.x, disks.y, disks.z].reduce((a, b) => (spread(b) > spread(a) ? b : a));
  const leads = new Uint8Array(sites.length).fill(sites.length > FEW_NEIGHBOURS ? 0 : 1);
  if (sites.length > FEW_NEIGHBOURS) for (const clique of cliquesOf(disks, everyone)) leads[clique[0]] = 1;

  const around = neighbourhoodOf(network, 'out');
  const unserved = network.unvisited();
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
