/** Reads the two files of a join, and brings them into one space, one unit and one numbering of groups; or says why that cannot be. */
import { extent } from '../../base/arrays.js';
import { DiskGraphError, InputError } from '../../base/errors.js';
import { printable } from '../../base/words.js';
import { converter, parseDistance, type Unit } from '../../formats/cells/units.js';
import type { CoordinateSystem } from '../../formats/crs/system.js';
import { SKY_RADIUS } from '../../geometry/sphere.js';
import type { Geometry } from '../../graphs/geometry.js';
import { concatenated, type Sides } from '../../join/sides.js';
import type { Dataset, TimeScale } from '../dataset.js';
import type { ReadOptions } from '../options.js';

/** One of the two files. */
export interface SideFile {
  name: string;
  /** Reads it with its own options and these. Warnings are left in the dataset. */
  read(more: ReadOptions): Promise<Dataset>;
  /** The flag that sets an option for this file, such as `--with-crs`. */
  flag(name: string): string;
}

interface Side extends SideFile {
  dataset: Dataset;
  geometry: Geometry;
  system: CoordinateSystem | undefined;
  /** Whether the file, or a flag, says what unit its planar coordinates are in. */
  hasUnit: boolean;
}

export interface JoinInput {
  datasets: [Dataset, Dataset];
  sides: Sides;
  unit: string;
  /** Doubts about the two files together. */
  warnings: string[];
}

export async function readSides(files: [SideFile, SideFile], { range, gap }: ReadOptions): Promise<JoinInput> {
  let [a, b] = [await readSide(files[0]), await readSide(files[1])];
  const warnings: string[] = [];
  if (!isFlat(a) || !isFlat(b) || (a.system && b.system && !isSameSystem(a.system, b.system))) {
    const isBare = [range, gap].some((given) => {
      const distance = given === undefined ? null : parseDistance('the distance', given);
      return distance && distance.value > 0 && !distance.unit;
    });
    const other = [a, b].find((side) => isFlat(side) && side.hasUnit && side.dataset.unit !== 'm');
    if (isBare && other)
      warnings.push(`the distance has no unit, and counts as metres, though ${other.name} is in other units: add one`);
    [a, b] = [await onGround(a, b), await onGround(b, a)];
    if (a.geometry.sphereRadius !== b.geometry.sphereRadius)
      throw new InputError(
        `${a.name} is measured ${sphereOf(a)}, and ${b.name} ${sphereOf(b)}: name the columns of both alike, or pass one --sphere-radius`,
      );
  } else [a, b] = [await inUnitOf(a, b), await inUnitOf(b, a)];

  const { unit } = (a.hasUnit || !b.hasUnit ? a : b).dataset;
  const first = a.geometry;
  const isConverted = a.hasUnit && b.hasUnit && b.dataset.unit !== unit;
  const second = isConverted ? converted(b.geometry, converter(b.dataset.unit as Unit, unit as Unit)) : b.geometry;
  if (Boolean(first.z) !== Boolean(second.z)) {
    const [high, flat] = first.z ? [a, b] : [b, a];
    throw new InputError(
      `${high.name} is in space, and ${flat.name} is flat: pass ${flat.flag('z')} COLUMN, or ${high.flag('z')} none`,
    );
  }
  const boxes = [first, second].map(({ box, boxVectors }) => box && `${box.join()} ${boxVectors?.join()}`);
  if (boxes[0] && boxes[1] && boxes[0] !== boxes[1])
    throw new InputError(`${a.name} and ${b.name} have different periodic boxes: pass one --box, or --periodic none`);
  const { box, boxVectors } = first.box ? first : second;
  if (isFlat(a) && !box && !(a.system && b.system) && areFarApart(first, second))
    warnings.push(
      `${a.name} and ${b.name} lie far apart, so they may be in different coordinate systems or units: name those with --crs and --with-crs, or --unit and --with-unit`,
    );
  const [groups, between] = [byValue(a, b, 'groups'), byValue(a, b, 'between')];
  if (groups?.subarray(first.x.length).every((group) => group === a.dataset.groupNames?.length))
    warnings.push(`no group of ${a.name} has the same value as one of ${b.name}, so nothing is matched`);
  const hasRule = (range ?? gap) !== undefined || [first, second].some(({ r, polygons }) => !polygons && r !== 0);
  const sides = { first: { ...first, box, boxVectors }, second, groups, between, ...sharedTimes(a, b), hasRule };
  return { datasets: [a.dataset, b.dataset], sides, unit, warnings };
}

async function readSide(file: SideFile, more: ReadOptions = {}): Promise<Side> {
  const dataset = await file.read({ radiiOptional: true, unlinked: true, ...more });
  const { geometry } = dataset.graph;
  if (!geometry) throw new InputError(`${file.name} lists links, and a join needs sites with coordinates`);
  const { system, metres } = dataset.places ?? {};
  const isNamed = system && system.kind !== 'unknown' && system.kind !== 'local';
  return { ...file, dataset, geometry, system: isNamed ? system : undefined, hasUnit: metres !== undefined };
}

function isFlat({ geometry }: Side): boolean {
  return geometry.sphereRadius === null;
}

function isSameSystem(a: CoordinateSystem, b: CoordinateSystem): boolean {
  if (a.code && b.code) return a.code.authority === b.code.authority && a.code.number === b.code.number;
  return a.definition !== undefined && a.definition === b.definition;
}

