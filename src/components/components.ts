import type { Labelling } from '../base/arrays.js';
import { GeometricGraph } from '../graphs/geometric-graph.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import { bySite, type SearchIndex } from '../graphs/indexes/questions.js';
import { linksAreShort, openBox } from './open-box.js';
import { inBatches, reportItem } from '../base/progress.js';
import { inOrderOfSites, sizesOf } from './labels.js';
import { labelByPairs, labelBySieve, type Shortcut } from './engines.js';
import { strongRoots, weakRoots } from './directed.js';
import { joinAcrossSides } from './wraps.js';

/** The result of `components`. */
export interface Components {
  /** The number of components. */
  count: number;
  /** Each site's component. Components are numbered from 0, in the order of their first sites. */
  labels: Int32Array;
  /** Each component's number of sites. */
  sizes: Int32Array;
  /**
   * Only in a periodic box: for each axis, whether some cycle winds around the box along it. It is null where links are
   * one-way, or where one can be half a side long.
   */
  wraps?: boolean[] | null;
}

/** The options of `components`. */
export interface ComponentOptions {
  /** In a directed graph, ignore the direction of links. */
  weak?: boolean;
}

/**
 * The connected components; in a directed graph, the strong ones unless `weak` is set.
 *
 * @example
 * ```ts
 * components(diskGraph({ x: [0, 1, 10, 11], y: [0, 0, 0, 0] }, { range: 1 })).count; // 2
 * ```
 */
export function components(graph: Graph, { weak = false }: ComponentOptions = {}): Components {
  checkGraph(graph);
  if (!(graph instanceof GeometricGraph && graph.geometry.box)) return componentsOf(graph, weak);
  const axes = graph.geometry.box.length;
  if (!graph.symmetric || !linksAreShort(graph.geometry)) return { ...componentsOf(graph, weak), wraps: null };
  if (!graph.disks.periods) return { ...componentsOf(graph), wraps: new Array<boolean>(axes).fill(false) };

  const box = openBox(graph);
  const inside = componentsOf(box.inside);
  const { first, wraps } = joinAcrossSides(box, inside, componentsOf(box.seam));
  return { ...merged(inside, first), wraps: wraps.slice(0, axes) };
}

/** Merges each component into the first one given for it, in place. */
function merged({ count, labels, sizes }: Components, first: Int32Array): Components {
  const labelOf = new Int32Array(count);
  let kept = 0;
  for (let part = 0; part < count; part++) {
    const size = sizes[part];
    sizes[part] = 0;
    labelOf[part] = first[part] === part ? kept++ : labelOf[first[part]];
    sizes[labelOf[part]] += size;
  }
  if (kept === 1) labels.fill(0);
  else if (kept < count)
    inBatches('Numbering components', labels.length, (from, to) => lookUp(labels, labelOf, from, to));
  return { count: kept, labels, sizes: sizes.slice(0, kept) };
}

function lookUp(labels: Int32Array, labelOf: Int32Array, from: number, to: number): void {
  for (let site = from; site < to; site++) labels[site] = labelOf[labels[site]];
}

/** `components`, without asking whether they wrap. */
export function componentsOf(graph: Graph, weak = false): Components {
  const { count, labels } = graph.symmetric
    ? labelSymmetric(graph, [labelBySieve, labelByPairs])
    : labelDirected(graph, weak);
  return { count, labels, sizes: sizesOf(labels, count) };
}

/** Below this, setting a shortcut up costs more than it saves. */
const LEAST_FOR_SHORTCUTS = 512;

function labelSymmetric(graph: Graph, [shortcut, ...others]: Shortcut[]): Labelling {
  if (shortcut && graph.size >= LEAST_FOR_SHORTCUTS && graph instanceof GeometricGraph && graph.disks.frame.round)
    return (
      shortcut(graph.disks, (sites) => labelSymmetric(graph.subgraph(sites), others)) ?? labelSymmetric(graph, others)
    );
  const fastest = graph.searchIndex();
  return labelled(fastest, fastest.componentRoots?.() ?? searchedRoots(fastest));
}

function labelDirected(graph: Graph, weak: boolean): Labelling {
  const network = graph.index();
  return labelled(network, weak ? weakRoots(network) : strongRoots(network));
}

/** For each slot, the slot that a search first reached it from. Large disks have the last slots, and go first. */
function searchedRoots(index: SearchIndex): Int32Array {
  const sweep = index.expander('out');
  const roots = new Int32Array(index.size).fill(-1);
  const queue = new Int32Array(index.size);
  for (let root = index.size - 1, length = 0; root >= 0; root--) {
    if (roots[root] >= 0) continue;
    sweep.remove(root);
    queue[length++] = root;
    for (let from = length - 1; from < length;) {
      const to = length;
      // The parents are not wanted, and their places are about to be filled.
      length = sweep.expand(queue, from, to, roots);
      for (; from < to; from++) {
        roots[queue[from]] = root;
        reportItem('Linking sites', from, index.size);
      }
    }
  }
  return roots;
}

function labelled(numbering: SearchIndex, roots: Int32Array): Labelling {
  return inOrderOfSites(bySite(numbering, roots), roots.length);
}
