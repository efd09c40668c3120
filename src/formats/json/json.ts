/** JSON arrays, JSON Lines, and GeoJSON (RFC 7946, and its sequences, RFC 8142). */
import { InputError } from '../../errors.js';
import { decode } from '../../texts.js';
import { geometryType, isObject } from '../geometries.js';
import { gridTable } from '../header.js';
import type { TextFile } from '../format.js';
import { BadRow, type Table, tableOf } from '../table.js';
import { printable } from '../../words.js';

/** JSON below a comment or a code fence counts too, so that the error is about JSON. */
export function isJson({ head }: TextFile): boolean {
  // eslint-disable-next-line no-control-regex -- RFC 8142 starts each text with a record separator.
  return /^[\s\x1e]*(\{\s*["}]|\[\s*[[{\]])/.test(head.replace(/^(\s*(\/\/|\/\*|```).*)+/, ''));
}

export async function openJson({ bytes: source, chosen }: TextFile): Promise<Table> {
  const text = decode(await source.whole());
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const lines = parseLines(text);
    if (lines) return listTable(lines, 'JSON Lines', (i) => `line ${i + 1}`, chosen);
    const position = Number(/position (\d+)/.exec((error as Error).message)?.[1] ?? NaN);
    const line = Number.isNaN(position) ? '' : ` at line ${text.slice(0, position).split('\n').length}`;
    throw new InputError(
      `the JSON is damaged or cut off${line} (${printable((error as Error).message, 120)}): correct it, or save it again`,
    );
  }
  return documentTable(value, chosen);
}

/** One value for each line, undefined for an empty one; or null if the first line is no value by itself. */
function parseLines(text: string): unknown[] | null {
  const values: unknown[] = [];
  let any = false;
  for (const line of text.replaceAll('\x1e', '').split(/\r\n|\r|\n/)) {
    try {
      values.push(line.trim() === '' ? undefined : JSON.parse(line));
      any ||= line.trim() !== '';
    } catch {
      if (!any) return null;
      values.push(new BadRow('it is not valid JSON: correct it'));
    }
  }
  return values;
}

function documentTable(value: unknown, chosen: readonly string[]): Table {
  const item = (i: number): string => `row ${i + 1}`;
  if (!isObject(value)) return listTable(value as unknown[], 'JSON', item, chosen);
  if (value.type === 'FeatureCollection') {
    if (!Array.isArray(value.features)) throw new InputError('the FeatureCollection has no list of features');
    return featureTable(value.features, value.crs);
  }
  if (value.type === 'MultiPoint' && Array.isArray(value.coordinates)) {
    return featureTable(
      value.coordinates.map((coordinates: unknown) => ({ type: 'Point', coordinates })),
      value.crs,
    );
  }
  if (value.type === 'GeometryCollection' && Array.isArray(value.geometries))
    return featureTable(value.geometries, value.crs);
  if (isFeature(value)) return featureTable([value], value.crs);

  const lists = Object.entries(value).filter((entry): entry is [string, unknown[]] => Array.isArray(entry[1]));
  const records = lists.filter(([, list]) => typeof list[0] === 'object' && list[0] !== null);
  if (records.length === 1) return listTable(records[0][1], 'JSON', item, chosen);
  if (records.length > 1)
    throw new InputError(
      `the JSON has several lists (${records.map(([key]) => printable(key)).join(', ')}): save the list of sites by itself`,
    );
  if (lists.length === 0) return listTable([value], 'JSON', item, chosen);
  const count = lists.reduce((most, [, list]) => Math.max(most, list.length), 0);
  return tableOf(
    'JSON columns',
    lists.map(([key]) => key),
    count,
    (i) => lists.map(([, list]) => list[i]),
    item,
  );
}

function isFeature(value: unknown): boolean {
  return isObject(value) && (value.type === 'Feature' || (geometryType(value) !== null && 'coordinates' in value));
}

function listTable(
  items: unknown[],
  format: string,
  place: (index: number) => string,
  chosen: readonly string[],
): Table {
  const first = items.find((item) => item !== undefined);
  if (isFeature(first))
    return featureTable(
      items.filter((item) => item !== undefined),
      undefined,
    );
  if (first === undefined) throw new InputError('the file has no rows of data');
  const misfit = (item: unknown, kind: string): BadRow | null =>
    item === undefined
      ? null
      : item instanceof BadRow
        ? item
        : new BadRow(`it is not ${kind}, as the first one is: correct it`);
  if (Array.isArray(first))
    return gridTable(
      format,
      items.map((item) => (Array.isArray(item) ? (item as unknown[]) : misfit(item, 'an array'))),
      place,
      chosen,
    );
  const keys = keysOf(items);
  const row = (i: number): unknown[] | BadRow | null =>
    isRecord(items[i]) ? cellsOf(items[i], keys) : misfit(items[i], 'an object');
  return tableOf(format, keys, items.length, row, place);
}

function isRecord(item: unknown): boolean {
  return isObject(item) && !(item instanceof BadRow);
}

/** A record may have any keys, so the number of columns has a limit of its own. */
const MOST_KEYS = 1000;

function keysOf(records: unknown[]): string[] {
  const keys = new Set<string>();
  for (const record of records) {
    if (isRecord(record) && keys.size < MOST_KEYS) for (const key of Object.keys(record as object)) keys.add(key);
  }
  return [...keys];
}

function cellsOf(record: unknown, keys: string[]): unknown[] {
  return keys.map((key) => (isObject(record) && Object.hasOwn(record, key) ? record[key] : null));
}

/** The columns are the geometry, the feature's own id unless a property has that name, and the properties. */
function featureTable(features: unknown[], crs: unknown): Table {
  const memberOf = (feature: unknown, key: string): unknown => (isObject(feature) ? feature[key] : undefined);
  const keys = keysOf(features.map((feature) => memberOf(feature, 'properties')));
  const ownIds =
    !keys.some((key) => key.toLowerCase() === 'id') &&
    features.some((feature) => (memberOf(feature, 'id') ?? null) !== null);
  const row = (i: number): unknown[] | BadRow => {
    const feature = features[i];
    if (feature instanceof BadRow) return feature;
    const geometry = geometryType(feature) ? feature : memberOf(feature, 'geometry');
    return [geometry, ...(ownIds ? [memberOf(feature, 'id')] : []), ...cellsOf(memberOf(feature, 'properties'), keys)];
  };
  const table = tableOf(
    'GeoJSON',
    ['geometry', ...(ownIds ? ['id'] : []), ...keys],
    features.length,
    row,
    (i) => `feature ${i + 1}`,
  );
  // Before RFC 7946 a file could name its coordinate system, and GIS programs still do.
  const system = memberOf(memberOf(crs, 'properties'), 'name');
  if (typeof system !== 'string' || isGeographic(system)) return { ...table, geometry: { column: 0, geo: true } };
  return { ...table, format: `GeoJSON in ${printable(system)}`, geometry: { column: 0, geo: false } };
}

/** Whether a coordinate system's name stands for longitude and latitude. Most of those have EPSG codes 4000 to 4999. */
export function isGeographic(system: string): boolean {
  return /CRS:?8[34]$|EPSG\D+(?:[\d.]+:)?(4\d{3}|6318|6668|7844)$/i.test(system);
}
