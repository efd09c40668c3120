import type { Graph } from '../graphs/graph.js';
import type { Ids } from './ids.js';
import type { Output } from './output.js';
import { writeCsv } from './write-csv.js';

/** The sites that a table is about. There is no graph where they come from a saved oracle. */
export interface Subject {
  ids: Ids;
  graph?: Graph;
}

export type Writer = (output: Output) => Iterable<string>;

/** A file name's extension, in lower case and without any .gz. */
export function extensionOf(name: string): string {
  return /\.([a-z\d]+)$/.exec(name.toLowerCase().replace(/\.gz$/, ''))?.[1] ?? '';
}

/** The writer that a file name asks for. It refuses at once what could not be written later. */
export function writerFor(name: string, { ids }: Subject): Writer {
  return (output) => writeCsv(output, ids, extensionOf(name) === 'tsv' ? '\t' : ',');
}
