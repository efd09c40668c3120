import { HARD_FAMILIES } from '../../dist/generate/families.js';
import { inputsOf, nameOf, worstGrowth } from '../growth.js';
import { duration, judged, table } from '../harness.js';
import { SEEDS } from '../inputs.js';

const TASKS = {
  anyTriangle: 'Any triangle',
  weightedGirth: 'Weighted girth',
  components: 'Components',
  bfsFromFour: 'Four searches',
  spanner: 'Spanner',
  approximateDiameter: '+2 diameter',
};

const applies = (task, { family, model }) =>
  !(task === 'spanner' && family === 'diamond-rows') && !(task === 'approximateDiameter' && model === 'transmission');

export default function hard() {
  const title =
    'Hard inputs: time at 80,000 sites, and the exponent from 10,000; the worse of two seeds, one of them turned';
  const row = table(title, 'Input', ...Object.values(TASKS));
  for (const input of inputsOf(Object.keys(HARD_FAMILIES))) {
    const cells = Object.keys(TASKS).map((task) => {
      if (!applies(task, input)) return '–';
      const { seconds, exponent } = worstGrowth(task, [input, { ...input, seed: SEEDS[1], turn: 0.7 }], [1e4, 8e4]);
      const most = task === 'approximateDiameter' ? 1.6 : 1.3;
      return `${duration(seconds)}, n^${judged(`exponent of ${task}, ${nameOf(input)}`, exponent, { most }, '')}`;
    });
    row(nameOf(input), ...cells);
  }
}
