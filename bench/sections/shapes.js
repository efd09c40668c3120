import { growthTable } from '../growth.js';
import { ours, peer, race, sized } from '../harness.js';

export default function shapes() {
  const row = race('Components of turned hexagons, against STRtree and csgraph');
  for (const [family, least] of [
    ['uniform-20', 5],
    ['uniform-200', 30],
  ]) {
    const input = { family, n: sized(1e5) };
    row(input, ours('polygonComponents', input), 'Shapely', peer('shapely_components', input), least);
  }
  growthTable(
    'Hexagons: time at 100,000, and growth from a tenth of that',
    { polygonBfs: 'BFS' },
    [{ family: 'uniform-20' }, { family: 'uniform-200' }],
    1e5,
  );
}
