/**
 * Runs the algorithm that --show names, and turns its result into an overlay: colours, a route, rings or links to show
 * on the map. An overlay is plain data, so the page's worker can send it.
 */
import { extent } from '../../base/arrays.js';
import { OptionError } from '../../base/errors.js';
import { formatCount, plural, printable } from '../../base/words.js';
import { cutSites } from '../../components/cut-sites.js';
import { dbscan } from '../../components/dbscan.js';
import { shortestCycle } from '../../cycles/girth.js';
import { shortestTriangle } from '../../cycles/triangles.js';
import type { Ids } from '../../datasets/ids.js';
import { diameter } from '../../eccentricity/diameter.js';
import type { GeometricGraph } from '../../graphs/geometric-graph.js';
import type { Graph } from '../../graphs/graph.js';
import type { Route } from '../../graphs/route.js';
import { type Importance, importance } from '../../importance/importance.js';
import { degrees } from '../../neighbours/links.js';
import { bfsTree } from '../../paths/bfs.js';
import { shortestPath } from '../../paths/shortest-path.js';
import type { ProgressOptions } from '../../rounds/work.js';
import { cliqueClustering } from '../../separators/clustering.js';
import { type LinkColumns, spanner } from '../../spanners/spanner.js';
import { graphOfGroup, spreadClasses } from '../groups.js';
import { roundLength } from '../lengths.js';
import { DARK } from '../pen.js';
import { aroundOverlay, requestAmong } from './around.js';
import {
  clusterColouring,
  type Colouring,
  denseColouring,
  type LegendEntry,
  rampColouring,
  shareColouring,
} from './colouring.js';
import type { Around, OverlayRequest, Ranking } from './overlay-request.js';
import { describeIndex, formatShare, leadersOf, reasonFor } from './ranking.js';

export interface Overlay {
  /** What it shows, in a sentence. */
  caption: string;
  legend?: LegendEntry;
  /** Colours to use in place of the components'. */
  colouring?: Colouring;
  /** Links to draw in place of the graph's. */
  links?: LinkColumns;
  /** The sites of a path or cycle, in order. A cycle repeats its first site at the end. */
  route?: number[];
  /** Sites to draw a ring around. */
  marked?: Int32Array;
  /** A label for each of those, in place of its id. */
  labels?: string[];
  /** Whether the colours are the subject, so that polygons are filled with them and links recede. */
  solid?: boolean;
  /** The losses, by the numbers that the sites have among those shown. */
  importance?: Importance;
  /** Sites whose groups must be shown. */
  subjects?: number[];
}

/** The default of --min-sites for the DBSCAN overlay. */
export const MIN_SITES = 5;

/** The clustering by clique separators, with clusters of a size that suits a picture. */
export function clusteringOf(graph: Graph): ReturnType<typeof cliqueClustering> {
  return cliqueClustering(graph, { clusterSize: Math.max(8, Math.ceil(graph.size / 12)) });
}

export function rank(
  graph: Graph,
  { index, weights, halfDistance }: Ranking,
  progress: ProgressOptions = {},
): Importance {
  return importance(graph, { index, weights, halfDistance, ...progress });
}

/** Colours each site by its loss, and labels those that matter most. `index` names the index in words. */
function rankingOverlay(found: Importance, index: string, idOf: (site: number) => string): Overlay {
  const leaders = leadersOf(found);
  const labels = leaders.map((site) => `${printable(idOf(site), 24)} (${formatShare(found.loss[site])})`);
  const reason = reasonFor(found, leaders[0]);
  return {
    caption: `Connectivity lost with each site, by ${index}. Most is lost with site ${labels[0]}, mainly for ${reason}.`,
    colouring: shareColouring(found.loss),
    marked: Int32Array.from(leaders),
    labels,
    legend: { colours: [DARK], label: 'the greatest losses, with their ids', key: 'ring' },
    solid: true,
    importance: found,
  };
}

export function overlayOf(
  whole: GeometricGraph,
  ids: Pick<Ids, 'at'>,
  unit: string,
  request: OverlayRequest,
  progress: ProgressOptions = {},
): Overlay {
  const { from, to, group } = request;
  if (group === undefined) {
    const overlay = resultOf(whole, ids, unit, request, progress);
    return { ...overlay, subjects: [from, to, overlay.route?.[0]].filter((site) => site !== undefined) };
  }
  const { graph, sites } = graphOfGroup(whole, group);
  const inGroup = (site?: number): number | undefined => (site === undefined ? site : sites.indexOf(site));
  const inWhole = (site: number): number => sites[site];
  const { colouring, links, route, marked, ...words } = resultOf(
    graph,
    { at: (site) => ids.at(sites[site]) },
    unit,
    { ...requestAmong(request, sites), from: inGroup(from), to: inGroup(to) },
    progress,
  );
  return {
    ...words,
    colouring: colouring && { ...colouring, classes: spreadClasses(colouring.classes, sites, whole.size) },
    links: links && { sources: links.sources.map(inWhole), targets: links.targets.map(inWhole) },
    route: route?.map(inWhole),
    marked: marked?.map(inWhole),
  };
}

