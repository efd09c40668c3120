import { ours, peer, race, sized } from '../harness.js';

export default function components() {
  const row = race('Components from columns');
  for (const [family, n, least] of [
    ['uniform-1', 1e6],
    ['uniform-4.5', 1e6],
    ['uniform-20', 1e6, 15],
    ['uniform-200', 1e6, 150],
    ['uniform-2000', 1e5, 500],
  ]) {
    const input = { family, n: sized(n) };
    const mine = ours('components', input);
    row(input, mine, 'SciPy', peer('scipy_components', input), least);
    row(input, mine, 'kdbush', ours('kdbushComponents', input, { runs: 2 }));
  }
}
