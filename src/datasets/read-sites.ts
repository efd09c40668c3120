/** From a table to a geometric graph. */
import { extent, FloatList } from '../arrays.js';
import { InputError, OptionError } from '../errors.js';
import { EARTH_RADIUS } from '../geometry/sphere.js';
import { diskGraph, transmissionGraph } from '../graphs/disk-graphs.js';
import { shapeGraph } from '../graphs/shape-graph.js';
import { faultOf } from '../graphs/sites.js';
import { limits } from '../limits.js';
import { checkChoice } from '../options.js';
import { TextList } from '../texts.js';
import { type SiteColumnChoice, unitOf } from './choose-columns.js';
import type { Dataset } from './dataset.js';
import { pointOf } from '../formats/geometries.js';
import { Ids } from './ids.js';
import type { ReadOptions } from './options.js';
import { Collector, type WantedText, type WantedCell, type WantedNumber } from '../formats/collector.js';
import { labelOf, type Table } from '../formats/table.js';
import { checkUnitOnSphere, converter, inUnit, parseDistance, parseUnit, type Unit } from '../formats/units.js';
import { plural } from '../words.js';
import { groupsOf } from './groups.js';
import { describeRule, describeSetting } from './rule.js';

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

/** The column of the ids, if there is one, and then those of groups. */
export function wantedTexts(table: Table, { id, by }: SiteColumnChoice): WantedText[] {
  const groups = by.map((index) => ({ index, label: labelOf(table, index), required: true, groups: true }));
  return id === null ? groups : [{ index: id, label: labelOf(table, id) }, ...groups];
}

/** How the report names a column; or, for ids, the lack of one. */
export function columnName(table: Table, index: number | null): string {
  return index === null ? 'row number' : `${table.header?.[index] ? '' : 'column '}${labelOf(table, index)}`;
}

/** The collected ids; or else row numbers, which stay those of the file when rows are skipped. */
export function idsOf({ texts, rows, size, skipped }: Collector, { id }: SiteColumnChoice): Ids {
  if (size === 0) throw new InputError(rows === 0 ? 'the file has no rows of data' : 'every row of the file is bad');
  if (id !== null || skipped.length === 0) return new Ids(size, id === null ? null : texts[0]);
  const numbers = new TextList();
  for (let row = 1, next = 0; row <= rows; row++) {
    if (next < skipped.length && skipped.values[next] === row) next++;
    else numbers.push(String(row));
  }
  return new Ids(size, numbers);
}

export function sphereRadiusOf({ sphereRadius }: ReadOptions): number {
  return sphereRadius === undefined ? EARTH_RADIUS : inUnit(parseDistance('--sphere-radius', sphereRadius), 'm');
}

/** Takes in a column of point geometries. */
function wantedPoints(table: Table, index: number, geo: boolean, into: FloatList[]): WantedCell {
  const take = (cell: unknown): void => {
    const point = pointOf(cell);
    const fault = faultOf(point[0], geo ? 'lon' : 'x') || faultOf(point[1], geo ? 'lat' : 'y');
    if (fault) throw new InputError(fault);
    point.forEach((value, axis) => into[axis].push(value));
  };
  return { index, label: labelOf(table, index), take };
}

export async function readSites(table: Table, choice: SiteColumnChoice, options: ReadOptions): Promise<Dataset> {
  const { position, size, id, by } = choice;
  const { geo } = position;
  const units = chooseUnits(table, choice, options);
  const { shape = 'disk' } = options;
  const model = checkChoice(
    '--model',
    options.model ?? (size?.role === 'range' && shape === 'disk' ? 'transmission' : 'disk'),
    ['disk', 'transmission'],
  );
  if (shape !== 'disk' && model === 'transmission')
    throw new OptionError('shapes are linked both ways, when they meet: --shape cannot go with --model transmission');
  const points = 'x' in position ? [] : [new FloatList(), new FloatList()];
  const numbers =
    'x' in position
      ? [wantedNumber(table, position.x, geo ? 'lon' : 'x'), wantedNumber(table, position.y, geo ? 'lat' : 'y')]
      : [];
  if (choice.z !== null) numbers.push(wantedNumber(table, choice.z, 'z'));
  if (size) numbers.push(wantedNumber(table, size.index, 'r'));
  const other = 'x' in position ? undefined : wantedPoints(table, position.geometry, geo, points);
  const collector = await new Collector(
    table,
    { numbers, texts: wantedTexts(table, choice), other },
    options,
  ).collect();
  const ids = idsOf(collector, choice);
  const named = groupsOf(collector.texts.slice(id === null ? 0 : 1));

  const [x, y, ...more] = [...points, ...collector.numbers].map((list) => list.view());
  const [z, r] = choice.z === null ? [undefined, more[0]] : (more as [Float64Array, Float64Array]);
  const height = choice.z === null ? undefined : unitOf(table, choice.z);
  if (z && height && height !== units.base) z.set(z.map(converter(height, units.base)));
  if (size) {
    const convert = converter(units.size ?? units.base, units.base);
    for (let i = 0; i < r.length; i++) r[i] = convert(r[i]) / (size.role === 'diameter' ? 2 : 1);
  }
  if (!geo && !options.planar && units.assumed && looksLikeDegrees(x, y)) {
    options.onWarning?.(
      'x and y look like degrees, but a distance has a unit, so they count as metres. ' +
        'If they are longitude and latitude, pass --geo; if not, --planar says so',
    );
  }
  const rule = {
    range: size ? undefined : options.positionsOnly ? 0 : (units.range ?? 0),
    gap: units.gap,
    sphereRadius: geo ? sphereRadiusOf(options) : undefined,
    dimensions: z ? (3 as const) : undefined,
    box: boxOf(collector, z, options, units.base),
    groups: named?.groups,
  };
  const sites = geo ? { lon: x, lat: y, r } : { x, y, z, r };
  const graph =
    shape === 'disk'
      ? (model === 'disk' ? diskGraph : transmissionGraph)(sites, rule)
      : shapeGraph(sites, { ...rule, shape });

  const column = (index: number | null): string => columnName(table, index);
  const [first, second] = geo ? ['longitude', 'latitude'] : ['x', 'y'];
  const columns = [
    'x' in position
      ? `${first} = ${column(position.x)}, ${second} = ${column(position.y)}`
      : `${first} and ${second} = the points in ${column(position.geometry)}`,
    choice.z !== null && `z = ${column(choice.z)}`,
    size &&
      `radius = ${size.role === 'diameter' ? 'half of ' : ''}${column(size.index)}${units.shown && ` in ${units.size ?? units.shown}`}`,
    `id = ${column(id)}`,
    named && `${plural(named.names.length, 'group')} by ${by.map(column).join(' and ')}`,
  ];
  return {
    graph,
    ids,
    groupNames: named?.names,
    unit: units.shown,
    format: `${table.format}${collector.mark === 'comma' ? ', decimal commas' : ''}`,
    columns: columns.filter(Boolean).join(', '),
    rule: options.positionsOnly
      ? `any two sites, by their distance ${describeSetting(graph.geometry, units.shown)}`
      : describeRule(graph.geometry, units.shown),
    skippedRows: collector.skipped.toArray(),
  };
}

