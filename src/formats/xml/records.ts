/** Features that each name their own fields, as a table. One pass finds the columns. */
import type { RawGeometry } from '../gis/geometries.js';
import { featureTable, geometryName, rowOrFault } from '../gis/features.js';
import type { Table } from '../table/table.js';

export interface XmlFeature {
  fields: Map<string, string>;
  geometry: () => RawGeometry | null;
}

const MOST_COLUMNS = 1000;

export function xmlTable(format: string, layer: string | undefined, features: () => Iterable<XmlFeature>): Table {
  const found = new Set<string>();
  for (const { fields } of features()) for (const name of fields.keys()) if (found.size < MOST_COLUMNS) found.add(name);
  const names = [...found];
  const header = [geometryName(names), ...names];
  return featureTable({ format, layer, header, typed: false, geometry: { column: 0, geo: true } }, function* () {
    for (const { fields, geometry } of features())
      yield rowOrFault(() => [geometry(), ...names.map((name) => fields.get(name) ?? '')]);
  });
}
