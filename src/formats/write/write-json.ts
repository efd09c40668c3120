/** Tables as JSON and as GeoJSON (RFC 7946). */
import type { OutputCell } from '../cells/cell.js';
import { isWgs84 } from '../crs/system.js';
import { crossesAntimeridian, linkGeometry, localPlane, type Places, positionOf, siteGeometry } from './features.js';
import {
  type Chunk,
  type LinkOutput,
  linkRows,
  type Output,
  rowsOf,
  siteColumns,
  type SiteOutput,
  sitesOf,
} from './output.js';
import { idText, linkIdText, type Names, type SiteText, SiteTextCache } from './site-texts.js';
import { TextBuffer } from './text-buffer.js';

const [QUOTE, COMMA, BRACKET, CLOSING_BRACKET, CLOSING_BRACE] = [34, 44, 91, 93, 125];

const FEATURE = '{"type":"Feature","properties":';
const GEOMETRY = TextBuffer.of(',"geometry":');
const POINT = TextBuffer.of('{"type":"Point","coordinates":');
const LINE = TextBuffer.of('{"type":"LineString","coordinates":[');
const TARGET = TextBuffer.of('","target":"');
const DISTANCE = TextBuffer.of(',"distance":');

/** A text as it stands between the quotes of a JSON string. */
const escapeJson = (text: string): string => JSON.stringify(text).slice(1, -1);

function appendValue(out: TextBuffer, cell: OutputCell): void {
  if (typeof cell === 'number' && Number.isFinite(cell)) out.number(cell);
  else out.text(JSON.stringify(cell));
}

function appendPosition(out: TextBuffer, places: Places, site: number): void {
  const position = positionOf(places, site);
  for (let axis = 0; axis < position.length; axis++)
    appendValue(out.byte(axis === 0 ? BRACKET : COMMA), position[axis]);
  out.byte(CLOSING_BRACKET);
}

/** Starts a row's object, or with `places` its feature. */
type Opening = (out: TextBuffer) => TextBuffer;

/** Each row as an object; or, with `places`, as the properties of a feature. */
function* objects(output: Output, ids: Names, separator: string, places?: Places): Generator<Chunk, void> {
  const start = `${places ? FEATURE : ''}{${output.kind === 'links' ? '"source":"' : ''}`;
  const [first, later] = [TextBuffer.of(start), TextBuffer.of(separator + start)];
  let count = 0;
  const open: Opening = (out) => out.append(count++ === 0 ? first : later);
  yield* output.kind === 'links' ? linkObjects(output, ids, open, places) : siteObjects(output, ids, open, places);
  if (count > 0) yield '\n';
}

function linkObjects(output: LinkOutput, ids: Names, open: Opening, places?: Places): Generator<Chunk, void> {
  const { distance } = output;
  const more = (output.more ?? []).map(([name, cellOf]) => ({
    key: TextBuffer.of(`,${JSON.stringify(name)}:`),
    cellOf,
  }));
  const id = linkIdText(ids, escapeJson);
  const valueKey = TextBuffer.of(`",${JSON.stringify(output.valueName)}:`);
  const position = places && new SiteTextCache(ids.size, (out, site) => appendPosition(out, places, site));
  return linkRows(output, position ? [id, position] : [id], (out, source, target, value) => {
    id.write(open(out), source);
    id.write(out.append(TARGET), target);
    appendValue(out.append(valueKey), value);
    if (distance) appendValue(out.append(DISTANCE), distance(source, target));
    for (let i = 0; i < more.length; i++) appendValue(out.append(more[i].key), more[i].cellOf(source, target));
    out.byte(CLOSING_BRACE);
    if (!position) return;
    out.append(GEOMETRY);
    if (crossesAntimeridian(places, source, target)) out.text(JSON.stringify(linkGeometry(places, source, target)));
    else {
      position.write(out.append(LINE), source);
      position.write(out.byte(COMMA), target);
      out.byte(CLOSING_BRACKET).byte(CLOSING_BRACE);
    }
    out.byte(CLOSING_BRACE);
  });
}

function siteObjects(output: SiteOutput, ids: Names, open: Opening, places?: Places): Generator<Chunk, void> {
  const id = idText(ids, escapeJson);
  const values: [string, SiteText][] = [
    [
      'id',
      (out, site) => {
        id(out.byte(QUOTE), site);
        out.byte(QUOTE);
      },
    ],
    ...siteColumns(output).map(([name, cellOf]): [string, SiteText] => [
      name,
      (out, site) => appendValue(out, cellOf(site)),
    ]),
  ];
  // The members have the order of a JavaScript object's, in which names that are integers come first.
  const members = Object.entries(Object.fromEntries(values)).map(([name, value], i) => ({
    key: TextBuffer.of(`${i > 0 ? ',' : ''}${JSON.stringify(name)}:`),
    value,
  }));
  return rowsOf(sitesOf(output, ids.size), (out, site) => {
    open(out);
    for (const { key, value } of members) value(out.append(key), site);
    out.byte(CLOSING_BRACE);
    if (!places) return;
    out.append(GEOMETRY);
    if (places.geometries) out.text(JSON.stringify(siteGeometry(places, site)));
    else {
      appendPosition(out.append(POINT), places, site);
      out.byte(CLOSING_BRACE);
    }
    out.byte(CLOSING_BRACE);
  });
}

export function* writeJson(output: Output, ids: Names): Generator<Chunk, void> {
  yield '[\n';
  yield* objects(output, ids, ',\n');
  yield ']\n';
}

export function writeJsonLines(output: Output, ids: Names): Generator<Chunk, void> {
  return objects(output, ids, '\n');
}

/** The name for a `crs` member, as before RFC 7946; none for WGS 84. GDAL also takes a definition there. */
function systemName({ system, degrees, metres }: Places): string | undefined {
  if (system ? isWgs84(system) : degrees) return undefined;
  const urn = system?.code && `urn:ogc:def:crs:${system.code.authority}::${system.code.number}`;
  if (system && system.kind !== 'unknown') return urn ?? system.definition;
  return degrees ? undefined : (urn ?? localPlane(metres));
}

export function* writeGeoJson(output: Output, ids: Names, places: Places): Generator<Chunk, void> {
  const name = systemName(places);
  const crs = name === undefined ? '' : `"crs":${JSON.stringify({ type: 'name', properties: { name } })},`;
  yield `{"type":"FeatureCollection",${crs}"features":[\n`;
  yield* objects(output, ids, ',\n', places);
  yield ']}\n';
}
