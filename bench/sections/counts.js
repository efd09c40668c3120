import { ours, peer, race, sized } from '../harness.js';

export default function counts() {
  for (const [task, title] of [
    ['links', 'Counting links'],
    ['degrees', 'Degrees'],
  ]) {
    const row = race(`${title} from columns`);
    for (const family of ['uniform-4.5', 'uniform-200', 'uniform-2000']) {
      const input = { family, n: sized(1e6) };
      row(input, ours(task, input), 'SciPy', peer(`scipy_${task}`, input, { patience: 3 }));
    }
  }
}
