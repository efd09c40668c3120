/**
 * The interface between the registry and the readers: the opened file that a reader gets, and the content that it
 * returns.
 */
import type { Source } from './bytes/source.js';
import type { OpenDatabase } from './geopackage/database.js';
import type { LinkList } from './links/link-file.js';
import type { FormatOptions } from './options.js';
import type { Table } from './table/table.js';

/** An opened file whose first bytes have been inspected, but not consumed. */
export interface File {
  bytes: Source;
  /** Its first bytes. */
  magic: Uint8Array;
  /**
   * The name's extension, in lower case and without any .gz. It matters only if the content does not identify the
   * format.
   */
  extension: string;
  options: FormatOptions;
  /** Column names that the user gave, which help to find a header. */
  chosen: readonly string[];
  /** SQLite, without which a GeoPackage is refused. */
  openDatabase?: OpenDatabase;
}

export interface TextFile extends File {
  /** Its first few thousand characters. */
  head: string;
  /** The name of the original encoding; '' for UTF-8. */
  encoding: string;
}

/**
 * What a reader returns: a table, whose rows may be sites or links, or the links of a graph format. Neither is fully
 * read yet.
 */
export type Content = Table | LinkList;

export interface Format<Kind extends File> {
  matches: (file: Kind) => boolean;
  open: (file: Kind) => Content | Promise<Content>;
}
