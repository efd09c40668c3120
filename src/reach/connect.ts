import { placeDisks, spaceOf } from '../geometry/place.js';
import { ROUNDING } from '../geometry/predicates.js';
import { leastReachIn, withinReachIn } from '../geometry/space.js';
import { diskGraph } from '../graphs/disk-graphs.js';
import { checkDisks } from '../graphs/geometric-graph.js';
import { Graph } from '../graphs/graph.js';
import type { SpaceOptions } from '../graphs/setting.js';
import type { Sites } from '../graphs/sites.js';
import { SiteTree } from '../spatial/site-tree.js';
import { minimumSpanningTree } from '../spatial/spanning-tree.js';

export interface ConnectingTree {
  /** The least range that connects all sites, or each group, rounded up so that it works when passed back. */
  range: number;
  /** Two sites that need that range; null if no two sites are to be connected. */
  bottleneck: [number, number] | null;
  /** A minimum spanning tree, of each group. Each link is listed once, from its lower end. */
  sources: Int32Array;
  targets: Int32Array;
}

/**
 * The least range that connects all sites, with the pair that needs it and a minimum spanning tree.
 * Only positions matter, so this takes sites without radii as well as a graph. The options are for such sites.
 *
 * @example
 * ```ts
 * connectingTree({ x: [0, 1, 10, 11], y: [0, 0, 0, 0] }).bottleneck; // [1, 2]
 * ```
 */
export function connectingTree(input: Graph | Sites, options: SpaceOptions = {}): ConnectingTree {
  const graph = input instanceof Graph ? input : diskGraph(input, { ...options, range: 0 });
  const { geometry } = checkDisks(
    graph,
    'a connecting range is a distance between points, within which they are linked; for polygons and lines, see connectingGap',
  );
  const tree = new SiteTree(placeDisks(geometry, { r: 1e307, gap: 0, directed: false }));
  const { sources, targets } = minimumSpanningTree(tree);
  const lengths = new Float64Array(sources.length);
  let longest = 0;
  for (let i = 0; i < sources.length; i++) {
    lengths[i] = tree.disks.length(sources[i], targets[i]);
    if (lengths[i] > lengths[longest]) longest = i;
    const s = tree.order[sources[i]];
    const t = tree.order[targets[i]];
    sources[i] = Math.min(s, t);
    targets[i] = Math.max(s, t);
  }
  if (sources.length === 0) return { range: 0, bottleneck: null, sources, targets };

  let range = lengths[longest];
  if (geometry.sphereRadius === null) {
    const space = spaceOf(geometry);
    // Lengths are rounded, so any link that is nearly the longest may be the one that needs most.
    const nearly =
      range -
      2 * ROUNDING * (range + geometry.magnitude) -
      (geometry.box ? (2 * tree.disks.frame.tiny) / tree.disks.frame.scale : 1e-320);
    range = 0;
    for (let i = 0; i < sources.length; i++) {
      const s = sources[i];
      const t = targets[i];
      if (lengths[i] < nearly || withinReachIn(space, s, t, range, 0, 0)) continue;
      range = leastReachIn(space, s, t);
      longest = i;
    }
  }
  return { range, bottleneck: [sources[longest], targets[longest]], sources, targets };
}

/**
 * The least range that connects all sites. It works when passed back as `range`.
 *
 * @example
 * ```ts
 * connectingRange({ x: [0, 1, 10, 11], y: [0, 0, 0, 0] }); // 9
 * ```
 */
export function connectingRange(input: Graph | Sites, options: SpaceOptions = {}): number {
  return connectingTree(input, options).range;
}
