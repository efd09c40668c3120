/** The messages between the page and a worker. Every request gets one reply, after any reports of progress. */
import type { ReadOptions } from '../../datasets/options.js';
import type { PageData } from '../../draw/page-data.js';
import type { ComponentSummary } from '../../draw/scene/captions.js';
import type { LinkSample } from '../../draw/scene/link-sample.js';
import type { OverlayRequest } from '../../draw/scene/overlay-request.js';
import type { Overlay } from '../../draw/scene/overlay.js';
import type { Geometry } from '../../graphs/geometry.js';
import type { SweepRow } from '../../ranges/sweep.js';
import type { Edit, Scenario } from '../state/scenario.js';
import type { Reading } from './read-file.js';
import type { TableFormat } from './table.js';

export interface Service {
  read(file: File, chosen: ReadOptions): Promise<Reading>;
  sweep(base: Geometry, scenario: Scenario): SweepRow[];
  compare(base: Geometry, scenario: Scenario, before: readonly Edit[], site: number, request: OverlayRequest): string;
  /** Gives the worker the data that the methods below work on, so that they need not send the sites. */
  use(data: PageData): void;
  /** Builds the graph of a scenario, which the methods below work on, and colours its components. */
  colour(scenario: Scenario): ComponentSummary;
  /** Computes an overlay, which the methods below use. */
  overlay(request: OverlayRequest): Overlay;
  links(visible: Int32Array, most: number): LinkSample;
  table(format: TableFormat): Blob;
}

export type WorkerRequest = { [Name in keyof Service]: { name: Name; args: Parameters<Service[Name]> } }[keyof Service];

export type WorkerReply = { value: unknown } | { error: string } | { progress: number };
