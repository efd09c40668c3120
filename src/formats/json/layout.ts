/**
 * Decides from a document's schema where its table is, whether that is stored by rows or by columns, and which fields a
 * record has.
 */
import { InputError } from '../../base/errors.js';
import { printable, someOf } from '../../base/words.js';
import { geometryType, isObject } from '../gis/geometries.js';
import { namesColumns, readHeader } from '../table/column-names.js';
import { EACH, type Path } from './picker.js';
import { Schema } from './schema.js';

export interface Layout {
  /**
   * - list: each value at the path is a row; keyed: and its key names it; pairs: and it is a position
   * - features, positions: each is a GeoJSON feature or geometry, or a position of a MultiPoint
   * - columns: each member of the value at the path is a column; split: it has `columns`, `index` and `data`
   */
  kind: 'list' | 'keyed' | 'pairs' | 'features' | 'positions' | 'columns' | 'split';
  path: Path;
  /** The schema of the values at the path. */
  schema: Schema;
  /** The object that may have a `crs`. */
  owner?: Schema;
}

export interface Hints {
  /** Column names that the user gave. */
  chosen: readonly string[];
  /** Whether the user chose the coordinates by number. */
  numbered: boolean;
}

const MOST_WRAPPERS = 4;

export function isFeature(schema: Schema): boolean {
  return schema.scalar('type') === 'Feature' || isGeometry(schema);
}

export function layoutOf(root: Schema, isSequence: boolean, hints: Hints): Layout {
  const whole: Layout = { kind: 'list', path: [], schema: root };
  if (isSequence) return (root.scalar('type') === 'FeatureCollection' && geoLayout(root, [])) || whole;
  if (root.kind === 'array') return itemsOf('list', root, []);
  const found = search(root, [], hints);
  if (found) return found;
  const members = root.entries().map(([, member]) => member);
  if (members.some(({ kind }) => kind === 'array')) return { ...whole, kind: 'columns' };
  if (members.length === 0 || members.some(({ kind }) => kind === 'scalar')) return whole;
  const counted = keysOf(root.merged()).every((key) => /^\d+$/.test(key));
  return counted ? { ...whole, kind: 'columns' } : membersOf('keyed', root, []);
}

function keysOf(schema: Schema, kind?: Schema['kind']): string[] {
  return schema.entries().flatMap(([key, member]) => (!kind || member.kind === kind ? [key] : []));
}

function itemsOf(kind: Layout['kind'], array: Schema, path: Path): Layout {
  return { kind, path: [...path, EACH], schema: array.items ?? new Schema() };
}

function membersOf(kind: Layout['kind'], object: Schema, path: Path): Layout {
  return { kind, path: [...path, EACH], schema: object.merged() };
}

function holdsSite(record: Schema, { chosen }: Hints): boolean {
  return isPlaced(record, chosen) || namesColumns(namesOf(nestedFields(record)), chosen);
}

function several(what: string, keys: string[]): InputError {
  const names = keys.map((key) => printable(key));
  const remedy = keys.some((key) => /^(links|edges)$/.test(key)) ? ', or that of links' : '';
  return new InputError(
    `the JSON has several ${what} (${someOf(names, 8)}): save the list of sites by itself${remedy}`,
  );
}

/** Finds the table that an object clearly is, or that is nested in it within `MOST_WRAPPERS` levels. */
function search(object: Schema, path: Path, hints: Hints): Layout | undefined {
  const direct = geoLayout(object, path) ?? arrayLayout(object, path, hints);
  if (direct) return direct;
  if (path.length === 0 && namesColumns(keysOf(object, 'scalar'), hints.chosen))
    return { kind: 'list', path, schema: object };
  const keyed = objectLayout(object, path, hints);
  if (keyed || path.length === MOST_WRAPPERS) return keyed;
  const inner = object.entries().flatMap(([key, member]) => {
    const layout = member.kind === 'object' && !isFeature(member) && search(member, [...path, key], hints);
    return layout ? [{ key, layout }] : [];
  });
  const keys = inner.map(({ key }) => key);
  if (inner.length > 1) throw several('tables', keys);
  return inner.at(0)?.layout;
}

function geoLayout(owner: Schema, path: Path): Layout | undefined {
  const listed = (kind: Layout['kind'], key: string): Layout | undefined => {
    const list = owner.member(key);
    return list?.kind === 'array' ? { ...itemsOf(kind, list, [...path, key]), owner } : undefined;
  };
  const type = owner.scalar('type');
  if (type === 'FeatureCollection') {
    const layout = listed('features', 'features');
    if (!layout) throw new InputError('the FeatureCollection has no list of features: save it again');
    return layout;
  }
  if (type === 'MultiPoint') return listed('positions', 'coordinates');
  if (type === 'GeometryCollection') return listed('features', 'geometries');
  return isFeature(owner) ? { kind: 'features', path, schema: owner, owner } : undefined;
}

