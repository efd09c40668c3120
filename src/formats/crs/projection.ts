/**
 * Finds how to undo a projected system: from its definition, or else from its code. Either way it becomes a PROJ
 * string. proj4 reads well-known text too, but it passes over the parameters that it does not
 * know. Here an unknown method or parameter means that the projection cannot be undone.
 */
import { inflateSync, strFromU8 } from 'fflate';
import { fromProjString } from './proj4.js';
import { PROJECTION_TABLE } from './projection-table.js';
import { conversionOfProjJson } from './projjson.js';
import type { Code, Conversion, CoordinateSystem } from './system.js';
import type { ToDegrees } from './to-degrees.js';
import { conversionOfWkt } from './wkt.js';

export interface Projection {
  /** The method's name, or '' if it is not known. */
  method: string;
  /** The PROJ string and the conversion are absent if the projection cannot be undone. */
  projString?: string;
  toDegrees?: ToDegrees;
}

/** The names of methods in EPSG's, OGC's and Esri's dialects, in plain letters, and PROJ's name for each. */
const METHODS: [RegExp, string][] = [
  [/^(transversemercator(complex|3d|southorientated)?|gausskruger)$/, 'tmerc'],
  [/^lambert(conformalconic|conicconformal)([12]sp(michigan)?)?$/, 'lcc'],
  [/^albers(conic)?(equalarea)?$/, 'aea'],
  [/^equidistantconic$/, 'eqdc'],
  [/^lambertazimuthalequalarea(spherical)?$/, 'laea'],
  [/^((modified)?azimuthalequidistant|guamprojection)$/, 'aeqd'],
  [/^(polarstereographic(variant[ab])?|stereographic((north|south)pole)?)$/, 'stere'],
  [/^(oblique|double)stereographic$/, 'sterea'],
  [/^(mercator([12]sp|variant[ab]|auxiliarysphere)?(spherical)?|popularvisuali[sz]ationpseudomercator)$/, 'merc'],
  [
    /^(hotineobliquemercator(varianta|azimuthnaturalorigin)?|rectifiedskeworthomorphicnaturalorigin)$/,
    'omerc +no_uoff',
  ],
  [/^((hotine)?obliquemercator(variantb|azimuthcenter)?|rectifiedskeworthomorphiccenter)$/, 'omerc'],
  [/^laborde(obliquemercator)?$/, 'labrd'],
  [/^cassini(soldner)?$/, 'cass'],
  [/^hyperboliccassinisoldner$/, 'cass +hyperbolic'],
  [/^(american)?polyconic$/, 'poly'],
  [/^krovak(northorientated)?$/, 'krovak'],
  [/^newzealandmapgrid$/, 'nzmg'],
  [/^(colombiaurban|igacplanocartesiano)$/, 'col_urban'],
  [/^(equirectangular|platecarree|equidistantcylindrical(spherical)?)$/, 'eqc'],
  [/^(lambert)?cylindricalequalarea(spherical)?$/, 'cea'],
  [/^behrmann$/, 'cea +lat_ts=30'],
  [/^millercylindrical$/, 'mill'],
  [/^sinusoidal$/, 'sinu'],
  [/^mollweide$/, 'moll'],
  [/^robinson$/, 'robin'],
  [/^equalearth$/, 'eqearth'],
  [/^eckertvi$/, 'eck6'],
  [/^vandergrinteni?$/, 'vandg'],
  [/^bonne$/, 'bonne'],
  [/^gnomonic$/, 'gnom'],
  [/^orthographic(spherical)?$/, 'ortho'],
];

/** The same for parameters. The last three are Esri's way to turn Krovak's axes. */
const PARAMETERS: [RegExp, string][] = [
  [/^(falseeasting|eastingat(falseorigin|projectioncent(re|er)))$/, 'x_0'],
  [/^(falsenorthing|northingat(falseorigin|projectioncent(re|er)))$/, 'y_0'],
  [/^(centralmeridian|longitudeof((natural|false)?origin|(projection)?cent(re|er)))$/, 'lon_0'],
  [/^(centralparallel|latitudeof((natural|false)?origin|(projection)?cent(re|er)))$/, 'lat_0'],
  [/^(standardparallel1|latitudeof(1st)?standardparallel)$/, 'lat_1'],
  [/^(standardparallel2|latitudeof2ndstandardparallel)$/, 'lat_2'],
  [/^(scalefactor.*|ellipsoidscalingfactor)$/, 'k_0'],
  [/^(azimuth.*|colatitudeofconeaxis)$/, 'alpha'],
  [/^(rectifiedgridangle|anglefromrectifiedtoskewgrid)$/, 'gamma'],
  [/^(height|projectionplaneoriginheight)$/, 'h_0'],
  [/^(latitudeof)?pseudostandardparallel1?$/, 'lat_ts'],
  [/^xscale$/, 'x_scale'],
  [/^yscale$/, 'y_scale'],
  [/^xyplanerotation$/, 'rotation'],
];

