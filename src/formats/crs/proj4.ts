/**
 * Undoes a projection with proj4. No datum is shifted, since that moves neighbours alike. proj4 answers for positions
 * off the map too, so each answer is checked by projecting it again.
 */
import proj4 from 'proj4';
import { RADIANS, wrapLongitude } from '../../geometry/sphere.js';
import type { Pair, ToDegrees } from './to-degrees.js';

/** The part of a `proj4.Proj` that is used here. It maps between radians and metres. */
interface Projector {
  forward: (point: { x: number; y: number }) => { x: number; y: number } | null;
  inverse: Projector['forward'];
  a: number;
  es: number;
  axis: string;
  to_meter?: number;
  from_greenwich?: number;
}

/** How far a round trip may miss, in radii of the body: 13 m on the Earth. */
const ROUND_TRIP = 2e-6;

/**
 * Rewrites a PROJ string where proj4 would read it otherwise than GDAL 3.6 does. That takes a sphere for +f=0 and for
 * the equidistant cylindrical projection, and the authalic sphere for +R_A.
 */
function asGdalReads(definition: string): string {
  const text = definition.replace(/ \+(towgs84|nadgrids|geoidgrids)=\S+/g, '');
  if (!/\+(proj=eqc|f=0|R_A)( |$)/.test(text)) return text;
  const { a, es } = proj4.Proj(text.replace(' +R_A', '')) as unknown as Projector;
  const radius = text.includes('+R_A') ? a * (1 - es * (1 / 6 + es * (17 / 360 + (es * 67) / 3024))) : a;
  return `${text.replace(/ \+(R_A|(a|b|rf)=\S+)/g, '')} +a=${radius} +b=${radius}`;
}

/** @param definition - A PROJ string. Returns undefined if proj4 lacks its method. */
export function fromProjString(definition: string): ToDegrees | undefined {
  let wrapping: Projector, unwrapped: Projector;
  try {
    const read = asGdalReads(definition);
    // With +over, longitudes go on past the edge of the map, where a position may lie by rounding or by design.
    [wrapping, unwrapped] = [read, `${read} +over`].map((text) => proj4.Proj(text) as unknown as Projector);
  } catch {
    return undefined;
  }
  const { a, es, axis, to_meter: metres = 1, from_greenwich: meridian = 0 } = wrapping;
  const swapped = axis.startsWith('s');
  const [eastward, northward] = ['w', 's'].map((reversed) => (axis.includes(reversed) ? -metres : metres));
  const undo = (projector: Projector, x: number, y: number): Pair | undefined => {
    try {
      const place = projector.inverse({ x, y });
      const back = place && projector.forward({ x: place.x, y: place.y });
      if (!back || !(Math.abs(back.x - x) + Math.abs(back.y - y) <= ROUND_TRIP * a)) return undefined;
      const lat = place.y / RADIANS;
      if (Math.abs(lat) > 90 + 1e-6) return undefined;
      return [wrapLongitude((place.x + meridian) / RADIANS), Math.max(-90, Math.min(90, lat))];
    } catch {
      return undefined;
    }
  };
  return {
    inverse(x, y) {
      const [east, north] = [(swapped ? y : x) * eastward, (swapped ? x : y) * northward];
      return undo(wrapping, east, north) ?? undo(unwrapped, east, north);
    },
    forward(lon, lat) {
      const { x = NaN, y = NaN } = wrapping.forward({ x: lon * RADIANS - meridian, y: lat * RADIANS }) ?? {};
      return swapped ? [y / northward, x / eastward] : [x / eastward, y / northward];
    },
    major: a / metres,
    eccentricitySquared: es,
  };
}
