import type { ReadOptions } from '../../datasets/options.js';
import type { PageData } from '../../draw/page-data.js';
import type { Census } from '../../draw/scene/captions.js';
import type { LinkSample } from '../../draw/scene/link-sample.js';
import type { OverlayRequest } from '../../draw/scene/overlay-request.js';
import type { Overlay } from '../../draw/scene/overlay.js';
import type { Geometry } from '../../graphs/geometry.js';
import type { SweepRow } from '../../ranges/sweep.js';
import type { Edit, Plan } from '../state/scenario.js';
import type { Reading } from './read-file.js';
import type { TableFormat } from './table.js';

export interface Service {
  read(file: File, chosen: ReadOptions): Promise<Reading>;
  sweep(base: Geometry, plan: Plan): SweepRow[];
  compare(base: Geometry, plan: Plan, before: readonly Edit[], site: number): string;
  /** The methods below are about the data last given here, so that a step sends no sites. */
  use(data: PageData): void;
  /** The methods below are about the plan last given here. */
  colour(plan: Plan): Census;
  /** The methods below are about the overlay last asked for. */
  overlay(request: OverlayRequest): Overlay;
  links(visible: Int32Array, most: number): LinkSample;
  table(format: TableFormat): Blob;
}

export type Question = { [Name in keyof Service]: { name: Name; args: Parameters<Service[Name]> } }[keyof Service];

export type Reply = { value: unknown } | { error: string } | { progress: number };