function plain(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, '');
}

function lookUp(table: [RegExp, string][], name: string): string | undefined {
  return table.find(([pattern]) => pattern.test(plain(name)))?.[1];
}

function projStringOf(conversion: Conversion, metres: number): string | undefined {
  const { method, parameters, major, minor, meridian, directions, extension } = conversion;
  if (extension) return extension;
  const [name, proj] = [plain(method), lookUp(METHODS, method)];
  if (!proj || !(major > 0 && minor > 0)) return undefined;
  const terms: Record<string, number | undefined> = { a: major, pm: meridian, to_meter: metres };
  for (const { name, value } of parameters) {
    const key = lookUp(PARAMETERS, name);
    if (Number.isNaN(value) || (!key && value !== 0)) return undefined;
    if (key) terms[key] = value;
  }
  const axes = directions.map((direction) => direction.charAt(0).toLowerCase()).join('');
  let axis = ['ws', 'sw', 'wn'].includes(axes) ? axes : name.endsWith('southorientated') ? 'ws' : 'en';
  if (terms.k_0 === -1) [axis, terms.k_0] = ['ws', 1];
  if (terms.x_scale === 1) axis = 'sw';
  // As in PROJ, some methods take the sphere of the ellipsoid's area, and others that of its equator.
  const isAuthalic = /miller|grinten/.test(name);
  if (major === minor || /^(mercator|orthographic).*spher|pseudomercator/.test(name)) terms.b = major;
  else terms.rf = major / (major - minor);
  if (/^(merc|cea|eqc|stere)$/.test(proj)) [terms.lat_ts, terms.lat_1] = [terms.lat_1, undefined];
  if (proj === 'merc') [terms.lat_ts, terms.lat_0] = [terms.lat_ts ?? terms.lat_0, undefined];
  if (proj === 'stere' && /polar|pole/.test(name)) {
    terms.lat_ts ??= terms.lat_0 ?? 90;
    terms.lat_0 = 90 * Math.sign(terms.lat_ts);
  }
  if (proj === 'lcc') terms.lat_1 ??= terms.lat_0;
  if (proj === 'labrd') terms.azi = terms.alpha;
  let projection = proj;
  if (proj.startsWith('omerc')) {
    [terms.lonc, terms.lon_0] = [terms.lon_0, undefined];
    terms.gamma ??= terms.rotation ?? terms.alpha;
    if (proj === 'omerc' && terms.alpha === 90 && terms.gamma === 90)
      [projection, terms.lon_0] = ['somerc', terms.lonc];
  }
  const numbers = Object.entries(terms).flatMap(([key, value]) => (value === undefined ? [] : `+${key}=${value}`));
  return `+proj=${projection} +axis=${axis}u ${numbers.join(' ')}${isAuthalic ? ' +R_A' : ''}`;
}

/** The method and the PROJ string of a code. */
function listed({ authority, number }: Code): string[] | undefined {
  const packed = Uint8Array.from(atob(PROJECTION_TABLE), (sign) => sign.charCodeAt(0));
  const row = new RegExp(`^(.*)\\|(.*)\\|.*\\b${authority}:${number}\\b`, 'm').exec(strFromU8(inflateSync(packed)));
  return row?.slice(1);
}

function projectionFrom(method: string, projString: string | undefined): Projection {
  const toDegrees = projString && fromProjString(projString);
  return toDegrees ? { method, projString, toDegrees } : { method };
}

/** Undefined only in the page, whose build leaves this module out. */
export function projectionOf({ definition, code, factor = 1 }: CoordinateSystem): Projection | undefined {
  const conversion = definition && (definition.startsWith('{') ? conversionOfProjJson : conversionOfWkt)(definition);
  const defined = conversion ? projectionFrom(conversion.method, projStringOf(conversion, factor)) : { method: '' };
  const row = defined.toDegrees || !code ? undefined : listed(code);
  return row ? projectionFrom(defined.method || row[0], row[1]) : defined;
}
