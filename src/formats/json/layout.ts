/** Where in a JSON document the table is, and which way it lies. */
import { InputError } from '../../base/errors.js';
import { printable, someOf } from '../../base/words.js';
import { namesColumns, readHeader } from '../table/column-names.js';
import { isGeometry, isPlaced, namesOf, nestedFields } from './fields.js';
import { Outline } from './schema.js';
import { EACH, type Path } from './picker.js';

export interface Layout {
  /**
   * - list: each value at the path is a row; keyed: and its key names it; pairs: and it is a position
   * - features, positions: each is a GeoJSON feature or geometry, or a position of a MultiPoint
   * - columns: each member of the value at the path is a column; split: it has `columns`, `index` and `data`
   */
  kind: 'list' | 'keyed' | 'pairs' | 'features' | 'positions' | 'columns' | 'split';
  path: Path;
  /** That of the values at the path. */
  outline: Outline;
  /** The object that may have a `crs`. */
  owner?: Outline;
}

export interface Hints {
  /** Column names that the user gave. */
  chosen: readonly string[];
  /** Whether the user chose the coordinates by number. */
  numbered: boolean;
}

const MOST_WRAPPERS = 4;

export function isFeature(outline: Outline): boolean {
  return outline.scalar('type') === 'Feature' || isGeometry(outline);
}

export function layoutOf(root: Outline, isSequence: boolean, hints: Hints): Layout {
  const whole: Layout = { kind: 'list', path: [], outline: root };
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

function keysOf(outline: Outline, kind?: Outline['kind']): string[] {
  return outline.entries().flatMap(([key, member]) => (!kind || member.kind === kind ? [key] : []));
}

function itemsOf(kind: Layout['kind'], array: Outline, path: Path): Layout {
  return { kind, path: [...path, EACH], outline: array.items ?? new Outline() };
}

function membersOf(kind: Layout['kind'], object: Outline, path: Path): Layout {
  return { kind, path: [...path, EACH], outline: object.merged() };
}

function holdsSite(record: Outline, { chosen }: Hints): boolean {
  return isPlaced(record, chosen) || namesColumns(namesOf(nestedFields(record)), chosen);
}

function several(what: string, keys: string[]): InputError {
  const names = keys.map((key) => printable(key));
  const remedy = keys.some((key) => /^(links|edges)$/.test(key)) ? ', or that of links' : '';
  return new InputError(
    `the JSON has several ${what} (${someOf(names, 8)}): save the list of sites by itself${remedy}`,
  );
}

/** The table that an object clearly is, or has within it. */
function search(object: Outline, path: Path, hints: Hints): Layout | undefined {
  const direct = geoLayout(object, path) ?? arrayLayout(object, path, hints);
  if (direct) return direct;
  if (path.length === 0 && namesColumns(keysOf(object, 'scalar'), hints.chosen))
    return { kind: 'list', path, outline: object };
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

function geoLayout(owner: Outline, path: Path): Layout | undefined {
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
  return isFeature(owner) ? { kind: 'features', path, outline: owner, owner } : undefined;
}

/** The layouts whose members are arrays. */
function arrayLayout(object: Outline, path: Path, hints: Hints): Layout | undefined {
  const arrays = object.entries().filter(([, { kind }]) => kind === 'array');
  const names = object.member('columns')?.items?.scalars;
  if (names?.some((name) => typeof name === 'string') && object.member('data')?.items?.kind === 'array')
    return { kind: 'split', path, outline: object };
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
  if (named && !object.others) return { kind: 'columns', path, outline: object };
  const isPair = ([key, { items }]: [string, Outline]): boolean =>
    (items?.count === 2 || items?.count === 3) && typeof items.scalar() === 'number' && !hints.chosen.includes(key);
  const paired = arrays.length > 1 && object.entries().every(isPair) && (!hints.numbered || object.others);
  return paired ? membersOf('pairs', object, path) : undefined;
}

/** An object of objects is records by id, or its transpose: whichever has the names of columns in the right place. */
function objectLayout(object: Outline, path: Path, hints: Hints): Layout | undefined {
  const records = object.entries().flatMap(([, member]) => (member.kind === 'object' ? [member] : []));
  if (records.length === 0 || 2 * records.length <= keysOf(object).length) return undefined;
  const keyed = membersOf('keyed', object, path);
  const inside = isPlaced(keyed.outline, hints.chosen) || isFeature(keyed.outline);
  const outside = !object.others && namesColumns(keysOf(object, 'object'), hints.chosen);
  if (outside && inside) {
    const [outer, inner] = [object, keyed.outline].map((outline) => {
      const names = readHeader(keysOf(outline));
      return names.filter(({ exact }) => exact).length / names.length;
    });
    if (outer === inner)
      throw new InputError(
        'both the outer and the inner keys of the JSON look like names of columns: save it as a list of records',
      );
    if (outer < inner) return keyed;
  }
  if (outside) return { kind: 'columns', path, outline: object };
  // Records have keys in common, which the members of a wrapper do not.
  const shared = keyed.outline.entries().some(([, { count }]) => count > 1);
  const alone = keysOf(object).length === 1;
  if (inside) return shared || alone ? keyed : undefined;
  const wraps = records.some((record) => record.others);
  return shared && !wraps && holdsSite(keyed.outline, hints) ? keyed : undefined;
}
