/** Builds a disk, transmission or shape graph from a table of points. */
import { FloatList } from '../../base/arrays.js';
import { InputError, OptionError } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { checkChoice } from '../../base/options.js';
import { parseAngle } from '../../formats/cells/angles.js';
import { converter } from '../../formats/cells/units.js';
import { pointOf, type RawGeometry } from '../../formats/gis/geometries.js';
import { labelOf, nameOf, type Table } from '../../formats/table/table.js';
import type { WantedNumber } from '../../formats/table/wants.js';
import { diskGraph, transmissionGraph } from '../../graphs/disk-graphs.js';
import { faultOf } from '../../graphs/input/sites.js';
import { shapeGraph } from '../../graphs/shape-graph.js';
import { isInSky, type SiteColumnChoice } from '../columns/choose-columns.js';
import { collectSites, columnName, geometryCells } from '../columns/collect-sites.js';
import { candidates, choosesNoSize, chosenColumn, unitOf } from '../columns/find-columns.js';
import {
  chooseMeasurement,
  describeSystem,
  type Measurement,
  offMapError,
  placesOf,
  type Units,
} from '../columns/measurement.js';
import { unitsPerDegree } from '../columns/stored-angles.js';
import type { Dataset } from '../dataset.js';
import { warnOfDoubts } from '../doubts/doubts.js';
import type { ReadOptions } from '../options.js';
import { describeRule, describeSetting } from '../rule.js';
import { boxOptionsOf } from './read-box.js';

const MOST = { x: limits.magnitude, y: limits.magnitude, z: limits.magnitude, r: limits.magnitude, lon: 360, lat: 90 };

function wantedNumber(table: Table, index: number, name: keyof typeof MOST): WantedNumber {
  const most = MOST[name];
  return {
    index,
    label: labelOf(table, index),
    least: name === 'r' ? 0 : -most,
    most,
    fault: (value) => faultOf(value, name),
  };
}

function wantedCoordinates(
  table: Table,
  { position, hours }: SiteColumnChoice,
  degrees: boolean,
  { raUnit }: ReadOptions,
): WantedNumber[] {
  if (!('x' in position)) return [];
  if (!degrees) return [wantedNumber(table, position.x, 'x'), wantedNumber(table, position.y, 'y')];
  const [perLon, perLat] = unitsPerDegree(table, position);
  const inDegrees = raUnit === undefined ? /deg/i.test(nameOf(table, position.x)) : raUnit === 'deg';
  return [
    {
      ...wantedNumber(table, position.x, 'lon'),
      parse: (text) => parseAngle(text, position.sky && (!inDegrees || text.includes('h')) ? 'ra' : 'lon'),
      factor: hours ? 15 : undefined,
      divisor: perLon,
    },
    {
      ...wantedNumber(table, position.y, 'lat'),
      parse: (text) => parseAngle(text, 'lat'),
      divisor: perLat,
    },
  ];
}

function addPoint(geometry: RawGeometry, degrees: boolean, into: FloatList[]): void {
  const point = pointOf(geometry);
  const fault = faultOf(point[0], degrees ? 'lon' : 'x') || faultOf(point[1], degrees ? 'lat' : 'y');
  if (fault) throw new InputError(fault);
  point.forEach((value, axis) => into[axis].push(value));
}

