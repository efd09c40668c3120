/** The unit sphere: positions are unit vectors, and the index compares chords. */

/** The mean radius of the Earth, in metres. */
export const EARTH_RADIUS = 6_371_008.8;

/** On a sphere of this radius, lengths are degrees of arc. */
export const SKY_RADIUS = 180 / Math.PI;

export const RADIANS = Math.PI / 180;

/** Taylor series, good to the last place up to 45 degrees. */
function sine(t: number): number {
  const s = t * t;
  const tail = 1 / 362880 + s * (-1 / 39916800 + s * (1 / 6227020800 + s * (-1 / 1307674368000 + s / 355687428096000)));
  return t + t * s * (-1 / 6 + s * (1 / 120 + s * (-1 / 5040 + s * tail)));
}

function cosine(t: number): number {
  const s = t * t;
  const tail = 1 / 40320 + s * (-1 / 3628800 + s * (1 / 479001600 + s * (-1 / 87178291200 + s / 20922789888000)));
  return 1 + s * (-1 / 2 + s * (1 / 24 + s * (-1 / 720 + s * tail)));
}

const QUADRANT_COSINE = Float64Array.of(1, 0, -1, 0);
const QUADRANT_SINE = Float64Array.of(0, 1, 0, -1);

/**
 * Unit vectors for degrees of longitude and latitude. Angles are reduced in degrees, where that is exact, so
 * -180 and 180 give one vector, and so do all longitudes at a pole.
 */
export function unitVectors(lon: Float64Array, lat: Float64Array): [Float64Array, Float64Array, Float64Array] {
  const x = new Float64Array(lon.length);
  const y = new Float64Array(lon.length);
  const z = new Float64Array(lon.length);
  for (let i = 0; i < lon.length; i++) {
    const p = Math.floor(lon[i] / 90 + 0.5);
    const q = Math.floor(lat[i] / 90 + 0.5);
    const east = (lon[i] - 90 * p) * RADIANS;
    const north = (lat[i] - 90 * q) * RADIANS;
    const sinEast = sine(east);
    const cosEast = cosine(east);
    const sinNorth = sine(north);
    const cosNorth = cosine(north);
    const parallel = cosNorth * QUADRANT_COSINE[q & 3] - sinNorth * QUADRANT_SINE[q & 3];
    x[i] = parallel * (cosEast * QUADRANT_COSINE[p & 3] - sinEast * QUADRANT_SINE[p & 3]);
    y[i] = parallel * (sinEast * QUADRANT_COSINE[p & 3] + cosEast * QUADRANT_SINE[p & 3]);
    z[i] = sinNorth * QUADRANT_COSINE[q & 3] + cosNorth * QUADRANT_SINE[q & 3];
  }
  return [x, y, z];
}

/** The chord under an arc. An arc of half a turn or more reaches everything, so its chord is longer than any. */
export function chordOfArc(arc: number): number {
  if (arc < 0.01) return arc * (1 - arc * arc * (1 / 24 - (arc * arc) / 1920));
  return arc < Math.PI + 1e-14 ? 2 * Math.sin(arc / 2) : 3;
}

/** The arc between two unit vectors. Near antipodes the chord says too little, so there the sum is measured. */
export function arcBetween(x: Float64Array, y: Float64Array, z: Float64Array, s: number, t: number): number {
  const chord = norm(x[s] - x[t], y[s] - y[t], z[s] - z[t]);
  if (chord < 1.5) return 2 * Math.asin(chord / 2);
  return Math.PI - 2 * Math.asin(norm(x[s] + x[t], y[s] + y[t], z[s] + z[t]) / 2);
}

export function norm(x: number, y: number, z: number): number {
  return Math.sqrt(x * x + y * y + z * z);
}

/** The same meridian, in [-180, 180). */
export function wrapLongitude(lon: number): number {
  if (lon >= 180) return lon - 360;
  return lon < -180 ? lon + 360 : lon;
}