/** The box of the flag, or else the file's. */
function boxOf(
  { box, boxFault }: Collector,
  z: Float64Array | undefined,
  options: ReadOptions,
  unit: Unit,
): number[] | undefined {
  if (options.box !== undefined) {
    const sides = typeof options.box === 'string' ? options.box.split(',') : options.box;
    const isOpen = (side: string | number): boolean => /^\s*inf(inity)?\s*$/i.test(String(side));
    return sides.map((side) => (isOpen(side) ? Infinity : inUnit(parseDistance('--box', side), unit)));
  }
  if (boxFault) throw new InputError(boxFault);
  if (!box || !z) return box?.slice(0, 2);
  // A simulation in the plane still has a thin periodic box around z = 0.
  return z.every((height) => height === z[0]) ? [box[0], box[1], Infinity] : box;
}

interface Units {
  /** The unit of planar coordinates, and of all lengths. */
  base: Unit;
  /** `base`, or '' if nothing has a unit. */
  shown: string;
  /** Whether planar coordinates count as metres only because something else has a unit. */
  assumed: boolean;
  size: Unit | undefined;
  range: number | undefined;
  gap: number | undefined;
}

function chooseUnits(table: Table, { position, size }: SiteColumnChoice, options: ReadOptions): Units {
  const { geo } = position;
  const [range, gap] = (['range', 'gap'] as const).map((name) => {
    const given = options[name];
    return given === undefined ? undefined : parseDistance(`--${name}`, given);
  });
  const flagged = options.radiusUnit === undefined ? undefined : parseUnit('--radius-unit', options.radiusUnit);
  const sizeUnit = size ? (flagged ?? unitOf(table, size.index)) : undefined;
  if (geo && size && !sizeUnit && /°|(^|[^a-z])deg/i.test(table.header?.[size.index] ?? '')) {
    throw new OptionError(
      `column ${labelOf(table, size.index)} looks like degrees, and a radius must be a length: convert it (a degree is about 111.195 km), or pass --radius-unit`,
    );
  }
  const [xUnit, yUnit] = geo || !('x' in position) ? [] : [unitOf(table, position.x), unitOf(table, position.y)];
  if (xUnit && yUnit && xUnit !== yUnit)
    throw new OptionError(`x is in ${xUnit} and y in ${yUnit}: give both in one unit`);
  if (geo)
    Object.entries({ '--range': range?.unit, '--gap': gap?.unit, 'the size column': sizeUnit }).forEach(
      ([what, unit]) => checkUnitOnSphere(what, unit),
    );

  const base = xUnit ?? yUnit ?? 'm';
  const anyUnit = (range?.unit ?? gap?.unit ?? sizeUnit) !== undefined;
  const stated = geo || (xUnit ?? yUnit) !== undefined;
  return {
    base,
    shown: stated || anyUnit ? base : '',
    assumed: anyUnit && !stated,
    size: sizeUnit,
    range: range && inUnit(range, base),
    gap: gap && inUnit(gap, base),
  };
}

function looksLikeDegrees(x: Float64Array, y: Float64Array): boolean {
  const [[west, east], [south, north]] = [extent(x), extent(y)];
  return west >= -180 && east <= 360 && south >= -90 && north <= 90;
}
