/** A fitting projection for sites on the sphere. Both kinds keep areas true. */
import { geoAzimuthalEqualArea, geoEqualEarth, type GeoProjection } from 'd3-geo';
import { RADIANS, unitVectors, wrapLongitude } from '../geometry/sphere.js';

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
