/** What the page and its worker say to each other. Every question gets one reply, after any reports of progress. */
import type { Census } from '../draw/census.js';
import type { LinkSample } from '../draw/link-sample.js';
import type { OverlayRequest } from '../draw/overlay-request.js';
import type { Overlay } from '../draw/overlay.js';
import type { PageData } from '../draw/page-data.js';
import type { Geometry } from '../graphs/geometry.js';

/** The link rule as the controls have it. */
export interface Rule {
  /** The range; or, where sites have radii, the factor on them. */
  reach: number;
  directed: boolean;
}

export function withRule(geometry: Geometry, { reach, directed }: Rule): Geometry {
  const { r } = geometry;
  if (geometry.polygons) return geometry;
  return {
    ...geometry,
    directed,
    r: typeof r === 'number' ? reach : reach === 1 ? r : r.map((radius) => radius * reach),
  };
}

/** The worker's methods. Those after `use` are about the data last given to it, and the last two about the last rule and overlay. */
export interface Service {
  read(file: File): Promise<PageData>;
  use(data: PageData): void;
  colour(rule: Rule, group: number | undefined): Census;
  overlay(request: OverlayRequest): Overlay;
  links(visible: Int32Array, most: number): LinkSample;
}

export type Question = { [Name in keyof Service]: { name: Name; args: Parameters<Service[Name]> } }[keyof Service];

export type Reply = { value: unknown } | { error: string } | { progress: number };
