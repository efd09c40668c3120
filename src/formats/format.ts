/** What a format must offer to be listed in the registry. */
import type { Source } from './bytes/source.js';
import type { LinkList } from './links/link-file.js';
import type { FormatOptions } from './options.js';
import type { Table } from './table/table.js';

/** A file that has been looked into, and not yet read. */
export interface File {
  bytes: Source;
  /** Its first bytes. */
  magic: Uint8Array;
  /** In lower case, and without any .gz. It matters only where the content leaves the format open. */
  extension: string;
  options: FormatOptions;
  /** Column names that the user gave, which help to find a header. */
  chosen: readonly string[];
}

export interface TextFile extends File {
  /** Its first few thousand characters. */
  head: string;
  /** '' for UTF-8. */
  encoding: string;
}

/** A table, which may or may not be known to list links; or links that are yet to be read. */
export type Content = Table | LinkList;

export interface Format<Kind extends File> {
  matches: (file: Kind) => boolean;
  open: (file: Kind) => Content | Promise<Content>;
}
