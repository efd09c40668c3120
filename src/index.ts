/**
 * Exact, near-linear algorithms for disk graphs and transmission graphs.
 *
 * @packageDocumentation
 */
export {
  DiskGraphError,
  InputError,
  type InputPlace,
  LimitError,
  OptionError,
  UnsupportedError,
} from './base/errors.js';
export { limits } from './base/limits.js';

export { diskGraph, type DiskOptions, transmissionGraph } from './graphs/disk-graphs.js';
export {
  type AdjacencyLists,
  explicitGraph,
  type ExplicitGraph,
  type ExplicitOptions,
  type GraphologyLike,
  type LinkArrays,
} from './graphs/explicit-graph.js';
export { connectingGap, connectingGapTree, edgeDistance, type GapTree } from './ranges/gaps.js';
export { reachingRange, type ReachingOptions, reachingTree } from './ranges/reaching.js';
export { pairCounts, type PairCountOptions, type PairCountRow } from './ranges/pair-counts.js';
export { sweep, type SweepCounts, type SweepOptions, type SweepRow, type Varied } from './ranges/sweep.js';
export { dbscan, type DbscanOptions, type DenseClusters } from './components/dbscan.js';
export type { GeometricGraph } from './graphs/geometric-graph.js';
export type { Geometry } from './graphs/geometry.js';
export type { Graph, Model } from './graphs/graph.js';
export { type GraphologyJson, toGraphology } from './neighbours/graphology.js';
export {
  adjacency,
  type AdjacencyOptions,
  type AdjacencyRows,
  countLinks,
  degrees,
  type DirectionOptions,
  type Link,
  type LinkBatch,
  linkBatches,
  links,
  neighbours,
} from './neighbours/links.js';
export { neighbourCounts, neighbourSums } from './neighbours/sums.js';
export { join, joinBatches, type JoinOptions, type JoinSites } from './join/join.js';
export type { Join } from './join/sides.js';
export type { Route } from './graphs/route.js';
export {
  type BallOptions,
  type CustomShapeOptions,
  type PolygonInput,
  type PolygonOptions,
  type SandwichedSites,
  shapeGraph,
} from './graphs/shape-graph.js';
export type { GroupOptions, SpaceOptions } from './graphs/input/setting.js';
export type { Site, SiteColumns, Sites } from './graphs/input/sites.js';

export { type CycleOptions, girth, type GirthOptions, shortestCycle } from './cycles/girth.js';
export { type CoverQuery, findCoveringSite, type LargeSiteLinks, linksToLargeSites } from './cycles/range-searches.js';
export { findTriangle, shortestTriangle, type TriangleOptions } from './cycles/triangles.js';

export { type BfsOptions, bfsTree, type BfsTree } from './paths/bfs.js';
export { type ComponentOptions, type Components, components } from './components/components.js';
export { connectingRange, connectingTree, type ConnectingTree } from './ranges/connect.js';
export { cutSites } from './components/cut-sites.js';
export { distanceTree, type DistanceTree, type DistanceTreeOptions } from './paths/distance-tree.js';
export { type PathOptions, shortestPath } from './paths/shortest-path.js';
export { measureStretch } from './spanners/stretch.js';

export { type LinkColumns, spanner, type Spanner, type SpannerOptions } from './spanners/spanner.js';

export { cliqueClustering, type Cluster, type Clustering, type ClusteringOptions } from './separators/clustering.js';
export { diameter, type Diameter, type DistanceOptions, eccentricities } from './eccentricity/diameter.js';
export { distanceOracle, type DistanceOracle, loadOracle, type OracleOptions } from './oracles/oracle.js';
export { distancePatterns, type DistancePatterns } from './separators/patterns.js';
export { cliqueSeparator, type CliqueSeparator } from './separators/separator.js';
export { importance, type Importance, type ImportanceOptions } from './importance/importance.js';
export type { Progress, ProgressOptions } from './rounds/work.js';

export { type Certificate, checkCertificate } from './robust/certificates.js';
export { isPlanar } from './robust/planarity.js';
export { robustGirth, type RobustOptions, type RobustResult, robustTriangle } from './robust/robust.js';
