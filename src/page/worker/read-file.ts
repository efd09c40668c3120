/** Reads a file that the user opened or dropped on the page. */
import { UnsupportedError } from '../../base/errors.js';
import { printable } from '../../base/words.js';
import type { ReadOptions } from '../../datasets/options.js';
import { readDataset } from '../../datasets/read/read.js';
import { withStartingRange } from '../../datasets/starting-range.js';
import { type PageData, pageDataOf } from '../../draw/page-data.js';
import { Source } from '../../formats/bytes/source.js';
import { textOf } from '../../formats/cells/cell.js';
import { openContent } from '../../formats/registry.js';
import { nameOf } from '../../formats/table/table.js';
import { hasPositions } from '../../graphs/geometric-graph.js';

/** The sites, or the reason why they could not be read. Either way, `labels` names each column that could be chosen. */
export type Reading = { labels: string[] } & ({ data: PageData } | { fault: string });

const NO_COORDINATES = 'the file has no coordinates, so there is nowhere to draw its sites';

async function* chunksOf(file: File, onProgress?: (share: number) => void): AsyncGenerator<Uint8Array, void> {
  for (let at = 0; at < file.size; at += 2 ** 22) {
    onProgress?.(at / file.size);
    yield new Uint8Array(await file.slice(at, at + 2 ** 22).arrayBuffer());
  }
}

/** Each column's name, and its first cell. */
async function labelsOf(file: File): Promise<string[]> {
  const source = new Source(chunksOf(file));
  try {
    const table = await openContent(source, file.name, {}, []);
    if ('readInto' in table) throw new UnsupportedError(NO_COORDINATES);
    return Array.from({ length: table.width }, (_, index) => {
      const first = index === table.geometry?.column ? '' : printable(textOf(table.sample[0]?.[index]), 16);
      return `${printable(nameOf(table, index)) || `column ${index + 1}`}${first && ` (${first})`}`;
    });
  } finally {
    await source.close();
  }
}

export async function readFile(file: File, chosen: ReadOptions, onProgress: (share: number) => void): Promise<Reading> {
  let labels: string[] = [];
  try {
    labels = await labelsOf(file);
    const options = { ...chosen, radiiOptional: true, keep: 'all' };
    const dataset = await readDataset(new Source(chunksOf(file, onProgress)), options, file.name);
    const { graph } = dataset;
    if (!hasPositions(graph)) throw new UnsupportedError(NO_COORDINATES);
    const { geometry } = graph.geometry.r === 0 ? withStartingRange(dataset, graph).graph : graph;
    return { labels, data: pageDataOf(file.name, geometry, dataset, { show: 'components' }) };
  } catch (error) {
    return { labels, fault: (error as Error).message };
  }
}
