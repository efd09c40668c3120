import { readDataset } from '../../dist/datasets/read/read.js';
import { Source } from '../../dist/formats/bytes/source.js';

/** Reads text or bytes as a file of this name would be. */
export function read(content, options = {}, name = '') {
  return readDataset(new Source([typeof content === 'string' ? Buffer.from(content) : content]), options, name);
}

/** A table with a row for each of so many numbers. */
export function rows(header, count, row) {
  return [header, ...Array.from({ length: count }, (_, i) => row(i))].filter(Boolean).join('\n');
}
