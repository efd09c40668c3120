import { ours, peer, race, sized } from '../harness.js';

/** The even sites of an input are joined to the odd ones. Both indexes count, and ours finds the nearest beside the counts. */
export default function join() {
  for (const [title, counts, families] of [
    ['The nearest of a million, for each of a million', false, ['uniform-4.5']],
    ['Matches among a million, for each of a million', true, ['uniform-4.5', 'uniform-200']],
  ]) {
    const row = race(title);
    for (const family of families) {
      const input = { family, n: sized(2e6) };
      row(
        input,
        ours(counts ? 'joinCounts' : 'joinNearest', input),
        'SciPy',
        peer('scipy_join', { ...input, counts }, { patience: 3 }),
        2,
      );
    }
  }
}
