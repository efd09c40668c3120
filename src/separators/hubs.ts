/**
 * The *hubs* of a set of sites, such as a separator, are a small dominating set: every other site of the set is linked
 * to a hub. The proof that distances are within +2 needs only that property of the paper's clique representatives
 * (Diameter, Lemma 3.2), and there are about a third as many hubs as cliques.
 */
import { extent, identity, sortedOrder } from '../base/arrays.js';
import type { GeometricGraph } from '../graphs/geometric-graph.js';
import { neighbourhoodOf } from '../graphs/indexes/neighbourhood.js';
import { cliquesOf } from '../spatial/cuts/cliques.js';

/** If a site has more neighbours than this, only those that represent a clique are tried as its hub. */
const FEW_NEIGHBOURS = 32;

/**
 * Chooses hubs greedily. The sites are visited along the axis of their greatest extent. For each that is not yet
 * dominated, the new hub is the site itself or the neighbour that dominates the most such sites.
 */
export function hubsOf(graph: GeometricGraph, sites: Int32Array): Int32Array {
  const subgraph = graph.subgraph(sites);
  const index = subgraph.index();
  const { disks } = index.tree ?? subgraph;
  const everyone = identity(sites.length);
  const spread = (values: Float64Array): number => extent(values)[1] - extent(values)[0];
  const along = [disks.x, disks.y, disks.z].reduce((a, b) => (spread(b) > spread(a) ? b : a));
  const isRepresentative = new Uint8Array(sites.length).fill(sites.length > FEW_NEIGHBOURS ? 0 : 1);
  if (sites.length > FEW_NEIGHBOURS) for (const clique of cliquesOf(disks, everyone)) isRepresentative[clique[0]] = 1;

  const around = neighbourhoodOf(index, 'out');
  const undominated = index.unvisited();
  const hubs: number[] = [];
  for (const slot of sortedOrder(along)) {
    if (!undominated.has(slot)) continue;
    undominated.remove(slot);
    const count = around.all(slot, Infinity);
    let hub = slot;
    let most = undominated.list(slot, 'out', sites.length);
    for (const other of around.found.subarray(0, count)) {
      const dominated =
        count <= FEW_NEIGHBOURS || isRepresentative[other] === 1 ? undominated.list(other, 'out', sites.length) : 0;
      if (dominated > most) [hub, most] = [other, dominated];
    }
    for (const other of undominated.found.subarray(0, undominated.list(hub, 'out', sites.length)))
      undominated.remove(other);
    hubs.push(sites[index.siteAt[hub]]);
  }
  return Int32Array.from(hubs);
}
