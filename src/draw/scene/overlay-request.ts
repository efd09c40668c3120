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

export interface OverlayRequest {
  show: (typeof OVERLAYS)[number];
  /** The source of hops or of a path; or a site that the cycle must pass through. */
  from?: number;
  to?: number;
  weighted?: boolean;
  stretch?: number;
  minSites?: number;
  /** The one group to look in, which must hold `from` and `to`. */
  group?: number;
}
