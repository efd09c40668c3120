/** Tables as JSON and as GeoJSON (RFC 7946). */
import { isWgs84 } from '../crs/system.js';
import { linkGeometry, localPlane, type Places, siteGeometry } from './features.js';
import { linkRows, type Names, type Output, rowsOf, siteColumns, sitesOf } from './output.js';

/** Each row as an object, passed through `wrap` with the one or two sites that it is about. */
function* objects(
  output: Output,
  ids: Names,
  separator: string,
  wrap: (row: object, sites: number[]) => object,
): Generator<string, void> {
  let lead = '';
  const line = (row: object, sites: number[]): string => {
    const text = lead + JSON.stringify(wrap(row, sites));
    lead = separator;
    return text;
  };
  if (output.kind === 'links') {
    yield* linkRows(output, (s, t, value) =>
      line({ source: ids.at(s), target: ids.at(t), [output.valueName]: value, distance: output.distance?.(s, t) }, [
        s,
        t,
      ]),
    );
  } else {
    const columns = siteColumns(output);
    const cellsOf = (site: number): object => Object.fromEntries(columns.map(([name, cell]) => [name, cell(site)]));
    yield* rowsOf(sitesOf(output, ids.size), (site) => line({ id: ids.at(site), ...cellsOf(site) }, [site]));
  }
  if (lead) yield '\n';
}

export function* writeJson(output: Output, ids: Names): Generator<string, void> {
  yield '[\n';
  yield* objects(output, ids, ',\n', (row) => row);
  yield ']\n';
}

export function writeJsonLines(output: Output, ids: Names): Generator<string, void> {
  return objects(output, ids, '\n', (row) => row);
}

/** The name for a `crs` member, as before RFC 7946; none for WGS 84. GDAL also takes a definition there. */
function systemName({ system, degrees, metres }: Places): string | undefined {
  if (system ? isWgs84(system) : degrees) return undefined;
  const urn = system?.code && `urn:ogc:def:crs:${system.code.authority}::${system.code.number}`;
  if (system && system.kind !== 'unknown') return urn ?? system.definition;
  return degrees ? undefined : (urn ?? localPlane(metres));
}

export function* writeGeoJson(output: Output, ids: Names, places: Places): Generator<string, void> {
  const name = systemName(places);
  const crs = name === undefined ? '' : `"crs":${JSON.stringify({ type: 'name', properties: { name } })},`;
  yield `{"type":"FeatureCollection",${crs}"features":[\n`;
  yield* objects(output, ids, ',\n', (properties, sites) => ({
    type: 'Feature',
    properties,
    geometry: sites.length === 1 ? siteGeometry(places, sites[0]) : linkGeometry(places, sites[0], sites[1]),
  }));
  yield ']}\n';
}
