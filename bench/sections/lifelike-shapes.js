// Shapes on the sphere against their twins in the plane, which are carried to several places and headings.
import { workload } from '../../dist/generate/workloads.js';
import { components, connectingGap, shapeGraph } from '../../dist/index.js';
import { duration, judged, sized, table } from '../harness.js';

const RADIANS = Math.PI / 180;
const METRES_PER_DEGREE = 111_195;

const around = (lon, lat) => (x, y) => {
  const north = lat + y / METRES_PER_DEGREE;
  return [lon + x / METRES_PER_DEGREE / Math.cos(north * RADIANS), north];
};

/** Each turns metres into degrees. The pole is 8 km from the origin, so that the river bends around it. */
const PLACES = {
  equator: around(10, 0),
  '50° N': around(10, 50),
  '80° N': around(10, 80),
  antimeridian: around(179.9, 50),
  pole: (x, y) => [Math.atan2(x, 8000 - y) / RADIANS, 90 - Math.hypot(x, 8000 - y) / METRES_PER_DEGREE],
};

/** The best time from GeoJSON objects to the answer. */
function measure(rings, place, options, ask) {
  const polygons = rings.map((ring) => ({
    type: 'Polygon',
    coordinates: [Array.from({ length: ring.length / 2 }, (_, i) => place(ring[2 * i], ring[2 * i + 1]))],
  }));
  let seconds = Infinity;
  for (let run = 0; run < 3; run++) {
    const start = performance.now();
    ask(shapeGraph({ polygons }, options));
    seconds = Math.min(seconds, (performance.now() - start) / 1000);
  }
  return seconds;
}

export default function lifelikeShapes() {
  const row = table('Shapes on the sphere, at the slowest heading', 'Input', 'Place', 'Plane', 'Sphere', 'Ratio');
  for (const [family, n, ask, headings] of [
    ['habitat', 2e5, components, [0]],
    ['river', 8e4, connectingGap, [0, 30, 45, 90]],
  ]) {
    const { count, gap, site } = workload(`${family}-plane`, sized(n), 1);
    const rings = Array.from({ length: count }, (_, i) => site(i));
    const slowest = (place, geo) =>
      Math.max(
        ...headings.map((heading) => {
          const [cos, sin] = [Math.cos(heading * RADIANS), Math.sin(heading * RADIANS)];
          return measure(rings, (x, y) => place(x * cos - y * sin, x * sin + y * cos), { geo, gap }, ask);
        }),
      );
    const plane = slowest((x, y) => [x, y], false);
    for (const [name, place] of Object.entries(PLACES)) {
      const sphere = slowest(place, true);
      const ratio = judged(`${family}, ${name}`, sphere / plane, { most: 5 });
      row(`\`${family}\``, name, duration(plane), duration(sphere), ratio);
    }
  }
}
