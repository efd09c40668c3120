/** What a format must offer to be listed in the registry. */
import type { CollectOptions } from './table/wants.js';
import type { LinkList } from './links/link-list.js';
import type { Source } from './bytes/source.js';
import type { Table } from './table/table.js';

export const LINK_FORMATS = ['edges', 'dimacs', 'metis', 'graphml', 'mtx'] as const;

/** A format that lists links: an edge list, DIMACS, METIS, GraphML or Matrix Market. */
export type LinkFormat = 'edges' | 'dimacs' | 'metis' | 'graphml' | 'mtx';

/** The options that bear on how bytes become a table. */
export interface FormatOptions extends CollectOptions {
  /** The sheet of a workbook, by name or 1-based number. */
  sheet?: string | number;
  /** The layer of a GeoPackage, KML, GPX or TopoJSON file, or of a zip archive, by name or 1-based number. */
  layer?: string | number;
  /** The encoding of a text file that is not in Unicode or Windows-1252, such as "windows-1250" or "shift_jis". */
  encoding?: string;
  /** With false, a row that starts with #, % or // is data. */
  comments?: boolean;
  /** For a file of links whose name and content do not show its format. */
  format?: LinkFormat;
  /** For a file of links whose format does not say. */
  directed?: boolean;
}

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
