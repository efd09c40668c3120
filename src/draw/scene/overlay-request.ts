/**
 * The overlays that can be asked for. This file imports nothing, so the command line can list them in its help without
 * loading the drawing code.
 */

export const OVERLAYS = [
  'components',
  'triangle',
  'cycle',
  'hops',
  'path',
  'diameter',
  'spanner',
  'cut-sites',
  'clustering',
  'dbscan',
  'degrees',
] as const;

/** What to add up over each site's neighbours. */
export interface Around {
  statistic: 'sum' | 'mean' | 'count';
  column: string;
  /** The column's name again or, for a count, the type's. */
  name: string;
  /** Each site's value. For a count it is 1 or 0. */
  values: Float64Array;
}

export interface OverlayRequest {
  show: (typeof OVERLAYS)[number] | 'around';
  around?: Around;
  /** The source of hops or of a path; or a site that the cycle must pass through. */
  from?: number;
  to?: number;
  weighted?: boolean;
  stretch?: number;
  minSites?: number;
  /** The one group to look in, which must hold `from` and `to`. */
  group?: number;
}
