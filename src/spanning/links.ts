/** What the engines of the spanning tree are given and what they return, and the way from there to a site tree's slots and back. */
import { IntList, invert } from '../base/arrays.js';
import { UnionFind } from '../base/union-find.js';
import type { Disks } from '../geometry/disks.js';
import { SiteTree } from '../spatial/tree/site-tree.js';

export interface Links {
  sources: Int32Array;
  targets: Int32Array;
}

/** Each link is listed from its lower end, and has its length in input units. */
export interface MeasuredLinks extends Links {
  lengths: Float64Array;
}

/** Asks for the links, least by the gap between their disks, that complete a forest to one tree for each group, or as far as `contacts` allows. */
export interface SpanningProblem {
  /** Their own gap must link them all. */
  disks: Disks;
  /** The forest so far, in pieces. */
  known: Links[];
}

/** A forest in slots, while it grows. It lists only the links that are added, and is complete when it has `wanted` of them, or no link leaves a tree. */
export interface Forest {
  sets: UnionFind;
  sources: IntList;
  targets: IntList;
  wanted: number;
}

/** Solves a problem with a method that completes a forest on a site tree. */
export function onSiteTree(
  { disks, known }: SpanningProblem,
  complete: (tree: SiteTree, forest: Forest) => void,
): MeasuredLinks {
  const tree = new SiteTree(disks);
  const sets = new UnionFind(disks.size);
  const groups = new Set(Array.from(tree.roots, (root) => tree.disks.groups?.[tree.start[root]])).size;
  let wanted = Math.max(0, disks.size - groups);
  const slotOf = known.length > 0 ? invert(tree.order) : tree.order;
  for (const { sources, targets } of known)
    for (let i = 0; i < sources.length; i++) wanted -= +sets.join(slotOf[sources[i]], slotOf[targets[i]]);
  const forest = { sets, sources: new IntList(wanted), targets: new IntList(wanted), wanted };
  complete(tree, forest);
  return inSites(tree, forest.sources.view(), forest.targets.view());
}

function inSites({ disks, order }: SiteTree, sources: Int32Array, targets: Int32Array): MeasuredLinks {
  const lengths = new Float64Array(sources.length);
  for (let i = 0; i < sources.length; i++) {
    lengths[i] = disks.length(sources[i], targets[i]);
    const s = order[sources[i]];
    const t = order[targets[i]];
    sources[i] = Math.min(s, t);
    targets[i] = Math.max(s, t);
  }
  return { sources, targets, lengths };
}

/** Keeps the links that pass a test, and has `rest` find as many others. It overwrites `links`. */
export function replacing(
  links: MeasuredLinks,
  passes: (link: number) => boolean,
  rest: (kept: Links) => MeasuredLinks,
): MeasuredLinks {
  const { sources, targets, lengths } = links;
  let kept = 0;
  for (let i = 0; i < sources.length; i++) {
    if (!passes(i)) continue;
    sources[kept] = sources[i];
    targets[kept] = targets[i];
    lengths[kept++] = lengths[i];
  }
  if (kept === sources.length) return links;
  const others = rest({ sources: sources.subarray(0, kept), targets: targets.subarray(0, kept) });
  sources.set(others.sources, kept);
  targets.set(others.targets, kept);
  lengths.set(others.lengths, kept);
  return links;
}
