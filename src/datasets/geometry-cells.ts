/** Takes in a column of geometries, and keeps them as given if the output needs them. */
import { InputError } from '../base/errors.js';
import { geometryOf, type RawGeometry, sridOf } from '../formats/gis/geometries.js';
import { labelOf, type Table } from '../formats/table/table.js';
import type { WantedCell } from '../formats/table/wants.js';
import { TextList } from '../base/texts.js';
import { firstSrid } from './choose-system.js';
import type { ReadOptions } from './options.js';

export interface GeometryCells extends WantedCell {
  /** With `keepGeometries`: those that were taken, as GeoJSON text. */
  geometries: TextList | undefined;
}

export function geometryCells(
  table: Table,
  index: number,
  options: ReadOptions,
  add: (geometry: RawGeometry) => void,
): GeometryCells {
  const geometries = options.keepGeometries ? new TextList() : undefined;
  const srid = options.crs === undefined ? firstSrid(table, index) : undefined;
  const take = (cell: unknown): void => {
    if (srid && (sridOf(cell) ?? srid) !== srid)
      throw new InputError(`its SRID is ${sridOf(cell)}, and the first row's is ${srid}: convert all to one system`);
    const geometry = geometryOf(cell);
    try {
      add(geometry);
    } catch (error) {
      if (!(error instanceof InputError && / is past \d+ degrees/.test(error.problem))) throw error;
      throw new InputError(`${error.problem} If they are projected, pass --crs EPSG:N, or --planar`);
    }
    geometries?.push(JSON.stringify(geometry, hasMeasures(cell) ? withoutMeasure : undefined));
  };
  return { index, label: labelOf(table, index), take, geometries };
}

/** In `POINT M (1 2 3)` the last number is a measure, which GeoJSON would take for a height. */
function hasMeasures(cell: unknown): boolean {
  return typeof cell === 'string' && /^[^(]*m\s*\(/i.test(cell);
}

function withoutMeasure(_: string, value: unknown): unknown {
  return Array.isArray(value) && typeof value[0] === 'number' && value.length > 2 ? value.slice(0, -1) : value;
}
