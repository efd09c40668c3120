/** From a table to a geometric graph. */
import { extent } from '../arrays.js';
import { InputError, OptionError } from '../errors.js';
import { EARTH_RADIUS } from '../geometry/sphere.js';
import { diskGraph, transmissionGraph } from '../graphs/disk-graphs.js';
import type { Geometry } from '../graphs/geometry.js';
import { faultOf } from '../graphs/sites.js';
import { limits } from '../limits.js';
import { checkChoice } from '../options.js';
import { chooseSiteColumns, type SiteColumnChoice, unitOf } from './choose-columns.js';
import type { Dataset } from './dataset.js';
import { Ids, TextList } from './ids.js';
import type { ReadOptions } from './options.js';
import { Collector, labelOf, type Table, type WantedNumber } from './table.js';
import { checkUnitOnSphere, converter, inUnit, parseDistance, parseUnit, type Unit } from './units.js';
import { formatLength } from './words.js';

const MOST = { x: limits.magnitude, y: limits.magnitude, r: limits.magnitude, lon: 360, lat: 90 };

export function wantedNumber(table: Table, index: number, name: keyof typeof MOST): WantedNumber {
  const most = MOST[name];
  return { index, label: labelOf(table, index), least: name === 'r' ? 0 : -most, most, fault: (value) => faultOf(value, name) };
}

/** The collected ids; or else row numbers, which stay those of the file when rows are skipped. */
export function idsOf({ texts, rows, skipped }: Collector): Ids {
  const size = rows - skipped.length;
  if (size === 0) throw new InputError(rows === 0 ? 'the file has no rows of data' : 'every row of the file is bad');
  if (texts.length > 0 || skipped.length === 0) return new Ids(size, texts[0]);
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

export async function readSites(table: Table, options: ReadOptions): Promise<Dataset> {
  const choice = chooseSiteColumns(table, options);
  const { geo, size, id } = choice;
  const units = chooseUnits(table, choice, options);
  const model = checkChoice('--model', options.model ?? (size?.role === 'range' ? 'transmission' : 'disk'), ['disk', 'transmission']);
  const numbers = [wantedNumber(table, choice.x, geo ? 'lon' : 'x'), wantedNumber(table, choice.y, geo ? 'lat' : 'y')];
  if (size) numbers.push(wantedNumber(table, size.index, 'r'));
  const texts = id === null ? [] : [{ index: id, label: labelOf(table, id) }];
  const collector = await new Collector(table, { numbers, texts }, options).collect();
  const ids = idsOf(collector);

  const [x, y, r] = collector.numbers.map((list) => list.view());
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
  const rule = { range: options.positionsOnly ? 0 : units.range, gap: units.gap, sphereRadius: geo ? sphereRadiusOf(options) : undefined };
  const graph = (model === 'disk' ? diskGraph : transmissionGraph)(geo ? { lon: x, lat: y, r } : { x, y, r }, rule);

  const column = (index: number): string => `${table.header?.[index] ? '' : 'column '}${labelOf(table, index)}`;
  const columns = [
    `${geo ? 'longitude' : 'x'} = ${column(choice.x)}`,
    `${geo ? 'latitude' : 'y'} = ${column(choice.y)}`,
    size && `radius = ${size.role === 'diameter' ? 'half of ' : ''}${column(size.index)}${units.size ? ` in ${units.size}` : ''}`,
    `id = ${id === null ? 'row number' : column(id)}`,
  ];
  return {
    graph,
    ids,
    unit: units.shown,
    format: `${table.format}${collector.mark === 'comma' ? ', decimal commas' : ''}`,
    columns: columns.filter(Boolean).join(', '),
    rule: options.positionsOnly ? `any two sites, by their distance ${surfaceOf(graph.geometry)}` : describeRule(graph.geometry, units.shown),
    skippedRows: collector.skipped.toArray(),
  };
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

function chooseUnits(table: Table, { x, y, geo, size }: SiteColumnChoice, options: ReadOptions): Units {
  const [range, gap] = (['range', 'gap'] as const).map((name) => {
    const given = options[name];
    return given === undefined ? undefined : parseDistance(`--${name}`, given);
  });
  const flagged = options.radiusUnit === undefined ? undefined : parseUnit('--radius-unit', options.radiusUnit);
  const sizeUnit = size ? (flagged ?? unitOf(table, size.index)) : undefined;
  const [xUnit, yUnit] = geo ? [] : [unitOf(table, x), unitOf(table, y)];
  if (xUnit && yUnit && xUnit !== yUnit) throw new OptionError(`x is in ${xUnit} and y in ${yUnit}: give both in one unit`);
  if (geo) Object.entries({ '--range': range?.unit, '--gap': gap?.unit, 'the size column': sizeUnit }).forEach(([what, unit]) => checkUnitOnSphere(what, unit));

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

export function surfaceOf({ sphereRadius }: Geometry): string {
  if (sphereRadius === null) return 'in the plane';
  return `along great circles ${sphereRadius === EARTH_RADIUS ? 'of the Earth' : `of a sphere of radius ${formatLength(sphereRadius, 'm')}`}`;
}

export function describeRule(geometry: Geometry, unit: string): string {
  const { r, gap, directed } = geometry;
  const amount = (value: number): string => `${value}${unit && ` ${unit}`}`;
  const extra = gap > 0 ? ` + ${amount(gap)}` : '';
  const surface = surfaceOf(geometry);
  if (typeof r === 'number') {
    return `two sites are linked${directed ? ', both ways,' : ''} when they are at most ${amount(r)}${extra} apart, ${surface}`;
  }
  if (directed) return `a site links to every site in its disk (distance ≤ its radius${extra}), ${surface}`;
  return `two sites are linked when their disks meet (distance ≤ the sum of their radii${extra}), ${surface}`;
}
