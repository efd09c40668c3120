/**
 * TopoJSON, decoded by topojson-client. That library trusts its input, so arcs and geometries are checked first. Shapes
 * that share an arc get the very same numbers.
 */
import { bbox, feature } from 'topojson-client';
import { InputError } from '../../base/errors.js';
import { decode, isUtf8 } from '../../base/texts.js';
import { printable } from '../../base/words.js';
import { damaged } from '../bytes/source.js';
import type { TextFile } from '../format.js';
import { isObject, type RawGeometry } from './geometries.js';
import { BadRow, type Table } from '../table/table.js';
import { chooseLayer, featureTable, geometryName, rowOrFault } from './features.js';

type Members = Record<string, unknown>;
type Topology = Parameters<typeof bbox>[0];
type TopoGeometry = Topology['objects'][string];

const malformed = (): InputError => new InputError('its arcs or coordinates are malformed: save the TopoJSON again');
const membersOf = (value: unknown): Members => (isObject(value) ? value : {});

function listOf(value: unknown): unknown[] {
  if (!Array.isArray(value)) throw malformed();
  return value;
}

function numbersOf(value: unknown): number[] {
  const list = listOf(value);
  if (typeof list[0] !== 'number' || typeof list[1] !== 'number') throw malformed();
  return list as number[];
}

/** How deep the indices of arcs are nested in each type. */
const ARC_LEVELS = new Map<unknown, number>(
  Object.entries({ LineString: 1, MultiLineString: 2, Polygon: 2, MultiPolygon: 3 }),
);
/** Quantising can carry a pole this much too far. */
const POLE_ERROR = 1e-12;

function checkedTopology({ transform, arcs = [] }: Members): Topology {
  for (const arc of listOf(arcs)) listOf(arc).forEach(numbersOf);
  if (isObject(transform)) [transform.scale, transform.translate].forEach(numbersOf);
  return { type: 'Topology', objects: {}, arcs, transform: isObject(transform) ? transform : undefined } as Topology;
}

/** Indices of arcs, without their empty lists. Arc ~i is arc i backwards. */
function checkedArcs(list: unknown, levels: number, topology: Topology): unknown[] {
  const items = listOf(list);
  if (levels > 1) return items.map((item) => checkedArcs(item, levels - 1, topology)).filter(({ length }) => length);
  if (items.every((index) => Number.isInteger(index) && topology.arcs[Math.max(Number(index), -1 - Number(index))]))
    return items;
  throw malformed();
}

/** A geometry without its empty parts; null if nothing is left. */
function checkedGeometry(object: Members, topology: Topology, depth = 0): Members | null {
  const { type, coordinates } = object;
  if (type === 'Point') return listOf(coordinates).length > 0 ? { type, coordinates: numbersOf(coordinates) } : null;
  if (type === 'MultiPoint') {
    const points = listOf(coordinates).filter((point) => listOf(point).length > 0);
    return { type, coordinates: points.map(numbersOf) };
  }
  if (type === 'GeometryCollection') {
    if (depth > 32) throw malformed();
    const parts = listOf(object.geometries).map(membersOf);
    return { type, geometries: parts.flatMap((part) => checkedGeometry(part, topology, depth + 1) ?? []) };
  }
  const levels = ARC_LEVELS.get(type);
  const arcs = levels ? checkedArcs(object.arcs, levels, topology) : [];
  return arcs.length > 0 ? { type, arcs } : null;
}

function snapToPoles(value: unknown): void {
  if (isObject(value)) snapToPoles(value.coordinates ?? value.geometries);
  else if (!Array.isArray(value)) return;
  else if (typeof value[1] !== 'number') value.forEach(snapToPoles);
  else if (Math.abs(Math.abs(value[1]) - 90) < POLE_ERROR) value[1] = Math.round(value[1]);
}

function decodeGeometry(geometry: unknown, topology: Topology): RawGeometry | null {
  if (!geometry) return null;
  // Given a collection itself, the library would make a feature of each member.
  const [decoded] = feature(topology, { type: 'GeometryCollection', geometries: [geometry as TopoGeometry] }).features;
  if (topology.transform) snapToPoles(decoded.geometry);
  return decoded.geometry;
}

function parse(bytes: Uint8Array): Members {
  try {
    return membersOf(JSON.parse(decode(bytes)));
  } catch (error) {
    throw damaged('TopoJSON', printable((error as Error).message, 100));
  }
}

export async function openTopojson({ bytes, options }: TextFile): Promise<Table> {
  const text = await bytes.whole();
  const root = parse(text);
  const layers = Object.entries(membersOf(root.objects)).map(([name, object]) => ({ name, object: membersOf(object) }));
  const { name: layer, object } = chooseLayer(layers, options.layer);
  const topology = checkedTopology(root);
  const features = object.type === 'GeometryCollection' ? listOf(object.geometries).map(membersOf) : [object];
  const keys = [...new Set(features.flatMap(({ properties }) => Object.keys(membersOf(properties))))];
  const ownIds = features.some(({ id }) => id !== undefined) && !keys.some((key) => key.toLowerCase() === 'id');
  const header = [geometryName(keys), ...(ownIds ? ['id'] : []), ...keys];
  const checked = features.map((one) => rowOrFault(() => [checkedGeometry(one, topology)]));
  const geometries = checked.flatMap((row) => (row instanceof BadRow ? [] : row.filter(Boolean))) as TopoGeometry[];
  const [west, south, east, north] = bbox({
    ...topology,
    objects: { all: { type: 'GeometryCollection', geometries } },
  });
  const geo = Math.max(-west, east) <= 360 && Math.max(-south, north) < 90 + POLE_ERROR;
  const named = membersOf(membersOf(root.crs).properties).name;
  const crs = typeof named === 'string' ? named : geo ? undefined : '';
  const about = { format: 'TopoJSON', layer, header, geometry: { column: 0, geo }, crs, legacy: !isUtf8(text) };
  return featureTable(about, function* () {
    for (const [i, row] of checked.entries()) {
      const properties = membersOf(features[i].properties);
      const cells = keys.map((key) => (Object.hasOwn(properties, key) ? properties[key] : null));
      yield row instanceof BadRow
        ? row
        : [decodeGeometry(row[0], topology), ...(ownIds ? [features[i].id] : []), ...cells];
    }
  });
}
