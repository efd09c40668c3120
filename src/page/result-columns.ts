/** The result that is shown, as columns of a table. */
import type { OverlayRequest } from '../draw/overlay-request.js';
import { clusteringOf, MIN_SITES, type Overlay } from '../draw/overlay.js';
import type { OutputCell } from '../formats/cells/cell.js';
import { degrees } from '../neighbours/links.js';
import { bfsTree } from '../paths/bfs.js';
import { components } from '../components/components.js';
import { dbscan } from '../components/dbscan.js';
import type { LiveGraph } from './live-graph.js';

export type Columns = Record<string, (site: number) => OutputCell>;

const orEmpty =
  (values: Int32Array) =>
  (site: number): OutputCell =>
    values[site] < 0 ? null : values[site];

/** By the graph's numbers. */
function shownColumns({ graph, sites, placeOf }: LiveGraph, request: OverlayRequest, overlay: Overlay): Columns {
  const { show, from = -1, minSites = MIN_SITES } = request;
  const { route, marked, links, colouring } = overlay;
  if (route) {
    const stops = new Int32Array(graph.size).fill(-1);
    for (let stop = route.length - 1; stop >= 0; stop--) stops[placeOf[route[stop]]] = stop;
    return { stop: orEmpty(stops) };
  }
  if (links) {
    const counts = new Int32Array(graph.size);
    for (const ends of [links.sources, links.targets]) for (const site of ends) counts[site]++;
    return { spanner_links: orEmpty(counts) };
  }
  if (show === 'cut-sites' && marked) {
    const cuts = new Set(marked);
    return { cut_site: (site) => cuts.has(sites[site]) };
  }
  if (!colouring) return {};
  if (show === 'hops') return { hops: orEmpty(bfsTree(graph, placeOf[from]).hops) };
  if (show === 'degrees') return { degree: orEmpty(degrees(graph)) };
  if (show === 'dbscan') {
    const { labels, core } = dbscan(graph, { minSites });
    return { cluster: orEmpty(labels), role: (site) => (core[site] ? 'core' : labels[site] < 0 ? 'noise' : 'border') };
  }
  const labels = new Int32Array(graph.size).fill(-1);
  clusteringOf(graph).clusters.forEach(({ interior }, cluster) => interior.forEach((site) => (labels[site] = cluster)));
  return { cluster: orEmpty(labels), role: (site) => (labels[site] < 0 ? 'separator' : 'interior') };
}

/** By the page's numbers. A site that is not live has empty cells. */
export function resultColumns(live: LiveGraph, request: OverlayRequest, overlay: Overlay): Columns {
  const columns = { component: orEmpty(components(live.graph).labels), ...shownColumns(live, request, overlay) };
  return Object.fromEntries(
    Object.entries(columns).map(([name, cell]) => [
      name,
      (site: number): OutputCell => (live.placeOf[site] < 0 ? null : cell(live.placeOf[site])),
    ]),
  );
}
