/** Graphs whose links follow from geometry. What differs between disks, squares and polygons is brought in by a `SiteKind`. */
import { UnsupportedError } from '../base/errors.js';
import type { Monitor } from '../base/monitor.js';
import { type ContactRule, Contacts } from '../geometry/contacts.js';
import type { Disks, Placement } from '../geometry/disks.js';
import { restricted } from '../geometry/place.js';
import type { ShapePairs } from '../shapes/shape-pairs.js';
import { CliqueGrid } from '../spatial/grid/clique-grid.js';
import { type GridPlan, planCliqueCells } from '../spatial/grid/grid-plan.js';
import { SiteTree } from '../spatial/tree/site-tree.js';
import type { Geometry } from './geometry.js';
import { checkGraph, Graph } from './graph.js';
import type { GraphIndex } from './indexes/questions.js';
import { TreeIndex } from './indexes/tree-index.js';

/** What one kind of site brings to its graph. */
export interface SiteKind {
  /** Gives placed positions their radii and their exact test. */
  link(geometry: Geometry, placement: Placement): Disks;
  /** For GeoJSON shapes: the questions about two of them. */
  readonly shapes?: ShapePairs;
  /** For sites that their disks may bound too loosely: all their links, or null where the disks serve well enough. */
  listLinks?(geometry: Geometry, disks: Disks): ListedLinks | null;
}

/** An index over links that have been listed. */
export interface ListedLinks extends GraphIndex {
  /** The links among some of the sites, numbered in the order given. */
  induced(sites: Int32Array): ListedLinks;
}

/** A graph whose links follow from where its sites are. No list of them is kept, but for some shapes. */
export class GeometricGraph extends Graph {
  /** The number of sites. */
  readonly size: number;
  /** What decides its links. */
  readonly model: 'disk' | 'transmission' | 'shape';
  /** Whether a link has a direction. */
  readonly directed: boolean;
  /** The sites and the link rule, as given. Do not modify the columns. */
  declare readonly geometry: Geometry;
  /** @internal */
  declare readonly disks: Disks;
  /** @internal */
  readonly kind: SiteKind;
  /** @internal */
  readonly symmetric: boolean;
  /** @internal */
  readonly monitor: Monitor;
  // Each of these is undefined until it is first asked for, and null if the graph can have none.
  private treeIndex: TreeIndex | undefined;
  private cliqueGrid: CliqueGrid | null | undefined;
  private plan: GridPlan | null | undefined;
  private listed: ListedLinks | null | undefined;

  /** @internal */
  static of(geometry: Geometry, kind: SiteKind, placement: Placement): GeometricGraph {
    const contacts = (geometry.times ?? geometry.between) && new Contacts(geometry, placement.groups);
    const disks = restricted(kind.link(geometry, placement), contacts);
    return new GeometricGraph(geometry, kind, disks, () => kind.listLinks?.(geometry, disks) ?? null);
  }

  /** @internal A subgraph keeps the `geometry` of the whole; `disks.originOf` leads back to it. */
  constructor(
    geometry: Geometry,
    kind: SiteKind,
    disks: Disks,
    private readonly list?: () => ListedLinks | null,
  ) {
    super();
    this.size = disks.size;
    this.directed = geometry.directed;
    this.model = geometry.directed ? 'transmission' : geometry.shape === 'disk' ? 'disk' : 'shape';
    this.geometry = geometry;
    this.kind = kind;
    this.symmetric = !disks.rule.directed;
    this.disks = disks;
    this.monitor = disks.monitor;
  }

  /** @internal */
  hasLink(s: number, t: number): boolean {
    return this.disks.linked(s, t);
  }

  /** @internal */
  measure(s: number, t: number): number {
    return this.disks.length(s, t);
  }

  /** @internal */
  treeOfDisks(): TreeIndex {
    return (this.treeIndex ??= new TreeIndex(new SiteTree(this.disks)));
  }

  /** @internal */
  index(): GraphIndex {
    return this.listedLinks() ?? this.treeOfDisks();
  }

  /** @internal The plan of `grid()`, which costs almost nothing. */
  gridPlan(): GridPlan | null {
    if (this.plan === undefined) this.plan = this.listedLinks() ? null : planCliqueCells(this.disks);
    return this.plan;
  }

  /** @internal */
  grid(): CliqueGrid | null {
    const plan = this.gridPlan();
    return (this.cliqueGrid ??= plan && new CliqueGrid(this.disks, plan));
  }

  /** @internal */
  subgraph(sites: Int32Array): GeometricGraph {
    const listed = this.listedLinks();
    return new GeometricGraph(this.geometry, this.kind, this.disks.select(sites), () => listed?.induced(sites) ?? null);
  }

  /** @internal The graph of some disks that were made from this one's, such as a selection. */
  over(disks: Disks): GeometricGraph {
    return new GeometricGraph(this.geometry, this.kind, disks);
  }

  /** @internal The same positions under another rule. This must not be a subgraph. */
  relinked(
    changes: Partial<Pick<Geometry, 'r' | 'gap' | 'directed' | 'shape'>> & ContactRule,
    kind = this.kind,
  ): GeometricGraph {
    return GeometricGraph.of({ ...this.geometry, ...changes }, kind, this.disks);
  }

  private listedLinks(): ListedLinks | null {
    if (this.listed === undefined) this.listed = this.list?.() ?? null;
    return this.listed;
  }
}

/** Whether a graph's sites have positions. */
export function hasPositions(graph: Graph): graph is GeometricGraph {
  return graph.disks !== undefined;
}

/** The graph, if its sites are disks, whatever times and `between` allow. `refusal` says why nothing else will do. */
export function checkDisks(graph: Graph, refusal: string): GeometricGraph {
  checkGraph(graph);
  if (hasPositions(graph) && graph.geometry.shape === 'disk') return graph;
  throw new UnsupportedError(`${graph.disks ? 'these sites are shapes' : 'this graph has no coordinates'}: ${refusal}`);
}
