/** TopoJSON. Each arc is decoded once, so shapes that share it get the very same numbers. */
import { InputError } from '../../base/errors.js';
import { decode } from '../../base/texts.js';
import { printable } from '../../base/words.js';
import { damaged } from '../bytes/source.js';
import type { TextFile } from '../format.js';
import { isObject, type RawGeometry } from './geometries.js';
import type { Table } from '../table/table.js';
import { chooseLayer, featureTable, geometryName, rowOrFault } from './features.js';

type Members = Record<string, unknown>;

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

class Topology {
  /** Whether every position so far could be a longitude and a latitude. */
  fitsDegrees = true;
  private readonly transform: { scale: number[]; translate: number[] } | undefined;
  private readonly arcs: number[][][];

  constructor({ transform, arcs = [] }: Members) {
    if (isObject(transform))
      this.transform = { scale: numbersOf(transform.scale), translate: numbersOf(transform.translate) };
    this.arcs = listOf(arcs).map((arc) => this.decodeArc(listOf(arc).map(numbersOf)));
  }

  geometry({ type, arcs, coordinates, geometries }: Members, depth = 0): RawGeometry | null {
    const lines = (list: unknown): number[][][] => listOf(list).map((line) => this.line(line));
    switch (type) {
      case 'Point':
        return { type, coordinates: this.place(numbersOf(coordinates)) };
      case 'MultiPoint':
        return { type, coordinates: listOf(coordinates).map((point) => this.place(numbersOf(point))) };
      case 'LineString':
        return { type, coordinates: this.line(arcs) };
      case 'MultiLineString':
      case 'Polygon':
        return { type, coordinates: lines(arcs) };
      case 'MultiPolygon':
        return { type, coordinates: listOf(arcs).map(lines) };
      case 'GeometryCollection':
        if (depth > 32) throw malformed();
        return {
          type,
          geometries: listOf(geometries).flatMap((part) => this.geometry(membersOf(part), depth + 1) ?? []),
        };
      default:
        return null;
    }
  }

  /** In a quantised arc, each position is a step from the one before. */
  private decodeArc(positions: number[][]): number[][] {
    for (let i = 1; this.transform && i < positions.length; i++) {
      positions[i][0] += positions[i - 1][0];
      positions[i][1] += positions[i - 1][1];
    }
    return positions.map((position) => this.place(position));
  }

  private place(position: number[]): number[] {
    const { transform } = this;
    const placed = transform
      ? position.map((value, i) => (i < 2 ? value * transform.scale[i] + transform.translate[i] : value))
      : position;
    // Quantising can carry a pole a rounding error too far.
    if (transform && Math.abs(Math.abs(placed[1]) - 90) < 1e-12) placed[1] = Math.round(placed[1]);
    this.fitsDegrees &&= Math.abs(placed[0]) <= 360 && Math.abs(placed[1]) <= 90;
    return placed;
  }

  /** Arc ~i is arc i backwards. Each starts where the one before it ends. */
  private line(indices: unknown): number[][] {
    return listOf(indices).flatMap((index, i) => {
      const arc = typeof index === 'number' ? this.arcs[index < 0 ? ~index : index] : undefined;
      if (!arc) throw malformed();
      return ((index as number) < 0 ? arc.toReversed() : arc).slice(i > 0 ? 1 : 0);
    });
  }
}

function parse(bytes: Uint8Array): Members {
  try {
    return membersOf(JSON.parse(decode(bytes)));
  } catch (error) {
    throw damaged('TopoJSON', printable((error as Error).message, 100));
  }
}

export async function openTopojson({ bytes, options }: TextFile): Promise<Table> {
  const root = parse(await bytes.whole());
  const layers = Object.entries(membersOf(root.objects)).map(([name, object]) => ({ name, object: membersOf(object) }));
  const { name: layer, object } = chooseLayer(layers, options.layer);
  const topology = new Topology(root);
  const features = object.type === 'GeometryCollection' ? listOf(object.geometries).map(membersOf) : [object];
  const keys = [...new Set(features.flatMap(({ properties }) => Object.keys(membersOf(properties))))];
  const ownIds = features.some(({ id }) => id !== undefined) && !keys.some((key) => key.toLowerCase() === 'id');
  const header = [geometryName(keys), ...(ownIds ? ['id'] : []), ...keys];
  // Points lie on no arc, so they are yet to be seen.
  for (const feature of features) if (!feature.arcs) rowOrFault(() => [topology.geometry(feature)]);
  const geo = topology.fitsDegrees;
  const named = membersOf(membersOf(root.crs).properties).name;
  const crs = typeof named === 'string' ? named : geo ? undefined : '';
  return featureTable({ format: 'TopoJSON', layer, header, geometry: { column: 0, geo }, crs }, function* () {
    for (const feature of features) {
      const properties = membersOf(feature.properties);
      const cells = keys.map((key) => (Object.hasOwn(properties, key) ? properties[key] : null));
      yield rowOrFault(() => [topology.geometry(feature), ...(ownIds ? [feature.id] : []), ...cells]);
    }
  });
}
