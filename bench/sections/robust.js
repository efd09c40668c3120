import { growthTable } from '../growth.js';
import { ours, peer, race, sized } from '../harness.js';

export default function robust() {
  const row = race('The robust girth from link arrays, against igraph on a graph that is already built');
  for (const [family, n] of [
    ['streets', 1e5],
    ['ring', 2e4],
  ]) {
    const input = { family, n: sized(n) };
    row(input, ours('robustGirth', input), 'igraph', peer('igraph_girth', input), 10);
  }
  growthTable(
    'The robust girth: time at a million vertices, and growth from a tenth of that',
    { robustGirth: 'Girth' },
    ['lattice', 'streets', 'ring'].map((family) => ({ family })),
    1e6,
  );
}
