/**
 * Rewrites PROJJSON, in which Parquet defines a coordinate system, as well-known text of version 2 (ISO 19162), which a
 * GeoPackage can hold. The two have the same model, so each object becomes one clause.
 */

type Unit = string | { type: string; name: string; conversion_factor: number };
type Measure = number | { value: number; unit: Unit };

interface Named {
  name: string;
  id?: { authority: string; code: number | string };
}

interface Datum extends Named {
  ellipsoid: Named & {
    radius?: Measure;
    semi_major_axis: Measure;
    semi_minor_axis: Measure;
    inverse_flattening?: number;
  };
  prime_meridian?: Named & { longitude: Measure };
}

interface Operation extends Named {
  method: Named;
  parameters?: (Named & { value: number | string; unit?: Unit })[];
}

interface Crs extends Named {
  type: string;
  datum?: Datum;
  datum_ensemble: Datum;
  coordinate_system: {
    subtype: string;
    axis: (Named & { abbreviation: string; direction: string; meridian?: { longitude: Measure }; unit: Unit })[];
  };
  base_crs: Crs;
  conversion: Operation;
  components: Crs[];
  source_crs: Crs;
}

const UNITS: Record<string, string> = {
  metre: 'LENGTHUNIT["metre",1]',
  degree: 'ANGLEUNIT["degree",0.0174532925199433]',
  unity: 'SCALEUNIT["unity",1]',
};
const UNIT_KEYWORDS: Record<string, string> = {
  LinearUnit: 'LENGTHUNIT',
  AngularUnit: 'ANGLEUNIT',
  ScaleUnit: 'SCALEUNIT',
};

type Part = string | number | undefined;

const text = (words: string): string => `"${words.replaceAll('"', '""')}"`;
const clause = (keyword: string, ...parts: Part[]): string =>
  `${keyword}[${parts.filter((part) => part !== undefined).join()}]`;

function named(keyword: string, { name, id }: Named, ...parts: Part[]): string {
  const code = id && clause('ID', text(id.authority), typeof id.code === 'number' ? id.code : text(id.code));
  return clause(keyword, text(name), ...parts, code);
}

function unitOf(unit: Unit): string {
  if (typeof unit === 'string') return UNITS[unit];
  return clause(UNIT_KEYWORDS[unit.type] ?? 'UNIT', text(unit.name), unit.conversion_factor);
}

function measureOf(measure: Measure, usual: Unit): [value: number, unit: string] {
  return typeof measure === 'number' ? [measure, unitOf(usual)] : [measure.value, unitOf(measure.unit)];
}

/** An ensemble of datums is written as one datum, as the text of 2015 does. */
function datumOf(crs: Crs): Part[] {
  const datum = crs.datum ?? crs.datum_ensemble;
  const { ellipsoid, prime_meridian: meridian } = datum;
  const [major, unit] = measureOf(ellipsoid.radius ?? ellipsoid.semi_major_axis, 'metre');
  const [minor] = measureOf(ellipsoid.semi_minor_axis ?? major, 'metre');
  const inverseFlattening = ellipsoid.inverse_flattening ?? (minor === major ? 0 : major / (major - minor));
  const name = datum.name.replace(/ ensemble$/, '');
  return [
    named('DATUM', { ...datum, name }, named('ELLIPSOID', ellipsoid, major, inverseFlattening, unit)),
    meridian && named('PRIMEM', meridian, ...measureOf(meridian.longitude, 'degree')),
  ];
}

function axesOf({ coordinate_system: { subtype, axis: axes } }: Crs): string[] {
  const axisOf = ({ name, abbreviation, direction, meridian, unit }: (typeof axes)[number]): string =>
    clause(
      'AXIS',
      text(abbreviation ? `${name} (${abbreviation})` : name),
      direction,
      meridian && clause('MERIDIAN', ...measureOf(meridian.longitude, 'degree')),
      unitOf(unit),
    );
  return [clause('CS', subtype, axes.length), ...axes.map(axisOf)];
}

function operationOf(keyword: string, operation: Operation): string {
  const parameters = (operation.parameters ?? []).map(({ value, unit, ...parameter }) =>
    typeof value === 'string'
      ? named('PARAMETERFILE', parameter, text(value))
      : named('PARAMETER', parameter, value, unit && unitOf(unit)),
  );
  return named(keyword, operation, named('METHOD', operation.method), ...parameters);
}

function systemOf(crs: Crs): string {
  switch (crs.type) {
    case 'GeographicCRS':
    case 'GeodeticCRS':
      return named('GEODCRS', crs, ...datumOf(crs), ...axesOf(crs));
    case 'ProjectedCRS': {
      const { base_crs: base } = crs;
      const unit = base.coordinate_system?.axis[0].unit;
      const baseClause = named('BASEGEODCRS', base, ...datumOf(base), unit && unitOf(unit));
      return named('PROJCRS', crs, baseClause, operationOf('CONVERSION', crs.conversion), ...axesOf(crs));
    }
    case 'VerticalCRS':
      return named('VERTCRS', crs, named('VDATUM', crs.datum ?? crs.datum_ensemble), ...axesOf(crs));
    case 'EngineeringCRS':
      return named('ENGCRS', crs, named('EDATUM', crs.datum ?? crs), ...axesOf(crs));
    case 'CompoundCRS':
      return named('COMPOUNDCRS', crs, ...crs.components.map(systemOf));
    case 'BoundCRS':
      // The abridged text has no units for a datum shift, so they would have to be converted. Distances do not need it.
      return systemOf(crs.source_crs);
    default:
      throw new TypeError(`a ${crs.type}`);
  }
}

/** Returns undefined if the definition is incomplete, or of a rare type such as a rotated pole. */
export function wktOfProjJson(json: string): string | undefined {
  try {
    return systemOf(JSON.parse(json) as Crs);
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}
