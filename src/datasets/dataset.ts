/** The result of reading a file: a graph, with its sites' ids and a description of how the file was interpreted. */
import type { KeptColumn } from '../formats/table/kept-column.js';
import type { Places } from '../formats/write/features.js';
import type { Graph } from '../graphs/graph.js';
import type { Polygons } from '../shapes/polygons/polygons.js';
import type { Ids } from './ids.js';

/** @internal A number for each site. */
export interface NumberColumn {
  name: string;
  values: Float64Array;
}

/** @internal A type for each site, as its place in `names`, which are sorted. */
export interface TypeColumn {
  name: string;
  values: Int32Array;
  names: string[];
}

/** @internal What a file's times count: a time t stands for `origin + t / perUnit`. */
export interface TimeScale {
  /** In words. Times can be compared only with those of the same kind. */
  kind: string;
  origin: number;
  /** Null if the times are the file's own numbers, which are too long to make whole. */
  perUnit: number | null;
}

/** A graph read from a file, with the ids, units and descriptions needed to report on it. */
export interface Dataset {
  /** The sites, numbered from 0 in the file's order, and their links. */
  graph: Graph;
  /** What the file calls each site. */
  ids: Ids;
  /** With groups: the name of each, by its number in the geometry. */
  groupNames?: string[];
  /** @internal With `between`: the text of each of its values. */
  betweenNames?: string[];
  /** @internal With times: what they count. */
  timeScale?: TimeScale;
  /** The unit of lengths, or '' if the file gives none. */
  unit: string;
  /** The format, in words. */
  format: string;
  /** The coordinate system and how it was interpreted, in words, if one was named. */
  system?: string;
  /** @internal The sites in the file's own coordinates. */
  places?: Places;
  /** @internal Shapes that were converted to degrees, in the file's own coordinates. */
  outlines?: Polygons;
  /** @internal Present if --ground undid a projection. Web Mercator needs no PROJ string. */
  ground?: { projString?: string };
  /** Which columns were taken for what, in words; or '' where there was no choice. */
  columns: string;
  /** When two sites are linked, in words. */
  rule: string;
  /** @internal The end of `rule`, on times and individuals. */
  restriction?: string;
  /** The 1-based numbers of the bad rows that were left out. */
  skippedRows: Int32Array;
  /** @internal If rows of sites were left out: the 1-based number of each site's row. */
  rowNumbers?: Int32Array;
  /** @internal How many rows of sites there were, with those left out. */
  rows?: number;
  /** The columns that `keep` names. */
  kept?: KeptColumn[];
  /** @internal One for each of `numberColumns`, in that order. */
  numbers?: NumberColumn[];
  /** @internal One for each of `typeColumns`, in that order. */
  types?: TypeColumn[];
  /** The warnings that were passed to `onWarning`. */
  warnings?: string[];
  /** @internal Where only positions were read: the column of sizes that was left, as a message names it. */
  unusedSize?: string;
  /** @internal The columns that have this text among the first rows. */
  columnsShowing?: (text: string) => string[];
}