export async function readSites(table: Table, choice: SiteColumnChoice, options: ReadOptions): Promise<Dataset> {
  const { position, size } = choice;
  const measurement = await chooseMeasurement(table, choice, options);
  const { geo, toDegrees, projection, units } = measurement;
  const degrees = geo && !toDegrees;
  const { shape = 'disk' } = options;
  const model = checkChoice(
    '--model',
    options.model ?? (size?.role === 'range' && shape === 'disk' ? 'transmission' : 'disk'),
    ['disk', 'transmission'],
  );
  if (shape !== 'disk' && model === 'transmission')
    throw new OptionError('shapes are linked both ways, when they meet: --shape cannot go with --model transmission');
  const points = 'x' in position ? [] : [new FloatList(), new FloatList()];
  const numbers = wantedCoordinates(table, choice, degrees, options);
  if (choice.z !== null) numbers.push(wantedNumber(table, choice.z, 'z'));
  if (size) numbers.push(wantedNumber(table, size.index, 'r'));
  const other =
    'x' in position
      ? undefined
      : geometryCells(table, position.geometry, options, (point) => addPoint(point, degrees, points));
  const collected = await collectSites(table, choice, options, { numbers, other });
  const { collector, restrictions } = collected;

  const [x, y, ...more] = [...points, ...collector.numbers.slice(0, numbers.length)].map((list) => list.view());
  const [z, r] = choice.z === null ? [undefined, more[0]] : (more as [Float64Array, Float64Array]);
  const height = choice.z === null || options.unit !== undefined ? undefined : unitOf(table, choice.z);
  if (z && height && height !== units.base) z.set(z.map(converter(height, units.base)));
  if (size) {
    const convert = converter(units.size ?? units.base, units.base);
    for (let i = 0; i < r.length; i++) r[i] = convert(r[i]) / (size.role === 'diameter' ? 2 : 1);
  }
  const places = placesOf(measurement, { x, y, z, geometries: other?.geometries });
  warnOfDoubts({ table, choice, options, collected, units, measurement, places, points: { x, y, z, r } });
  const rule = {
    range: size ? undefined : options.positionsOnly ? 0 : (units.range ?? 0),
    gap: units.gap,
    sphereRadius: units.sphereRadius,
    dimensions: z ? (3 as const) : undefined,
    ...boxOptionsOf(collector, z, options, units.base),
    ...restrictions,
    adopt: true,
  };
  const [lon, lat] = inDegrees(measurement, x, y);
  const sites = geo ? { lon, lat, r } : { x, y, z, r };
  const graph =
    shape === 'disk'
      ? (model === 'disk' ? diskGraph : transmissionGraph)(sites, rule)
      : shapeGraph(sites, { ...rule, shape });

  return {
    ...collected.rest,
    graph,
    places,
    ground: options.ground && projection ? { projString: projection.projString } : undefined,
    system: describeSystem(measurement),
    unusedSize: options.positionsOnly ? unusedSizeOf(table, choice, options) : undefined,
    unit: units.shown,
    columns: [...describePosition(table, choice, units), ...collected.columns].join(', '),
    rule: options.positionsOnly
      ? `any two sites, by their distance ${describeSetting(graph.geometry, units.shown)}`
      : describeRule(graph.geometry, units.shown),
  };
}

/** The coordinates as they are, unless they need converting. */
function inDegrees(measurement: Measurement, x: Float64Array, y: Float64Array): Float64Array[] {
  const { toDegrees } = measurement;
  if (!toDegrees) return [x, y];
  const [lon, lat] = [new Float64Array(x.length), new Float64Array(x.length)];
  for (let i = 0; i < x.length; i++) {
    const place = toDegrees.inverse(x[i], y[i]);
    if (!place) throw offMapError(measurement, x[i], y[i]);
    lon[i] = place[0];
    lat[i] = place[1];
  }
  return [lon, lat];
}

function unusedSizeOf(table: Table, { position }: SiteColumnChoice, options: ReadOptions): string | undefined {
  if (choosesNoSize(table, options)) return undefined;
  const named = isInSky(position) ? undefined : candidates(table, ['radius', 'diameter', 'range']).indices.at(0);
  const index = chosenColumn(table, '--radius', options.radius ?? options.diameter) ?? named;
  return index === undefined ? undefined : labelOf(table, index);
}

function describePosition(table: Table, { position, z, size, hours }: SiteColumnChoice, units: Units): string[] {
  const column = (index: number): string => columnName(table, index);
  const sky = isInSky(position);
  const [first, second] = sky
    ? ['right ascension', 'declination']
    : position.geo
      ? ['longitude', 'latitude']
      : ['x', 'y'];
  const half = size?.role === 'diameter' ? 'half of ' : '';
  return [
    'x' in position
      ? `${first} = ${column(position.x)}${hours ? ' in hours' : ''}, ${second} = ${column(position.y)}`
      : `${first} and ${second} = the points in ${column(position.geometry)}`,
    ...(z === null ? [] : [`z = ${column(z)}`]),
    ...(size ? [`radius = ${half}${column(size.index)}${units.shown && ` in ${units.size ?? units.shown}`}`] : []),
  ];
}
