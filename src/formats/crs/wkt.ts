/** Coordinate systems in well-known text: version 1, Esri's dialect of it, and version 2 (ISO 19162). */
import { parseCode } from './codes.js';
import { bodyRadius, type Conversion, type CoordinateSystem, degreesIn, projectionKind } from './system.js';

/** `KEYWORD[value, ..., CHILD[...], ...]` */
interface Clause {
  keyword: string;
  values: string[];
  children: Clause[];
}

const DEEPEST = 32;

function parseClauses(text: string): Clause | undefined {
  const open: Clause[] = [{ keyword: '', values: [], children: [] }];
  for (const [token, word, bracket] of text.matchAll(/"(?:[^"]|"")*"|([^\s,"[\]()]+)\s*([[(])?|[\])]/g)) {
    const clause = open[open.length - 1];
    if (bracket) {
      const child: Clause = { keyword: word.toUpperCase(), values: [], children: [] };
      clause.children.push(child);
      open.push(child);
    } else if (token === ']' || token === ')') open.pop();
    else clause.values.push(word ?? token.slice(1, -1).replaceAll('""', '"'));
    if (open.length === 0 || open.length > DEEPEST) return undefined;
  }
  return open.length === 1 ? open[0].children.at(0) : undefined;
}

function child(clause: Clause | undefined, keyword: RegExp): Clause | undefined {
  return clause?.children.find((other) => keyword.test(other.keyword));
}

function descendants(clause: Clause, keyword: RegExp): Clause[] {
  return clause.children.flatMap((other) => (keyword.test(other.keyword) ? [other] : descendants(other, keyword)));
}

/** The metres or radians in the unit of a clause, or of its first axis. */
function factorOf(clause: Clause | undefined): number | undefined {
  const unit = child(clause, /UNIT$/) ?? child(child(clause, /^AXIS$/), /UNIT$/);
  const factor = Number(unit?.values[1]);
  return factor > 0 && factor < Infinity ? factor : undefined;
}

/** In version 1 a parameter has no unit of its own. A length is then in that of the map, and an angle in that of its base. */
function conversionOf(clause: Clause): Conversion {
  const first = (keyword: RegExp): Clause | undefined => descendants(clause, keyword).at(0);
  const inDegrees = ({ values }: Clause, radians = Math.PI / 180): number => Number(values[1]) * degreesIn(radians);
  const baseUnit = factorOf(first(/^(GEOGCS|BASEGEO[GD]CRS)$/));
  const parameters = descendants(clause, /^PARAMETER$/).map((parameter) => {
    const [name = '', value] = parameter.values;
    const unit = factorOf(parameter);
    if (/easting|northing|height/i.test(name)) return { name, value: Number(value) * (unit ?? factorOf(clause) ?? 1) };
    return { name, value: /scal/i.test(name) ? Number(value) * (unit ?? 1) : inDegrees(parameter, unit ?? baseUnit) };
  });
  const [ellipsoid, meridian] = [first(/^(SPHEROID|ELLIPSOID)$/), first(/^PRIMEM(ERIDIAN)?$/)];
  const major = Number(ellipsoid?.values[1]) * (factorOf(ellipsoid) ?? 1);
  const inverseFlattening = Number(ellipsoid?.values[2]);
  const extension = child(clause, /^EXTENSION$/)?.values;
  return {
    method: first(/^(PROJECTION|METHOD)$/)?.values[0] ?? '',
    parameters,
    major,
    minor: inverseFlattening ? major - major / inverseFlattening : major,
    meridian: meridian ? inDegrees(meridian, factorOf(meridian)) : 0,
    directions: clause.children
      .flatMap(({ keyword, values }) => (keyword === 'AXIS' ? values.slice(1, 2) : []))
      .slice(0, 2),
    extension: extension?.[0] === 'PROJ4' ? extension[1] : undefined,
  };
}

function traitsOf(clause: Clause): Pick<CoordinateSystem, 'kind' | 'factor' | 'radius'> {
  const { keyword, values } = clause;
  const factor = factorOf(clause);
  if (/^PROJ/.test(keyword)) {
    const { method, parameters, major, minor } = conversionOf(clause);
    const radius = bodyRadius(major, major / (major - minor));
    const shifted = parameters.some(
      ({ name, value }) => /^(?!scale).*(false|meridian|origin|parallel)/i.test(name) && value !== 0,
    );
    return {
      kind: projectionKind(values[0] ?? '', method, shifted || (factor ?? 1) !== 1 || !!radius),
      factor,
      radius,
    };
  }
  if (/^(LOCAL_CS|ENG)/.test(keyword))
    return { kind: 'local', factor: /^undefined/i.test(values[0] ?? '') ? undefined : factor };
  if (/^VERT/.test(keyword)) return { kind: 'vertical' };
  if (keyword === 'GEOCCS' || (/^GEOD/.test(keyword) && /cartesian/i.test(child(clause, /^CS$/)?.values[0] ?? '')))
    return { kind: 'geocentric', factor };
  if (!/^GEO[GD]/.test(keyword)) return { kind: 'unknown' };
  const ellipsoid = descendants(clause, /^(SPHEROID|ELLIPSOID)$/).at(0);
  const major = Number(ellipsoid?.values[1]) * (factorOf(ellipsoid) ?? 1);
  const radius = bodyRadius(major, Number(ellipsoid?.values[2]));
  return { kind: 'geographic', factor: factor ? degreesIn(factor) : 1, radius };
}

function horizontalPart(text: string): Clause | undefined {
  let clause = parseClauses(text);
  while (clause && /^(COMPD_CS|COMPOUNDCRS|BOUNDCRS|SOURCECRS)$/.test(clause.keyword)) clause = clause.children.at(0);
  return clause;
}

export function conversionOfWkt(text: string): Conversion | undefined {
  const clause = horizontalPart(text);
  return clause && conversionOf(clause);
}

export function systemOfWkt(text: string): CoordinateSystem | undefined {
  const clause = horizontalPart(text);
  if (!clause) return undefined;
  const id = child(clause, /^(AUTHORITY|ID)$/);
  const code = id && parseCode(id.values.slice(0, 2).join(':'));
  return { ...traitsOf(clause), name: clause.values[0] ?? clause.keyword, code, definition: text };
}
