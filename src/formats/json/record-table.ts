/** Tables with an object for each row: records, and GeoJSON features (RFC 7946). */
import { printable } from '../../base/words.js';
import { wordsOfCrsMember } from '../crs/geojson-crs.js';
import { identifySystem } from '../crs/identify.js';
import { geometryType, isObject } from '../gis/geometries.js';
import { BadRow, type Table } from '../table/table.js';
import { type Field, hasId, isPlaced, type Layout, namesOf, nestedFields, ownFields, valueAt } from './layout.js';
import type { JsonFile } from './passes.js';
import { Picker, Selection } from './picker.js';
import { keyColumns, type Rows, streamedTable } from './rows.js';
import { MOST_KEYS, type Schema } from './schema.js';

/** The members of a feature, or of a bare geometry, that give its geometry. */
const GEOMETRY_KEYS = ['type', 'geometry', 'coordinates', 'geometries'];

export function recordTable(file: JsonFile, layout: Layout): Promise<Table> {
  const { schema } = layout;
  return tableFrom(file, layout, schema, ownFields(schema), nestedFields(schema), false);
}

/** The columns are the geometry, the feature's own id unless a property has that name, and the properties. */
export async function geoJsonTable(file: JsonFile, layout: Layout): Promise<Table> {
  const properties = layout.schema.member('properties');
  const fields = ownFields(properties, ['properties']);
  const ownIds = layout.schema.member('id')?.count && !fields.some(({ name }) => name.toLowerCase() === 'id');
  const own = [{ name: 'geometry', path: ['geometry'] }, ...(ownIds ? [{ name: 'id', path: ['id'] }] : []), ...fields];
  const table = await tableFrom(file, layout, properties, own, nestedFields(properties, ['properties']), true);
  const crs = wordsOfCrsMember((...keys) => layout.owner?.scalar('crs', ...keys));
  const geo = crs === undefined || identifySystem(crs).kind === 'geographic';
  return { ...table, format: geo ? 'GeoJSON' : `GeoJSON in ${printable(crs)}`, crs, geometry: { column: 0, geo } };
}

async function tableFrom(
  { pass, isSequence, chosen, options }: JsonFile,
  { kind, path }: Layout,
  record: Schema | undefined,
  own: Field[],
  nested: Field[],
  features: boolean,
): Promise<Table> {
  if (record?.others)
    options.onWarning?.(
      `the JSON has too many different keys, so at most the first ${MOST_KEYS} of its rows' are columns: save only those that you need`,
    );
  const fields = [...own, ...nested];
  const keys = kind === 'keyed' ? keyColumns(namesOf(own), hasId(namesOf(own)), chosen) : [];
  const header = [...namesOf(fields), ...keys];

  const rows: Rows = ({ wanted, take, enough }) => {
    const columns = wanted ?? header.map((_, column) => column);
    const root = new Selection();
    const selection = root.at(path);
    for (const column of columns) if (column < fields.length) selection.at(fields[column].path).whole = true;
    if (features) for (const key of GEOMETRY_KEYS) selection.at([key]).whole = true;
    selection.whole = kind === 'positions';
    const cells: unknown[] = header.map(() => null);
    let [count, lineNow, keyNow] = [0, 0, ''];
    const place = (): string => {
      if (features) return `feature ${count}${isSequence && lineNow ? ` (line ${lineNow})` : ''}`;
      return isSequence ? `line ${lineNow}` : `row ${count}${kind === 'keyed' ? ` (key ${printable(keyNow)})` : ''}`;
    };
    selection.take = (value, key, line): void => {
      count++;
      lineNow = line;
      keyNow = key;
      if (value instanceof BadRow) return take(value, place);
      if (!features && !isObject(value))
        return take(new BadRow('it is not an object, as a row must be: correct it'), place);
      for (const column of columns) cells[column] = column < fields.length ? valueAt(value, fields[column].path) : key;
      if (kind === 'positions') cells[0] = { type: 'Point', coordinates: value };
      else if (features && !cells[0] && geometryType(value)) cells[0] = value;
      take(cells, place);
    };
    return pass(new Picker(root, selection.take), enough);
  };

  const table = await streamedTable(isSequence ? 'JSON Lines' : 'JSON', header, rows);
  const placed = features || (record !== undefined && isPlaced(record, []));
  return { ...table, nested: { columns: new Set(nested.map((_, i) => own.length + i)), onlyByName: placed } };
}
