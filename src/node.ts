/**
 * The parts of diskgraph that need Node: files and threads.
 *
 * @packageDocumentation
 */
export type { Dataset } from './io/dataset.js';
export { type FileOptions, readGraph } from './io/files.js';
export { Ids } from './io/ids.js';
export type { ColumnChoice, ReadOptions } from './io/options.js';
