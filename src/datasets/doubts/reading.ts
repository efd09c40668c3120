/** The input and the signature that all plausibility checks share. */
import type { Table } from '../../formats/table/table.js';
import type { Places } from '../../formats/write/features.js';
import type { SiteColumnChoice } from '../columns/choose-columns.js';
import type { Collected } from '../columns/collect-sites.js';
import type { ReadOptions } from '../options.js';
import type { Measurement, Units } from '../columns/measurement.js';

/** All that is known of a table of sites once it is read. */
export interface Reading {
  table: Table;
  choice: SiteColumnChoice;
  options: ReadOptions;
  collected: Collected;
  units: Units;
  measurement: Measurement;
  places: Places;
  /** Those of shapes, in the file's coordinates. */
  vertices?: { x: Float64Array; y: Float64Array };
  /** Absent for shapes. Radii are in the unit of the coordinates. */
  points?: { x: Float64Array; y: Float64Array; z?: Float64Array; r?: Float64Array };
}

/** A plausibility check. It returns a warning that names the flag which resolves it, or undefined if all is well. */
export type Doubt = (reading: Reading) => string | undefined;