function resultOf(
  graph: Graph,
  ids: Pick<Ids, 'at'>,
  unit: string,
  request: OverlayRequest,
  progress: ProgressOptions,
): Overlay {
  const { from, to, weighted, stretch = 1.5, minSites = MIN_SITES } = request;
  const name = (site: number): string => printable(ids.at(site), 30);
  const needed = (site: number | undefined, flag: string): number => {
    if (site === undefined) throw new OptionError(`to show ${request.show}, pass ${flag} with a site's id`);
    return site;
  };
  const routed = (what: string, route: Route | null, none: string): Overlay => {
    if (!route) return { caption: `${what}: ${none}.` };
    const closed = route.hops === route.sites.length;
    return {
      caption: `${what}: ${plural(route.hops, closed ? 'link' : 'hop')}, of length ${roundLength(route.length, unit)} in all.`,
      legend: { colours: [DARK], label: closed ? 'the cycle' : 'the path', key: 'line' },
      route: closed ? [...route.sites, route.sites[0]] : route.sites,
    };
  };

  switch (request.show) {
    case 'components':
      return { caption: '' };
    case 'triangle':
      return routed('Shortest triangle', shortestTriangle(graph), 'there is none');
    case 'cycle':
      return routed(
        `Shortest cycle${from === undefined ? '' : ` through ${name(from)}`}`,
        shortestCycle(graph, { weighted, through: from }),
        'there is none',
      );
    case 'hops': {
      const source = needed(from, '--from');
      const { hops } = bfsTree(graph, source);
      const reached = hops.reduce((count, level) => count + (level >= 0 ? 1 : 0), 0);
      const caption = `Hops from ${name(source)}: it reaches ${formatCount(reached)} of ${plural(graph.size, 'site')}, the farthest in ${plural(extent(hops)[1], 'hop')}.`;
      return {
        caption,
        colouring: rampColouring(hops, 'hop'),
        marked: Int32Array.of(source),
        legend: { colours: [DARK], label: 'the source', key: 'ring' },
      };
    }
    case 'path': {
      const ends = Int32Array.of(needed(from, '--from'), needed(to, '--to'));
      const path = shortestPath(graph, ends[0], ends[1], { weighted });
      return {
        ...routed(
          `${weighted ? 'Shortest path' : 'Fewest hops'} from ${name(ends[0])} to ${name(ends[1])}`,
          path,
          'there is no route',
        ),
        marked: path ? undefined : ends,
      };
    }
    case 'diameter': {
      const [first, last] = diameter(graph, progress).ends ?? [0, 0];
      return routed(`Diameter, from ${name(first)} to ${name(last)}`, shortestPath(graph, first, last), '');
    }
    case 'spanner': {
      const links = spanner(graph, { stretch });
      return {
        caption: `Spanner: ${plural(links.sources.length, 'link')} keep every route within ${stretch} times its length.`,
        links,
      };
    }
    case 'cut-sites': {
      const marked = cutSites(graph);
      const caption =
        marked.length === 0
          ? 'Cut sites: no single loss splits a component.'
          : `Cut sites: ${formatCount(marked.length)}; the loss of any one splits its component.`;
      return {
        caption,
        marked,
        legend: marked.length > 0 ? { colours: [DARK], label: 'cut site', key: 'ring' } : undefined,
      };
    }
    case 'dbscan': {
      const clusters = dbscan(graph, { minSites });
      const caption = `DBSCAN: ${plural(clusters.count, 'cluster')}, and ${plural(clusters.noise, 'site')} of noise. A core site has at least ${plural(minSites - 1, 'neighbour')}.`;
      return { caption, colouring: denseColouring(clusters) };
    }
    case 'degrees': {
      const counts = degrees(graph);
      const caption = `Degrees: a site ${graph.directed ? 'links' : 'is linked'} to ${extent(counts).map(formatCount).join(' to ')} others.`;
      return { caption, colouring: rampColouring(counts, 'link') };
    }
    case 'importance': {
      const { ranking = { index: 'iic' } } = request;
      const found = request.importance ?? rank(graph, ranking, progress);
      return rankingOverlay(found, describeIndex(graph, ranking, unit), (site) => ids.at(site));
    }
    case 'around':
      return aroundOverlay(graph, request.around as Around);
    case 'clustering': {
      const { clusters, cliques } = clusteringOf(graph);
      const colouring = clusterColouring(
        graph.size,
        clusters.map(({ interior }) => interior),
        cliques.length,
      );
      return { caption: 'Clustering: every route between two clusters passes through a separator clique.', colouring };
    }
  }
}
