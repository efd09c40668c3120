/** The tables of results that every writer takes, and helpers that turn their rows into chunks of text. */
import type { OutputCell } from '../cells/cell.js';
import type { KeptColumn } from '../table/kept-column.js';
import type { EndText } from './site-texts.js';
import { TextBuffer } from './text-buffer.js';

/** A row for each site, after its id. */
export interface SiteOutput {
  kind: 'sites';
  columns: Record<string, (site: number) => OutputCell>;
  /** Only these sites; by default, all. */
  only?: ArrayLike<number>;
  /** Links that go with the sites, in a format that has room for both. */
  links?: LinkOutput;
}

/** A row for each link or pair, after its two ids. */
export interface LinkOutput {
  kind: 'links';
  /** What the batches' `lengths` are called. One that is not finite is an empty cell. */
  valueName: string;
  /** If present, it fills one more column, `distance`, with the distance from edge to edge. */
  distance?: (source: number, target: number) => number;
  /** Further columns, which only CSV and JSON have room for. */
  more?: [name: string, cell: (source: number, target: number) => OutputCell][];
  directed: boolean;
  batches: Iterable<Batch>;
}

export interface Batch {
  sources: Int32Array;
  targets: Int32Array;
  lengths: Float64Array;
}

export type Output = (SiteOutput | LinkOutput) & {
  /** The input's columns that go with each site, after the results. */
  kept?: { name: string; column: KeptColumn }[];
};

/** A table's columns for each site, but the id. */
export function siteColumns(output: Output): [name: string, cell: (site: number) => OutputCell][] {
  const results = output.kind === 'sites' ? Object.entries(output.columns) : [];
  return results.concat((output.kept ?? []).map(({ name, column }) => [name, (site) => column.at(site)]));
}

export function* sitesOf({ only }: Pick<SiteOutput, 'only'>, size: number): Generator<number, void> {
  for (let i = 0; i < (only ? only.length : size); i++) yield only ? only[i] : i;
}

/** A piece of a text file. */
export type Chunk = string | Uint8Array<ArrayBuffer>;

/** A good size for a piece to write. */
const CHUNK_BYTES = 2 ** 18;

/** The texts of so many links' targets are prefetched at once. */
const PREFETCHED = 128;

/** Has `row` append each link, and yields the text in pieces. `ends` are the texts that it writes for a target. */
export function* linkRows(
  { batches }: LinkOutput,
  ends: EndText[],
  row: (out: TextBuffer, source: number, target: number, value: number) => void,
): Generator<Chunk, void> {
  const out = new TextBuffer();
  // The loop is outside the generator, where V8 compiles it better.
  const fill = ({ sources, targets, lengths }: Batch, from: number): number => {
    const to = Math.min(sources.length, from + PREFETCHED);
    for (const end of ends) end.prefetch?.(targets, from, to);
    let i = from;
    for (; i < to && out.length < CHUNK_BYTES; i++) row(out, sources[i], targets[i], lengths[i]);
    return i;
  };
  for (const batch of batches) {
    for (let done = 0; done < batch.sources.length;) {
      done = fill(batch, done);
      if (out.length >= CHUNK_BYTES) yield out.take();
    }
  }
  yield out.take();
}

/** Has `row` append each item, and yields the text in pieces. */
export function* rowsOf<T>(items: Iterable<T>, row: (out: TextBuffer, item: T) => void): Generator<Chunk, void> {
  const out = new TextBuffer();
  for (const item of items) {
    row(out, item);
    if (out.length >= CHUNK_BYTES) yield out.take();
  }
  yield out.take();
}
