import { components, findTriangle, countLinks, shapeGraph } from '../../dist/index.js';
import { HARD_SHAPES, turned } from '../../test/support/hard-shapes.js';
import { randomSource } from '../../test/support/random.js';
import { duration, judged, ours, peer, race, sized, table } from '../harness.js';

/** The best time from GeoJSON objects to components and a triangle, and the vertices plus the links. */
function measure(polygons, options) {
  let [seconds, graph] = [Infinity];
  for (let run = 0; run < 2; run++) {
    const start = performance.now();
    graph = shapeGraph({ polygons }, options);
    components(graph);
    findTriangle(graph);
    seconds = Math.min(seconds, (performance.now() - start) / 1000);
  }
  return { seconds, size: graph.geometry.polygons.x.length + countLinks(graph) };
}

export default function gaps() {
  const input = { family: 'uniform-20', n: sized(1e5), gap: 0.1 };
  const mine = ours('patchComponents', input, { patience: 4 });
  judged('memory for patches', mine.bytes / 1e6, { most: 400 }, ' MB');
  const against = race('Components of patches of 50 vertices with a gap, against STRtree and distance');
  against(input, mine, 'Shapely', peer('shapely_gap', input, { runs: 1 }), 10);

  const row = table(
    'Hard shapes, turned: components and a triangle',
    'Input',
    'At 5,000',
    'At 40,000',
    'Exponent in vertices plus links',
  );
  for (const [name, family] of Object.entries(HARD_SHAPES)) {
    const [small, large] = [5e3, 4e4].map((n) => measure(turned(family(sized(n), randomSource(1))), {}));
    const exponent = Math.log(large.seconds / small.seconds) / Math.log(large.size / small.size);
    row(name, duration(small.seconds), duration(large.seconds), judged(name, exponent, { most: 1.3 }, ''));
  }
}