/** The layouts whose members are arrays. */
function arrayLayout(object: Schema, path: Path, hints: Hints): Layout | undefined {
  const arrays = object.entries().filter(([, { kind }]) => kind === 'array');
  const names = object.member('columns')?.items?.scalars;
  if (names?.some((name) => typeof name === 'string') && object.member('data')?.items?.kind === 'array')
    return { kind: 'split', path, schema: object };
  const lists = arrays.filter(
    ([, { items }]) => items?.kind && items.kind !== 'scalar' && (path.length === 0 || holdsSite(items, hints)),
  );
  const keys = lists.map(([key]) => key);
  if (lists.length > 1) throw several('lists', keys);
  if (lists.length === 1) return itemsOf('list', lists[0][1], [...path, keys[0]]);
  const named = namesColumns(
    keysOf(object, 'array'),
    hints.chosen.filter((name) => name !== 'id'),
  );
  if (named && !object.others) return { kind: 'columns', path, schema: object };
  const isPair = ([key, { items }]: [string, Schema]): boolean =>
    (items?.count === 2 || items?.count === 3) && typeof items.scalar() === 'number' && !hints.chosen.includes(key);
  const paired = arrays.length > 1 && object.entries().every(isPair) && (!hints.numbered || object.others);
  return paired ? membersOf('pairs', object, path) : undefined;
}

/**
 * An object of objects is either records by id or columns by name. The level whose keys look like column names decides.
 */
function objectLayout(object: Schema, path: Path, hints: Hints): Layout | undefined {
  const records = object.entries().flatMap(([, member]) => (member.kind === 'object' ? [member] : []));
  if (records.length === 0 || 2 * records.length <= keysOf(object).length) return undefined;
  const keyed = membersOf('keyed', object, path);
  const inside = isPlaced(keyed.schema, hints.chosen) || isFeature(keyed.schema);
  const outside = !object.others && namesColumns(keysOf(object, 'object'), hints.chosen);
  if (outside && inside) {
    const [outer, inner] = [object, keyed.schema].map((schema) => {
      const names = readHeader(keysOf(schema));
      return names.filter(({ exact }) => exact).length / names.length;
    });
    if (outer === inner)
      throw new InputError(
        'both the outer and the inner keys of the JSON look like names of columns: save it as a list of records',
      );
    if (outer < inner) return keyed;
  }
  if (outside) return { kind: 'columns', path, schema: object };
  // Records have keys in common, which the members of a wrapper do not.
  const shared = keyed.schema.entries().some(([, { count }]) => count > 1);
  const alone = keysOf(object).length === 1;
  if (inside) return shared || alone ? keyed : undefined;
  const wraps = records.some((record) => record.others);
  return shared && !wraps && holdsSite(keyed.schema, hints) ? keyed : undefined;
}

export interface Field {
  name: string;
  path: string[];
}

/** An object with more keys than this is a mapping, such as from neighbours to signals, and stays one cell. */
const MOST_NESTED_KEYS = 200;
const MOST_NESTED = 1000;

function isGeometry(schema: Schema): boolean {
  const hasBody = Boolean(schema.member('coordinates') ?? schema.member('geometries'));
  return hasBody && geometryType({ type: schema.scalar('type') }) !== null;
}

export function ownFields(record: Schema | undefined, prefix: string[] = []): Field[] {
  return (record?.entries() ?? []).map(([name]) => ({ name, path: [...prefix, name] }));
}

/** The fields of nested objects, named like position.latitude. A top-level key with the same name takes precedence. */
export function nestedFields(record: Schema | undefined, prefix: string[] = []): Field[] {
  const fields: Field[] = [];
  const opens = (schema: Schema): boolean =>
    schema.members !== null && schema.members.size <= MOST_NESTED_KEYS && !isGeometry(schema);
  const queue = (record?.entries() ?? []).map(([key, schema]) => ({ keys: [key], schema }));
  for (const { keys, schema } of queue) {
    const name = keys.join('.');
    if (!opens(schema)) {
      if (keys.length > 1 && !record?.member(name)) fields.push({ name, path: [...prefix, ...keys] });
    } else if (fields.length < MOST_NESTED) {
      for (const [key, member] of schema.entries()) queue.push({ keys: [...keys, key], schema: member });
    }
  }
  return fields.slice(0, MOST_NESTED);
}

export function namesOf(fields: readonly Field[]): string[] {
  return fields.map(({ name }) => name);
}

/** Whether a record's own keys give a position, or the ends of a link. */
export function isPlaced(record: Schema, chosen: readonly string[]): boolean {
  const holdsGeometry = ([, member]: [string, Schema]): boolean =>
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
