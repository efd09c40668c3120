import { geoAzimuthalEqualArea, geoEqualEarth, type GeoPermissibleObjects, type GeoProjection, geoStream } from 'd3-geo';
import { extent } from '../../base/arrays.js';
import { RADIANS, unitVectors, wrapLongitude } from '../../geometry/sphere.js';
import type { Rect } from '../pen.js';
import { BORDERS, DIGITS, LAND, STEPS_PER_DEGREE } from './land-data.js';

export interface Globe {
  name: string;
  /** Whether it shows the whole sphere, with a seam. */
  world: boolean;
  /** At scale 1 and with the origin in the middle. */
  make: () => GeoProjection;
}

/** Sites within this many degrees of their middle get a map of their own region. */
const REGION = 75;

export function globeFor(lon: Float64Array, lat: Float64Array): Globe {
  const vectors = unitVectors(lon, lat);
  const [x, y, z] = vectors.map((values) => values.reduce((sum, value) => sum + value, 0));
  const norm = Math.hypot(x, y, z);
  const regional =
    norm > 0 &&
    lon.every((_, i) => vectors[0][i] * x + vectors[1][i] * y + vectors[2][i] * z > norm * Math.cos(REGION * RADIANS));
  const centre: [number, number] = regional
    ? [Math.atan2(y, x) / RADIANS, Math.asin(z / norm) / RADIANS]
    : [centralMeridian(lon), 0];
  return {
    name: regional ? 'Lambert azimuthal equal-area projection' : 'Equal Earth projection',
    world: !regional,
    make: () =>
      (regional ? geoAzimuthalEqualArea() : geoEqualEarth())
        .rotate([-centre[0], -centre[1]])
        .scale(1)
        .translate([0, 0]),
  };
}

/** Opposite the widest stretch of longitudes without a site, so that the seam cuts nothing. Greenwich if there is none. */
function centralMeridian(lon: Float64Array): number {
  const taken = new Uint8Array(360);
  for (const value of lon) taken[Math.floor(wrapLongitude(value) + 180) % 360] = 1;
  let [widest, seam] = [2, 0];
  for (let degree = 0, run = 0; degree < 720; degree++) {
    run = taken[degree % 360] ? 0 : run + 1;
    if (run > widest) [widest, seam] = [run, degree + 1 - run / 2];
  }
  return wrapLongitude(seam % 360);
}

/** A ring or a line, in map coordinates. */
export interface Outline {
  x: Float64Array;
  y: Float64Array;
  box: Rect;
}

export interface Land {
  /** Rings. Holes run against the ring around them. */
  coasts: Outline[];
  borders: Outline[];
}

/** The closest view that has land, in pixels to the Earth's radius: a pixel is about 500 m. */
export const CLOSEST_SCALE = 13_000;

const projected = new WeakMap<Globe, Land>();

/** Each globe's land is projected once, so that a repaint only scales and shifts it. */
export function landOn(globe: Globe): Land {
  let land = projected.get(globe);
  if (!land) {
    const polygons = LAND.split('\n').map((row) => row.split(' ').map(unpackLine));
    land = {
      coasts: outlinesOf({ type: 'MultiPolygon', coordinates: polygons }, globe),
      borders: outlinesOf({ type: 'MultiLineString', coordinates: BORDERS.split('\n').map(unpackLine) }, globe),
    };
    projected.set(globe, land);
  }
  return land;
}

/** Longitudes and latitudes. The layout is given in land-data.ts. */
function unpackLine(text: string): number[][] {
  const moves: number[] = [];
  for (let i = 0, value = 0, shift = 0; i < text.length; i++) {
    const digit = DIGITS.indexOf(text[i]);
    value |= (digit & 31) << shift;
    shift += 5;
    if (digit >= 32) continue;
    moves.push(value & 1 ? ~(value >> 1) : value >> 1);
    value = shift = 0;
  }
  const line: number[][] = [];
  for (let i = 0, east = 0, north = 0; i < moves.length; i += 2) {
    east += moves[i];
    north += moves[i + 1];
    line.push([east / STEPS_PER_DEGREE, north / STEPS_PER_DEGREE]);
  }
  return line;
}

/** Cut at the globe's seam, and curved finely enough for the closest view. */
function outlinesOf(object: GeoPermissibleObjects, globe: Globe): Outline[] {
  const outlines: Outline[] = [];
  const [across, down]: number[][] = [[], []];
  const ignore = (): void => undefined;
  const projection = globe.make().precision(1 / CLOSEST_SCALE);
  const stream = projection.stream({
    polygonStart: ignore,
    polygonEnd: ignore,
    lineStart: ignore,
    point(x, y) {
      across.push(x);
      down.push(y);
    },
    lineEnd() {
      const [x, y] = [across, down].map((values) => new Float64Array(values.splice(0)));
      const [[left, right], [top, bottom]] = [x, y].map(extent);
      if (x.length > 1) outlines.push({ x, y, box: { x: left, y: top, width: right - left, height: bottom - top } });
    },
  });
  geoStream(object, stream);
  return outlines;
}
