// Eccentricities and diameters at three sizes and three seeds, so that a cliff between sizes cannot hide.
import { inOwnSpace, nameOf, worstGrowth } from '../growth.js';
import { count, duration, judged, ours, sized, table } from '../harness.js';
import { SEEDS } from '../inputs.js';

export default function cliffs() {
  const against = table(
    'All exact eccentricities against one BFS from columns: the worst of three seeds',
    'Input',
    'Sites',
    'Time',
    'Ratio',
    'Target',
  );
  for (const [family, sizes, most] of [
    ['uniform-20', [5e4, 1e5, 4e5], 150],
    ['uniform-200', [2.5e4, 5e4, 1e5], 400],
  ]) {
    for (const n of sizes) {
      const runs = SEEDS.map((seed) =>
        ours(['bfs', 'eccentricities'], { family, n: sized(n), seed, threads: 1 }, { patience: 1 }),
      );
      const seconds = Math.max(...runs.map(({ eccentricities }) => eccentricities.seconds));
      const ratio = Math.max(...runs.map(({ eccentricities, bfs }) => eccentricities.seconds / bfs.seconds));
      const target = n >= 1e5 ? { most } : {};
      against(
        nameOf({ family }),
        count(n),
        duration(seconds),
        judged(`eccentricities, ${family}, ${n}`, ratio, target),
        n >= 1e5 ? `at most ${most}×` : '',
      );
    }
  }

  const sizes = [1e4, 3e4, 8e4];
  const row = table(
    'Exact answers where bounds are weak: the worst of three seeds',
    'Input',
    'Answer',
    ...sizes.map(count),
    'Exponent',
    'Target',
  );
  for (const [input, task, most] of [
    [{ family: 'dense-unequal' }, 'diameter', 1.5],
    [{ family: 'dense-hub' }, 'diameter', 1.5],
    [{ family: 'ring-road' }, 'diameter', 1.6],
    [{ family: 'gateways', model: 'transmission' }, 'eccentricities', 1.5],
    [{ family: 'cascade', model: 'transmission' }, 'eccentricities', 1.5],
    [{ family: 'scan' }, 'eccentricities', 1.6],
  ]) {
    const { bySize, exponent } = worstGrowth(
      task,
      SEEDS.map((seed) => inOwnSpace(input.family, { ...input, seed, threads: 1 })),
      sizes,
    );
    row(
      nameOf(input),
      task,
      ...bySize.map(duration),
      judged(`exponent, ${input.family}`, exponent, { most }, ''),
      `at most ${most}`,
    );
  }
}
