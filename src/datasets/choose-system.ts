/** Which coordinate system the positions are in: that of --crs, or else the file's. */
import { OptionError } from '../base/errors.js';
import { identifySystem } from '../formats/crs/identify.js';
import type { CoordinateSystem } from '../formats/crs/system.js';
import { geometryType, sridOf } from '../formats/gis/geometries.js';
import type { Table } from '../formats/table/table.js';
import { quoted } from '../base/words.js';
import type { ReadOptions } from './options.js';

export function flaggedSystem({ crs }: ReadOptions): CoordinateSystem | undefined {
  if (crs === undefined) return undefined;
  const system = identifySystem(String(crs));
  if (system.kind !== 'unknown' || system.code) return system;
  throw new OptionError(
    `--crs: ${quoted(String(crs))} is not a coordinate system: give a code like EPSG:25832, or well-known text`,
  );
}

export function firstSrid(table: Table, column: number): number | undefined {
  return sridOf(table.sample.map((cells) => cells[column]).find(geometryType));
}

/** What a file says is about its geometries, and not about any other columns. */
export function geometrySystem(table: Table, column: number, options: ReadOptions): CoordinateSystem | undefined {
  const words = (table.geometry?.column === column && table.crs) || firstSrid(table, column);
  return flaggedSystem(options) ?? (words ? identifySystem(String(words)) : undefined);
}

/** Whether a system means the sphere or the plane; undefined if it settles nothing. */
export function isOnSphere(system: CoordinateSystem | undefined): boolean | undefined {
  return !system || system.kind === 'unknown' ? undefined : system.kind === 'geographic';
}
