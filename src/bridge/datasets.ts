/** The graphs that were read from a file or a data frame, and what else that gave: ids, units and descriptions. */
import type { Dataset } from '../datasets/dataset.js';
import type { Graph } from '../graphs/graph.js';

export const DATASETS = new WeakMap<Graph, Dataset>();
