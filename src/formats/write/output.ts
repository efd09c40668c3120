/** The tables of results that every writer takes, and helpers that turn their rows into chunks of text. */
import type { OutputCell } from '../cells/cell.js';
import type { KeptColumn } from '../table/kept-column.js';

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
  directed: boolean;
  batches: Iterable<{ sources: Int32Array; targets: Int32Array; lengths: Float64Array }>;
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

/** Calls `row` for each link, and yields what it returns in pieces of a good size to write. */
export function* linkRows(
  { batches }: LinkOutput,
  row: (source: number, target: number, value: number | null) => string,
): Generator<string, void> {
  for (const { sources, targets, lengths } of batches) {
    let text = '';
    for (let i = 0; i < sources.length; i++) {
      text += row(sources[i], targets[i], Number.isFinite(lengths[i]) ? lengths[i] : null);
      if (text.length < 2 ** 18) continue;
      yield text;
      text = '';
    }
    yield text;
  }
}

/** Calls `row` for each item, and yields what it returns in pieces of a good size to write. */
export function* rowsOf<T>(items: Iterable<T>, row: (item: T) => string): Generator<string, void> {
  let text = '';
  for (const item of items) {
    if ((text += row(item)).length < 2 ** 18) continue;
    yield text;
    text = '';
  }
  yield text;
}

/** Memoizes `write` in a direct-mapped cache, since a table of links names each site many times. */
export function memoized(write: (site: number) => string): (site: number) => string {
  const size = 2 ** 20;
  const sites = new Int32Array(size);
  const texts = new Array<string>(size);
  return (site) => {
    const at = site % size;
    if (sites[at] !== site + 1) [sites[at], texts[at]] = [site + 1, write(site)];
    return texts[at];
  };
}

/** Each site's id. */
export interface Names {
  readonly size: number;
  at(site: number): string;
}
