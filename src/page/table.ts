/** The sites as they now are, as a file. */
import type { PageData } from '../draw/page-data.js';
import type { Ids } from '../datasets/ids.js';
import { keptBeside } from '../datasets/results/writers.js';
import { FROM_WEB_MERCATOR, fromAngles, type ToDegrees } from '../formats/crs/to-degrees.js';
import { KeptColumn } from '../formats/table/kept-column.js';
import type { Places } from '../formats/write/features.js';
import type { Output } from '../formats/write/output.js';
import { writeCsv } from '../formats/write/write-csv.js';
import { writeGeoJson } from '../formats/write/write-json.js';
import { TextList } from '../base/texts.js';
import type { LiveGraph } from './live-graph.js';
import { outlineOf } from './outlines.js';
import { switchedOff } from './plan.js';
import type { Columns } from './result-columns.js';

export type TableFormat = 'csv' | 'geojson';

/** Undefined where the sites are held in the file's own coordinates. */
function conversionOf({ frame: { own, system } }: PageData): ToDegrees | undefined {
  if (!own) return undefined;
  return system?.kind === 'web-mercator' ? FROM_WEB_MERCATOR : fromAngles(system?.factor ?? 1);
}

/** A site that has not moved keeps the numbers that were read. */
function placesOf(data: PageData, { whole }: LiveGraph): Places {
  const { own, ...frame } = data.frame;
  const back = conversionOf(data);
  const [x, y] = (['x', 'y'] as const).map((axis) =>
    whole[axis].map((value, site) =>
      !own || !back ? value : value === data.geometry[axis][site] ? own[axis][site] : back[axis](value),
    ),
  );
  return { ...frame, x, y, z: whole.z };
}

function outlinesOf(data: PageData): TextList | undefined {
  const { polygons, x } = data.geometry;
  const back = conversionOf(data);
  const convert = (u: number, v: number): number[] => (back ? [back.x(u), back.y(v)] : [u, v]);
  return polygons && TextList.of(Array.from(x, (_, shape) => JSON.stringify(outlineOf(polygons, shape, convert))));
}

/** Added sites have empty cells. */
function keptColumnOf({ name, cells, type }: PageData['kept'][number], index: number, size: number): KeptColumn {
  const [column, texts] = [new KeptColumn(index, name, type === 'text'), TextList.unpack(cells)];
  for (let site = 0; site < size; site++) {
    const text = site < texts.length ? texts.at(site) : '';
    column.push(type === 'boolean' && text !== '' ? text === 'true' : text);
  }
  return column;
}

export function tableOf(data: PageData, ids: Ids, live: LiveGraph, results: Columns, format: TableFormat): Blob {
  const { r, groups, polygons } = live.whole;
  const places = placesOf(data, live);
  const { x, y, z, degrees } = places;
  const off = new Set(switchedOff(live.plan.edits));
  const columns: Columns = {};
  // A kept column that was read as a coordinate or the radius lends its name, in place of its stale values.
  const lent = new Set<PageData['kept'][number]>();
  const add = (role: string, usual: string, values: Float64Array): void => {
    const source = data.kept.find((column) => column.role === role);
    const lends = source && !['id', 'group', 'on', ...Object.keys({ ...columns, ...results })].includes(source.name);
    if (lends) lent.add(source);
    columns[lends ? source.name : usual] = (site) => values[site];
  };
  add('x', degrees ? 'lon' : 'x', x);
  add('y', degrees ? 'lat' : 'y', y);
  if (z) add('z', 'z', z);
  if (typeof r === 'number') columns.range = () => r;
  else if (!polygons) add('r', 'radius', r);
  if (groups) columns.group = (site) => data.groupNames[groups[site]];
  Object.assign(columns, { on: (site: number) => !off.has(site) }, results);

  const kept = data.kept.filter((column) => !lent.has(column)).map((column, i) => keptColumnOf(column, i, ids.size));
  const output: Output = { kind: 'sites', columns, kept: keptBeside(kept, Object.keys(columns)) };
  return format === 'csv'
    ? new Blob([...writeCsv(output, ids, ',')], { type: 'text/csv' })
    : new Blob([...writeGeoJson(output, ids, { ...places, geometries: outlinesOf(data) })], {
        type: 'application/geo+json',
      });
}
