/** The columns of records, with those of the objects nested in them. */
import { namesColumns, readHeader } from '../table/column-names.js';
import { geometryType, isObject } from '../gis/geometries.js';
import type { Outline } from './schema.js';

export interface Field {
  name: string;
  path: string[];
}

/** An object with more keys than this is a mapping, such as from neighbours to signals, and stays one cell. */
const MOST_NESTED_KEYS = 200;
const MOST_NESTED = 1000;

export function isGeometry(outline: Outline): boolean {
  const hasBody = Boolean(outline.member('coordinates') ?? outline.member('geometries'));
  return hasBody && geometryType({ type: outline.scalar('type') }) !== null;
}

export function ownFields(record: Outline | undefined, prefix: string[] = []): Field[] {
  return (record?.entries() ?? []).map(([name]) => ({ name, path: [...prefix, name] }));
}

/** Those such as position.latitude, but for any whose name the record has itself. */
export function nestedFields(record: Outline | undefined, prefix: string[] = []): Field[] {
  const fields: Field[] = [];
  const opens = (outline: Outline): boolean =>
    outline.members !== null && outline.members.size <= MOST_NESTED_KEYS && !isGeometry(outline);
  const queue = (record?.entries() ?? []).map(([key, outline]) => ({ keys: [key], outline }));
  for (const { keys, outline } of queue) {
    const name = keys.join('.');
    if (!opens(outline)) {
      if (keys.length > 1 && !record?.member(name)) fields.push({ name, path: [...prefix, ...keys] });
    } else if (fields.length < MOST_NESTED) {
      for (const [key, member] of outline.entries()) queue.push({ keys: [...keys, key], outline: member });
    }
  }
  return fields.slice(0, MOST_NESTED);
}

export function namesOf(fields: readonly Field[]): string[] {
  return fields.map(({ name }) => name);
}

/** Whether a record's own keys give a position, or the ends of a link. */
export function isPlaced(record: Outline, chosen: readonly string[]): boolean {
  const holdsGeometry = ([, member]: [string, Outline]): boolean =>
    isGeometry(member) || geometryType(member.scalar()) !== null;
  return namesColumns(namesOf(ownFields(record)), chosen) || record.entries().some(holdsGeometry);
}

export function hasId(names: readonly string[]): boolean {
  return readHeader(names).some(({ role }) => role === 'id');
}

export function valueAt(record: unknown, path: readonly string[]): unknown {
  let value = record;
  for (const key of path) value = isObject(value) && Object.hasOwn(value, key) ? value[key] : null;
  return value;
}
