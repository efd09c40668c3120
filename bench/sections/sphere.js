import { duration, judged, ours, sized, table } from '../harness.js';

export default function sphere() {
  const tasks = {
    components: 'Components',
    shortestTriangle: 'Shortest triangle',
    weightedGirth: 'Weighted girth',
    bfs: 'BFS',
  };
  const row = table(
    'The sphere against the plane, at a million sites (target: at most 3×)',
    'Input',
    ...Object.values(tasks),
  );
  for (const family of ['uniform-20', 'uniform-200']) {
    const [plane, globe] = [false, true].map((curved) =>
      ours(Object.keys(tasks), { family, n: sized(1e6), sphere: curved }, { patience: 2 }),
    );
    row(
      `\`${family}\``,
      ...Object.keys(tasks).map(
        (task) =>
          `${duration(globe[task].seconds)}, ${judged(`sphere, ${task}, ${family}`, globe[task].seconds / plane[task].seconds, { most: 3 })}`,
      ),
    );
  }
}
