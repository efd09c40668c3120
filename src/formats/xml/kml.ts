/** KML, alone or as the files of a KMZ: a row for each Placemark. A layer is a Folder or Document, with all that lies within it. */
import { InputError } from '../../base/errors.js';
import { quoted } from '../../base/words.js';
import { asText } from '../bytes/encoding.js';
import type { Source } from '../bytes/source.js';
import type { TextFile } from '../format.js';
import type { FormatOptions } from '../options.js';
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
  type XmlDocument,
  xmlTable,
} from './elements.js';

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
function ownFieldsOf(placemark: Element, folders: string[]): Field[] {
  const stamp = childrenOf(placemark, 'TimeStamp').at(-1);
  return [
    ...['name', 'description', 'address'].map((name) => [name, textIn(placemark, name)]),
    ['placemark', placemark.attributes.id],
    ['folder', folders.at(0)],
    ['timestamp', stamp && textIn(stamp, 'when')],
  ].filter((field): field is Field => field[1] !== undefined);
}

/** The fields in an element of extended data: untyped, typed by a schema, or in a namespace of the author's own. */
function dataOf(element: Element): Field[] {
  const name = element.attributes.name?.trim() || textIn(element, 'displayName') || 'data';
  switch (element.name) {
    case 'ExtendedData':
    case 'SchemaData':
      return element.children.flatMap(dataOf);
    case 'Data':
    case 'SimpleData':
    case 'SimpleArrayData': {
      const values = childrenOf(element, 'value').map(({ text }) => text.trim());
      return [[name, values.length > 0 && element.name !== 'SimpleData' ? values.join(' ') : element.text.trim()]];
    }
    default:
      return leavesOf(element);
  }
}

/** A track has extended data of its own. */
function addedFieldsOf(element: Element): Field[] {
  return element.children.flatMap((child) => {
    if (child.name === 'ExtendedData' || child.name === 'SchemaData') return dataOf(child);
    return /^(Track|MultiTrack|MultiGeometry)$/.test(child.name) ? addedFieldsOf(child) : [];
  });
}

const fileNameOf = (path: string): string => path.slice(path.search(/[^/\\]*$/));

/** A KML file, with its path if it lies in a KMZ. */
type KmlDocument = XmlDocument & { path?: string };

/** The innermost comes first. In a KMZ of several files, a file's name stands in where nothing else has one. */
function foldersOf(placemark: Element, path: string | undefined): string[] {
  const names: string[] = [];
  for (let folder = placemark.parent; folder; folder = folder.parent) names.push(textIn(folder, 'name') ?? '');
  return path === undefined || names.some(Boolean) ? names.filter(Boolean) : [fileNameOf(path).slice(0, -4)];
}

export async function openKml({ bytes, options }: TextFile): Promise<Table> {
  return kmlTable([await readXml(bytes, 'KML')], options);
}

/** Reads the KML files of a KMZ as one. GDAL writes a file for each layer, and a doc.kml that only links to them. */
export async function openKmz(files: { path: string; bytes: Source }[], options: FormatOptions): Promise<Table> {
  const documents: KmlDocument[] = [];
  for (const { path, bytes } of files) {
    const { text } = await asText(bytes, options.encoding);
    documents.push({ ...(await readXml(text, `KML ${quoted(path)}`)), path });
  }
  return kmlTable(documents, options);
}

/** Whether a network link's address ends in the name of one of these files. */
function leadsInto(documents: KmlDocument[], address: string): boolean {
  const name = fileNameOf(address.replace(/[#?].*/, '')).toLowerCase();
  return documents.some(({ path = '' }) => {
    const held = fileNameOf(path);
    return [held, encodeURI(held), held.replaceAll(' ', '%20')].some((form) => form.toLowerCase() === name);
  });
}

function kmlTable(documents: KmlDocument[], options: FormatOptions): Table {
  const addresses = new Set<string>();
  function* placemarks(): Generator<{ placemark: Element; folders: string[] }, void> {
    for (const { elements, path } of documents) {
      for (const element of elements(['Placemark', 'NetworkLink'])) {
        if (element.name === 'Placemark')
          yield { placemark: element, folders: foldersOf(element, documents.length > 1 ? path : undefined) };
        else for (const link of element.children) addresses.add(textIn(link, 'href') ?? '');
      }
    }
  }
  if (placemarks().next().done)
    throw new InputError('the KML has no Placemarks: if it only links to another file, fetch that one and pass it');
  const names = new Set<string>();
  if (options.layer !== undefined) for (const { folders } of placemarks()) for (const name of folders) names.add(name);
  const layers = Array.from(names, (name) => ({ name }));
  const layer = layers.length > 0 ? chooseLayer(layers, options.layer).name : undefined;
  const legacy = documents.some((document) => document.legacy);
  const table = xmlTable({ format: 'KML', layer, legacy }, options, function* () {
    for (const { placemark, folders } of placemarks()) {
      if (layer !== undefined && !folders.includes(layer)) continue;
      const geometry = (): RawGeometry | null => collect(placemark.children.flatMap(geometriesOf));
      yield { own: ownFieldsOf(placemark, folders), added: addedFieldsOf(placemark), geometry };
    }
  });
  const outside = [...addresses].find((address) => address !== '' && !leadsInto(documents, address));
  if (outside !== undefined && layer === undefined)
    options.onWarning?.(
      `the KML links to ${quoted(outside)}, which is not read: if it has sites that you need, zip it with this file as a .kmz, and pass that`,
    );
  return table;
}