function sphereOf({ geometry: { sphereRadius } }: Side): string {
  return sphereRadius === SKY_RADIUS ? 'in angles' : `on a sphere of radius ${sphereRadius} m`;
}

/** A side on the sphere, with any projection undone. */
async function onGround(side: Side, other: Side): Promise<Side> {
  if (!isFlat(side)) return side;
  const theirs = `${other.name} is in ${other.system ? printable(other.system.name) : 'longitude and latitude'}`;
  if (!side.system)
    throw new InputError(
      `${theirs}, and ${side.name} has x and y in no named system: name it with ${side.flag('crs')} EPSG:N, or pass ${side.flag('geo')} if they are longitude and latitude`,
    );
  try {
    return await readSide(side, { ground: true });
  } catch (error) {
    if (error instanceof DiskGraphError)
      error.message = `${theirs}, so both files must be measured on the ground. ${error.message}`;
    throw error;
  }
}

/** Coordinates without a unit take that of the other file. They are read again if they were assumed to be in another. */
async function inUnitOf(side: Side, other: Side): Promise<Side> {
  if (side.hasUnit || !other.hasUnit || side.dataset.unit === '') return side;
  const { code, definition } = other.system ?? {};
  const crs = code ? `${code.authority}:${code.number}` : definition;
  return readSide(side, crs ? { crs } : { unit: other.dataset.unit });
}

function converted(geometry: Geometry, convert: (length: number) => number): Geometry {
  const { x, y, z, r, box, boxVectors, polygons } = geometry;
  const all = (values: Float64Array): Float64Array => values.map((value) => convert(value));
  const magnitude = convert(geometry.magnitude);
  return {
    ...geometry,
    x: all(x),
    y: all(y),
    z: z && all(z),
    r: typeof r === 'number' ? convert(r) : all(r),
    box: box && all(box),
    boxVectors: boxVectors && all(boxVectors),
    magnitude,
    polygons: polygons && { ...polygons, x: all(polygons.x), y: all(polygons.y), magnitude },
  };
}

/** Whether two sets of many sites are further apart than ten times their own widths. */
function areFarApart(first: Geometry, second: Geometry): boolean {
  const sets = [first, second].map((side) => side.polygons ?? side);
  if (sets.some(({ x }) => x.length < 10)) return false;
  const [a, b] = sets.map(({ x, y }) => [extent(x), extent(y)]);
  const width = Math.max(...[...a, ...b].map(([low, high]) => high - low));
  return a.some(([low, high], axis) => Math.max(b[axis][0] - high, low - b[axis][1]) > 10 * width);
}

/** Refuses a column that only one of the files has. Returns whether both have it. */
function haveBoth(a: Side, b: Side, column: 'groups' | 'between' | 'times', flag: string): boolean {
  if (!a.geometry[column] === !b.geometry[column]) return Boolean(a.geometry[column]);
  const [having, lacking] = a.geometry[column] ? [a, b] : [b, a];
  throw new InputError(
    `${having.name} has a column for --${flag}, and ${lacking.name} has none: pass ${lacking.flag(flag)} COLUMN, or ${having.flag(flag)} none`,
  );
}

/** Numbers the values of both files by their texts. Those that only the second has share one number. */
function byValue(a: Side, b: Side, column: 'groups' | 'between'): Int32Array | undefined {
  if (!haveBoth(a, b, column, column === 'groups' ? 'by' : column)) return undefined;
  const [names, otherNames] = [a, b].map(
    ({ dataset }) => dataset[column === 'groups' ? 'groupNames' : 'betweenNames'] ?? [],
  );
  const [own, other] = [a, b].map(({ geometry }) => geometry[column] as Int32Array);
  const numbers = new Map(names.map((name, number) => [name, number]));
  const renumbered = otherNames.map((name) => numbers.get(name) ?? names.length);
  return new Int32Array(
    concatenated(
      own,
      other.map((number) => renumbered[number]),
    ),
  );
}

/** Brings the times of both files to one origin, and to the finer of their ticks. */
function sharedTimes(a: Side, b: Side): Pick<Sides, 'times' | 'within'> {
  if (!haveBoth(a, b, 'times', 'time')) return {};
  const scales = [a, b].map(({ dataset }) => dataset.timeScale as TimeScale);
  if (scales[0].kind !== scales[1].kind)
    throw new InputError(
      `the times of ${a.name} are ${scales[0].kind}, and those of ${b.name} ${scales[1].kind}: write them alike, or name what one lacks with --time-zone, --time-unit or their --with- twins`,
    );
  const finer = (scales[0].perUnit ?? Infinity) >= (scales[1].perUnit ?? Infinity) ? 0 : 1;
  const { perUnit } = scales[finer];
  const origin = Math.min(scales[0].origin, scales[1].origin);
  const [own, other] = [a, b].map(({ geometry }, side) => {
    const [per, start] = [scales[side].perUnit ?? 1, scales[side].origin - origin];
    return (geometry.times as Float64Array).map((time) =>
      perUnit ? start * perUnit + time * (perUnit / per) : time / per,
    );
  });
  const times = concatenated(own, other);
  if (perUnit && !times.every(Number.isSafeInteger))
    throw new InputError(
      'the times of both files span too long for their decimals: round them, or read a shorter period',
    );
  return { times, within: [a, b][finer].geometry.within };
}
