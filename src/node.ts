/**
 * The parts of diskgraph that need Node: files and threads.
 *
 * @packageDocumentation
 */
export type { Dataset } from './datasets/dataset.js';
export { type FileOptions, readGraph } from './datasets/files/read-file.js';
export type { Ids } from './datasets/ids.js';
export type { ColumnChoice, ReadOptions } from './datasets/options.js';
export type { KeptColumn } from './formats/table/kept-column.js';
export type { TimeUnit } from './formats/cells/durations.js';
export type { DateOrder } from './formats/cells/times.js';
export type { DecimalMark } from './formats/cells/numbers.js';
export type { CollectOptions, FormatOptions, LinkFormat } from './formats/options.js';
export type { OutputCell } from './formats/cells/cell.js';
export {
  diameterAsync,
  distanceOracleAsync,
  eccentricitiesAsync,
  importanceAsync,
  type ThreadOptions,
} from './parallel/threads.js';

// The main entry point's types that the signatures above mention.
export type {
  ClusteringOptions,
  Diameter,
  DistanceOptions,
  DistanceOracle,
  Graph,
  Importance,
  ImportanceOptions,
  Model,
  OracleOptions,
  Progress,
  ProgressOptions,
} from './index.js';
