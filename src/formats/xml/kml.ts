/** KML: a row for each Placemark. A layer is a Folder or Document, with all that lies within it. */
import { InputError } from '../../base/errors.js';
import type { TextFile } from '../format.js';
import type { RawGeometry } from '../gis/geometries.js';
import { chooseLayer } from '../gis/features.js';
import type { Table } from '../table/table.js';
import { childrenOf, coordinate, type Element, elementsOf, textIn, xmlTable } from './elements.js';

/**
 * Commas separate a position's numbers, and spaces separate positions, but many files also have spaces beside the
 * commas.
 */
function positionsOf(element: Element): number[][] {
  const text = (textIn(element, 'coordinates') ?? '').replace(/\s+/g, ' ').replace(/ ?, ?/g, ',');
  return text === '' ? [] : text.split(' ').map((tuple) => positionOf(tuple.replace(/,$/, '').split(',')));
}

function positionOf(numbers: string[]): number[] {
  if (numbers.length < 2 || numbers.length > 3)
    throw new InputError('a position in it does not have two or three numbers: write each as longitude,latitude');
  return numbers.map(coordinate);
}

function collect(members: RawGeometry[]): RawGeometry | null {
  if (members.length <= 1) return members.at(0) ?? null;
  const { type } = members[0];
  return /^(Point|LineString|Polygon)$/.test(type) && members.every((member) => member.type === type)
    ? { type: `Multi${type}`, coordinates: members.map(({ coordinates }) => coordinates) }
    : { type: 'GeometryCollection', geometries: members };
}

/** An empty `coord` stands for a time without a position. A track of one position is a point. */
function trackOf(track: Element): RawGeometry[] {
  const texts = childrenOf(track, 'coord').map(({ text }) => text.trim());
  const positions = texts.filter(Boolean).map((text) => positionOf(text.split(/[\s,]+/)));
  if (positions.length > 1) return [{ type: 'LineString', coordinates: positions }];
  return positions.map((coordinates) => ({ type: 'Point', coordinates }));
}

function geometriesOf(element: Element): RawGeometry[] {
  const rings = (side: string): number[][][] =>
    childrenOf(element, side).flatMap((boundary) => childrenOf(boundary, 'LinearRing').map(positionsOf));
  switch (element.name) {
    case 'Point':
      return positionsOf(element).map((coordinates) => ({ type: 'Point', coordinates }));
    case 'LineString':
    case 'LinearRing':
      return [{ type: 'LineString', coordinates: positionsOf(element) }];
    case 'Polygon':
      return [{ type: 'Polygon', coordinates: [...rings('outerBoundaryIs'), ...rings('innerBoundaryIs')] }];
    case 'Track':
      return trackOf(element);
    case 'Model':
      return childrenOf(element, 'Location').map((place) => ({
        type: 'Point',
        coordinates: [coordinate(textIn(place, 'longitude')), coordinate(textIn(place, 'latitude'))],
      }));
    case 'MultiGeometry':
    case 'MultiTrack':
      return element.children.flatMap(geometriesOf);
    default:
      return [];
  }
}

/**
 * A Placemark's columns. Its XML `id` is usually generated, so that becomes the column `placemark` rather than the
 * site's id.
 */
function fieldsOf(placemark: Element): Map<string, string> {
  const fields = new Map<string, string>();
  const add = (name: string | undefined, value: string | undefined): void => {
    if (name && value !== undefined) fields.set(name, value);
  };
  for (const name of ['name', 'description', 'address']) add(name, textIn(placemark, name));
  add('placemark', placemark.attributes.id);
  add('folder', foldersOf(placemark).at(0));
  for (const stamp of childrenOf(placemark, 'TimeStamp')) add('timestamp', textIn(stamp, 'when'));
  for (const extended of childrenOf(placemark, 'ExtendedData')) {
    for (const data of childrenOf(extended, 'Data')) add(data.attributes.name, textIn(data, 'value'));
    for (const schema of childrenOf(extended, 'SchemaData'))
      for (const data of childrenOf(schema, 'SimpleData')) add(data.attributes.name, data.text.trim());
  }
  return fields;
}

/** The innermost comes first. */
function foldersOf(placemark: Element): string[] {
  const names: string[] = [];
  for (let folder = placemark.parent; folder; folder = folder.parent) names.push(textIn(folder, 'name') ?? '');
  return names.filter(Boolean);
}

export async function openKml(file: TextFile): Promise<Table> {
  const elements = await elementsOf(file, 'KML');
  if (elements(['Placemark']).next().done)
    throw new InputError('the KML has no Placemarks: if it only links to another file, fetch that one and pass it');
  let layer: string | undefined;
  if (file.options.layer !== undefined) {
    const names = new Set<string>();
    for (const placemark of elements(['Placemark'])) for (const name of foldersOf(placemark)) names.add(name);
    if (names.size > 0)
      layer = chooseLayer(
        Array.from(names, (name) => ({ name })),
        file.options.layer,
      ).name;
  }
  return xmlTable('KML', layer, function* () {
    for (const placemark of elements(['Placemark']))
      if (layer === undefined || foldersOf(placemark).includes(layer))
        yield { fields: fieldsOf(placemark), geometry: () => collect(placemark.children.flatMap(geometriesOf)) };
  });
}
