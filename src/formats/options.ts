/** The options that control how a file's bytes become a table or a list of links. */
import type { DecimalMark } from './cells/numbers.js';

/** The options that control how a table's cells are read. */
export interface CollectOptions {
  /** Leaves out bad rows, with a warning, where the first would be an `InputError`. */
  skipBadRows?: boolean;
  /** The decimal mark, where numbers like 1,234 leave it open. */
  decimal?: DecimalMark;
  /** Called with each warning, such as that a column was left unused. Nothing is printed. */
  onWarning?: (message: string) => void;
}

export const LINK_FORMATS = ['edges', 'dimacs', 'metis', 'graphml', 'mtx'] as const;

/** A format that lists links: an edge list, DIMACS, METIS, GraphML or Matrix Market. */
export type LinkFormat = 'edges' | 'dimacs' | 'metis' | 'graphml' | 'mtx';

/** The options that control how bytes become a table. */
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
