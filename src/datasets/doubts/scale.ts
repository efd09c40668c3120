/** Warnings that coordinates, sizes or distances are probably in another unit than was assumed. */
import { extent } from '../../base/arrays.js';
import { formatLength } from '../../base/words.js';
import { isNumeric } from '../../formats/cells/numbers.js';
import { unitOfMetres } from '../../formats/cells/units.js';
import { wordsOf } from '../../formats/table/column-names.js';
import { labelOf, nameOf } from '../../formats/table/table.js';
import { isInSky } from '../columns/choose-columns.js';
import type { Doubt, Reading } from './reading.js';
import { fitsDegrees } from './system.js';

/** Whether the sizes are dbh: a tree's diameter at breast height. */
function isDbh({ table, choice }: Reading): boolean {
  return choice.size !== null && wordsOf(nameOf(table, choice.size.index)).includes('dbh');
}

/** Planar coordinates that have no unit are taken as metres once a distance has one. */
export const assumedUnit: Doubt = (reading) => {
  const { table, choice, options, units, points, places, vertices } = reading;
  const { position } = choice;
  if (!units.assumed || ('x' in position && /utm/i.test(nameOf(table, position.x)))) return undefined;
  const { x, y } = vertices ?? places;
  const [[west, east], [south, north]] = [extent(x), extent(y)];
  const fitsGlobe = !options.planar && !points?.z && fitsDegrees(reading);
  // --radius-unit, sizes in metres and a dbh all imply metres. A survey plot usually includes its origin; degrees
  // rarely do.
  const said = !units.given && (options.radiusUnit !== undefined || units.size === 'm' || isDbh(reading));
  const offOrigin = 4 * Math.max(west, -east) > east - west && 4 * Math.max(south, -north) > north - south;
  if (said && !(fitsGlobe && offOrigin)) return undefined;
  const what = units.given ? `a distance is given in ${units.given}` : `the sizes are in ${units.size}`;
  const degrees = fitsGlobe ? '. They also look like degrees: if they are longitude and latitude, pass --geo' : '';
  return `${what}, but the coordinates have no unit, so they count as metres: name theirs with --unit, as in --unit m or --unit um${degrees}`;
};

/** At most about a thousand of the values, evenly spread and sorted. */
function sampleOf(values: Float64Array): Float64Array {
  const step = Math.ceil(values.length / 999);
  return Float64Array.from({ length: Math.ceil(values.length / step) }, (_, i) => values[i * step]).sort();
}

/**
 * x and y look like degrees, and the reach is far past their extent, as one in metres would be. They look so if they
 * fit the globe, are mostly not round, and either lie away from the origin or reach far to its west.
 */
export const degreesAsPlane: Doubt = (reading) => {
  const { options, units, measurement, points, places, vertices } = reading;
  const { system, geo, toDegrees } = measurement;
  const isPlane = options.planar || options.unit !== undefined || options.box !== undefined || points?.z;
  if (isPlane || (geo && !toDegrees) || options.crs !== undefined) return undefined;
  if (system ? system.kind === 'local' || system.kind === 'geographic' : units.shown) return undefined;
  const radii = points?.r ? sampleOf(points.r) : [];
  const reach = (units.range ?? radii[radii.length >> 1] ?? 0) + (units.gap ?? 0);
  const { x, y } = vertices ?? places;
  const sample = [...sampleOf(x), ...sampleOf(y)];
  if (sample.some((value) => Math.abs(value) > 360) || !fitsDegrees(reading)) return undefined;
  const [[west, east], [south, north]] = [extent(x), extent(y)];
  const field = Math.hypot(east - west, north - south);
  const isPlaced = 4 * Math.max(west, -east, south, -north) > field || west < -20;
  const round = sample.filter((value) => Number.isInteger(4 * value)).length;
  if (!(field > 0 && reach > 2 * field && isPlaced && 2 * round <= sample.length)) return undefined;
  return `x and y look like degrees, and a reach of ${formatLength(reach)} is far past their extent of ${Number(field.toPrecision(3))}, so all sites are linked: if they are longitude and latitude, pass --geo, and a bare distance is then in metres; --planar says that they are not`;
};

/** Under --ground a size without a unit is in metres, though the map's own unit is another. */
export const bareSizeOnGround: Doubt = ({ table, choice, options, units, measurement: { system, projection } }) => {
  if (!options.ground || !projection || !choice.size || units.size || (system?.factor ?? 1) === 1) return undefined;
  return `column ${labelOf(table, choice.size.index)} has no unit, so under --ground it counts in metres, though the map is in ${unitOfMetres(system?.factor ?? 1)}: name its unit with --radius-unit`;
};

export const bareDbh: Doubt = (reading) => {
  const { table, choice, units } = reading;
  if (!choice.size || !isDbh(reading) || units.size) return undefined;
  return `column ${labelOf(table, choice.size.index)} has no unit, so it counts in that of the coordinates, but a dbh is mostly in centimetres: pass --radius-unit cm, or mm, in or m`;
};

/**
 * Warns if the median disk spans most of the sites' bounding box, or if solid bodies (given by diameters) would cover
 * it three times.
 */
export const hugeDisks: Doubt = (reading) => {
  const { table, choice, units, points, collected } = reading;
  const { size, position } = choice;
  if (!size || !points?.r || units.size || position.geo || points.r.length < 10 || degreesAsPlane(reading))
    return undefined;
  const { x, y, z, r } = points;
  const sides = [x, y, ...(z ? [z] : [])].map(extent).map(([low, high]) => high - low);
  const sample = sampleOf(r);
  const typical = 2 * sample[sample.length >> 1];
  const field = Math.hypot(...sides);
  const sitesPerGroup = r.length / (collected.named?.names.length ?? 1);
  const cover = sitesPerGroup * sides.reduce((share, side) => (share * typical) / (side + typical), 1);
  if (!(field > 0 && (typical > (size.role === 'range' ? 2 : 0.6) * field || (size.role === 'diameter' && cover > 3))))
    return undefined;
  const [across, whole] = [typical, Math.max(...sides)].map((length) => formatLength(Number(length.toPrecision(3))));
  return `by column ${labelOf(table, size.index)} a typical disk is ${across} across, in a field of ${whole}, so nearly all overlap: if the sizes have another unit than the coordinates, name it with --radius-unit; --radius-unit m says that they do not`;
};

/** Warns if all right ascensions are below 24, and span far less than the declinations do, which suggests hours. */
export const hoursAsDegrees: Doubt = ({ table, choice, options, points }) => {
  const { position } = choice;
  if (!points || !isInSky(position) || choice.hours || options.raUnit !== undefined) return undefined;
  if (/deg/i.test(nameOf(table, position.x)) || table.units?.[position.x] || !isNumeric(table.sample[0]?.[position.x]))
    return undefined;
  const [[west, east], [south, north]] = [extent(points.x), extent(points.y)];
  if (west < 0 || east > 24 || points.x.length < 5 || !(north - south > 4 * (east - west))) return undefined;
  return `column ${labelOf(table, position.x)} is read as degrees, but it stays below 24: if it is in hours, pass --ra-unit hours; if not, --ra-unit deg says so`;
};
