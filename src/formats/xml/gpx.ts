/** GPX 1.0 and 1.1, with the layers that GDAL gives it. */
import type { TextFile } from '../format.js';
import type { RawGeometry } from '../gis/geometries.js';
import { chooseLayer } from '../gis/features.js';
import type { Table } from '../table/table.js';
import {
  childrenOf,
  coordinate,
  type Element,
  type Field,
  leavesOf,
  readXml,
  textIn,
  type XmlFeature,
  xmlTable,
} from './elements.js';

const LAYERS = [
  { name: 'waypoints', tag: 'wpt' },
  { name: 'routes', tag: 'rte' },
  { name: 'tracks', tag: 'trk' },
  { name: 'route_points', tag: 'rtept' },
  { name: 'track_points', tag: 'trkpt' },
];

function positionOf(point: Element): number[] {
  const height = textIn(point, 'ele');
  const position = [coordinate(point.attributes.lon), coordinate(point.attributes.lat)];
  return height && Number.isFinite(Number(height)) ? [...position, Number(height)] : position;
}

function geometryOf(element: Element): RawGeometry {
  if (element.name === 'rte') return { type: 'LineString', coordinates: childrenOf(element, 'rtept').map(positionOf) };
  if (element.name !== 'trk') return { type: 'Point', coordinates: positionOf(element) };
  const segments = childrenOf(element, 'trkseg').map((segment) => childrenOf(segment, 'trkpt').map(positionOf));
  return { type: 'MultiLineString', coordinates: segments.filter(({ length }) => length > 0) };
}

/** Its own fields are the children that hold only text. Such elements within the extensions are added. */
function featureOf(element: Element): XmlFeature {
  const children = element.children.filter(({ name }) => !/^(rtept|trkseg|link)$/.test(name));
  const own: Field[] = [];
  const added: Field[] = [];
  for (const child of children) {
    const isOwn = child.children.length === 0 && own.every(([name]) => name !== child.name);
    for (const field of leavesOf(child)) (isOwn ? own : added).push(field);
  }
  if (element.parent?.name === 'trkseg' || element.name === 'rtept') {
    const owner = element.name === 'rtept' ? element.parent : element.parent?.parent;
    const name = owner && textIn(owner, 'name');
    if (name) own.push([element.name === 'rtept' ? 'route' : 'track', name]);
  }
  return { own, added, geometry: () => geometryOf(element) };
}

export async function openGpx(file: TextFile): Promise<Table> {
  const { elements, legacy } = await readXml(file.bytes, 'GPX');
  const present = new Set<string>();
  for (const { name } of elements(['wpt', 'rte', 'trk'])) present.add(name);
  const usual = LAYERS.filter(({ tag }) => present.has(tag));
  const { name, tag } = chooseLayer(usual.length > 0 ? LAYERS : [], file.options.layer, usual);
  return xmlTable({ format: 'GPX', layer: name, legacy }, file.options, function* () {
    for (const element of elements([tag])) yield featureOf(element);
  });
}
