/**
 * The certificates with which a robust algorithm shows that its input is not of the assumed class, and a check of them.
 */
import { checkOptions } from '../base/options.js';
import { findTriangle } from '../cycles/triangles.js';
import { type AdjacencyLists, explicitGraph, isLists } from '../graphs/explicit-graph.js';
import { checkGraph, type Graph } from '../graphs/graph.js';
import { components } from '../components/components.js';
import { isPlanar } from './planarity.js';

/**
 * Proof that a graph is not of the class assumed.
 *
 * - `star`: a centre, then six neighbours with no link among them. No unit-disk graph has one.
 * - `non-planar`: the vertices of a triangle-free component that is not planar. No unit-disk graph has one.
 * - `two-way-star`: a centre, then seven two-way neighbours with no link among them. No transmission graph has one.
 * - `one-way-cycle`: a directed cycle, in order, with no link reversed. No transmission graph has one.
 */
export interface Certificate {
  /** Which of the four obstacles it is. */
  kind: 'star' | 'two-way-star' | 'one-way-cycle' | 'non-planar';
  /** The vertices that form it, as its kind says. */
  sites: number[];
}

/**
 * Whether a certificate holds for a graph.
 *
 * @param input - A graph, or adjacency lists.
 * @param certificate - What a robust algorithm gave.
 * @returns True if it holds. One that names a site that does not exist gives false.
 * @throws `InputError` if a list names a site that does not exist.
 * @throws `OptionError` if `input` is neither a graph nor lists.
 * @cost No bound is stated.
 * @example
 * ```ts
 * checkCertificate([[1], [2], [0]], { kind: 'one-way-cycle', sites: [0, 1, 2] }); // true
 * ```
 */
export function checkCertificate(input: Graph | AdjacencyLists, { kind, sites }: Certificate): boolean {
  checkOptions('checkCertificate', arguments[2], []);
  const directed = kind === 'two-way-star' || kind === 'one-way-cycle';
  const graph = isLists(input) ? explicitGraph(input, { directed }) : checkGraph(input);
  const valid = Array.isArray(sites) && sites.every((site) => Number.isInteger(site) && site >= 0 && site < graph.size);
  if (
    !valid ||
    sites.length < 3 ||
    graph.directed !== directed ||
    Int32Array.from(sites)
      .sort()
      .some((site, i, all) => site === all[i + 1])
  )
    return false;

  switch (kind) {
    case 'star':
    case 'two-way-star': {
      const [centre, ...leaves] = sites;
      const isLeaf = (leaf: number): boolean =>
        graph.linked(centre, leaf) && graph.linked(leaf, centre) && !leaves.some((other) => graph.linked(leaf, other));
      return leaves.length === (directed ? 7 : 6) && leaves.every(isLeaf);
    }
    case 'one-way-cycle':
      return sites.every(
        (site, i) => graph.linked(sites.at(i - 1) as number, site) && !graph.linked(site, sites.at(i - 1) as number),
      );
    case 'non-planar': {
      const { labels, sizes } = components(graph);
      if (sizes[labels[sites[0]]] !== sites.length || sites.some((site) => labels[site] !== labels[sites[0]]))
        return false;
      const component = graph.subgraph(Int32Array.from(sites));
      return findTriangle(component) === null && !isPlanar(component);
    }
    default:
      return false;
  }
}
