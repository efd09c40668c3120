import { UnsupportedError } from '../base/errors.js';
import type { Disks } from '../geometry/disks.js';
import { planCliqueGrid } from '../spatial/grid/grid-plan.js';
import { CliqueGrid } from '../spatial/grid/clique-grid.js';
import { SiteTree } from '../spatial/tree/site-tree.js';
import type { Adjacency } from './adjacency.js';
import { ListIndex } from './indexes/list-index.js';
import type { Geometry } from './geometry.js';
import { checkGraph, Graph } from './graph.js';
import { GridIndex } from './indexes/grid-index.js';
import { TreeIndex } from './indexes/tree-index.js';

/** A graph whose links follow from where its sites are. No list of them is kept, but for some shapes. */
export class GeometricGraph extends Graph {
  /** The number of sites. */
  readonly size: number;
  /** What decides its links. */
  readonly model: 'disk' | 'transmission' | 'shape';
  /** Whether a link has a direction. */
  readonly directed: boolean;
  /** The sites and the link rule, as given. Do not modify the columns. */
  readonly geometry: Geometry;
  /** @internal */
  readonly symmetric: boolean;
  /** @internal */
  readonly disks: Disks;
  private treeNetwork: TreeIndex | null = null;
  private fastest: GridIndex | TreeIndex | null = null;
  /** Null where no links are listed; undefined until that is known. */
  private listed: ListIndex | null | undefined;

  /**
   * @internal A subgraph keeps the `geometry` of the whole; `disks.originOf` leads back to it.
   * @param list - Lists the links, or returns null if the disks serve better.
   */
  constructor(
    geometry: Geometry,
    disks: Disks,
    private readonly list?: () => Adjacency | null,
  ) {
    super();
    this.size = disks.size;
    this.directed = geometry.directed;
    this.model = geometry.directed ? 'transmission' : geometry.shape === 'disk' ? 'disk' : 'shape';
    this.geometry = geometry;
    this.symmetric = !disks.frame.directed;
    this.disks = disks;
  }

  /** @internal */
  hasLink(s: number, t: number): boolean {
    return this.disks.linked(s, t);
  }

  /** @internal */
  measure(s: number, t: number): number {
    return this.disks.length(s, t);
  }

  /** @internal Whether `tree` has been built. */
  get hasTree(): boolean {
    return this.treeNetwork !== null;
  }

  /** @internal */
  tree(): TreeIndex {
    return (this.treeNetwork ??= new TreeIndex(new SiteTree(this.disks)));
  }

  /** @internal */
  index(): ListIndex | TreeIndex {
    return this.listing() ?? this.tree();
  }

  /** @internal */
  searchIndex(): ListIndex | GridIndex | TreeIndex {
    return this.listing() ?? this.buildSearchIndex();
  }

  /** @internal */
  inSearchOrder(): GeometricGraph {
    return this.listing() ? this : new GeometricGraph(this.geometry, this.buildSearchIndex().disks);
  }

  /** @internal */
  subgraph(sites: Int32Array): GeometricGraph {
    const lists = this.listing()?.lists('out');
    return new GeometricGraph(this.geometry, this.disks.select(sites), lists && (() => lists.induced(sites, true)));
  }

  private buildSearchIndex(): GridIndex | TreeIndex {
    if (this.fastest) return this.fastest;
    const chart = planCliqueGrid(this.disks);
    return (this.fastest = chart ? new GridIndex(new CliqueGrid(this.disks, chart)) : this.tree());
  }

  private listing(): ListIndex | null {
    if (this.listed !== undefined) return this.listed;
    const lists = this.list?.();
    return (this.listed = lists ? new ListIndex(lists, true) : null);
  }
}

/** The graph, if its sites are true disks. `refusal` says why nothing else will do. */
export function checkDisks(graph: Graph, refusal: string): GeometricGraph {
  checkGraph(graph);
  if (graph instanceof GeometricGraph && graph.disks.frame.round) return graph;
  throw new UnsupportedError(
    `${graph instanceof GeometricGraph ? 'these sites are shapes' : 'this graph has no coordinates'}: ${refusal}`,
  );
}
