/** Tables as JSON and as GeoJSON (RFC 7946). */
import { RADIANS, wrapLongitude } from '../../geometry/sphere.js';
import { linkRows, type Names, type Output, type Places, rowsOf, siteColumns, sitesOf } from './output.js';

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

type Position = [number, number, ...number[]];

export function* writeGeoJson(output: Output, ids: Names, { x, y, z, sphereRadius }: Places): Generator<string, void> {
  const positionOf = (site: number): Position => [
    sphereRadius === null || x[site] === 180 ? x[site] : wrapLongitude(x[site]),
    y[site],
    ...(z ? [z[site]] : []),
  ];
  const geometryOf = (sites: number[]): object => {
    const [a, b] = sites.map(positionOf);
    if (!b) return { type: 'Point', coordinates: a };
    return sphereRadius !== null && Math.abs(a[0] - b[0]) > 180
      ? acrossAntimeridian(a, b)
      : { type: 'LineString', coordinates: [a, b] };
  };
  yield '{"type":"FeatureCollection","features":[\n';
  yield* objects(output, ids, ',\n', (properties, sites) => ({
    type: 'Feature',
    properties,
    geometry: geometryOf(sites),
  }));
  yield ']}\n';
}

/** A link cut in two where its great circle meets the antimeridian (RFC 7946, section 3.1.9). */
function acrossAntimeridian(a: Position, b: Position): object {
  if (Math.abs(a[0]) === 180) return { type: 'LineString', coordinates: [[-a[0], a[1]], b] };
  if (Math.abs(b[0]) === 180) return { type: 'LineString', coordinates: [a, [-b[0], b[1]]] };
  const [toA, toB] = [a, b].map(([lon]) => (180 - Math.abs(lon)) * RADIANS);
  const slope =
    (Math.tan(a[1] * RADIANS) * Math.sin(toB) + Math.tan(b[1] * RADIANS) * Math.sin(toA)) / Math.sin(toA + toB);
  const [edge, lat] = [180 * Math.sign(a[0]), Math.atan(slope) / RADIANS];
  return {
    type: 'MultiLineString',
    coordinates: [
      [a, [edge, lat]],
      [[-edge, lat], b],
    ],
  };
}
