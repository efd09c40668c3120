import { UnsupportedError } from '../errors.js';
import type { Disks } from '../geometry/disks.js';
import { chartFor } from '../spatial/chart.js';
import { CliqueGrid } from '../spatial/clique-grid.js';
import { SiteTree } from '../spatial/site-tree.js';
import type { Adjacency } from './adjacency.js';
import { ExplicitNetwork } from './explicit-network.js';
import type { Geometry } from './geometry.js';
import { checkGraph, Graph } from './graph.js';
import { GridNetwork } from './grid-network.js';
import { TreeNetwork } from './tree-network.js';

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
  private treeNetwork: TreeNetwork | null = null;
  private fastest: GridNetwork | TreeNetwork | null = null;
  /** Null where no links are listed; undefined until that is known. */
  private listed: ExplicitNetwork | null | undefined;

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
  tree(): TreeNetwork {
    return (this.treeNetwork ??= new TreeNetwork(new SiteTree(this.disks)));
  }

  /** @internal */
  network(): ExplicitNetwork | TreeNetwork {
    return this.listing() ?? this.tree();
  }

  /** @internal */
  searchable(): ExplicitNetwork | GridNetwork | TreeNetwork {
    return this.listing() ?? this.index();
  }

  /** @internal */
  inSearchOrder(): GeometricGraph {
    return this.listing() ? this : new GeometricGraph(this.geometry, this.index().disks);
  }

  /** @internal */
  subgraph(sites: Int32Array): GeometricGraph {
    const lists = this.listing()?.lists('out');
    return new GeometricGraph(this.geometry, this.disks.select(sites), lists && (() => lists.induced(sites, true)));
  }

  private index(): GridNetwork | TreeNetwork {
    if (this.fastest) return this.fastest;
    const chart = chartFor(this.disks);
    return (this.fastest = chart ? new GridNetwork(new CliqueGrid(this.disks, chart)) : this.tree());
  }

  private listing(): ExplicitNetwork | null {
    if (this.listed !== undefined) return this.listed;
    const lists = this.list?.();
    return (this.listed = lists ? new ExplicitNetwork(lists, true) : null);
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
