/**
 * The parts of diskgraph that need Node: files and threads.
 *
 * @packageDocumentation
 */
export type { Dataset } from './io/dataset.js';
export { type FileOptions, readGraph } from './io/files.js';
export type { Ids } from './io/ids.js';
export type { ColumnChoice, LinkFormat, ReadOptions } from './io/options.js';
export { diameterAsync, distanceOracleAsync, eccentricitiesAsync, type ThreadOptions } from './parallel/threads.js';
