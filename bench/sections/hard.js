import { HARD_FAMILIES } from '../../dist/generate/families.js';
import { LIFELIKE_FAMILIES } from '../../dist/generate/lifelike.js';
import { workload } from '../../dist/generate/workloads.js';
import { inputsOf, inOwnSpace, nameOf, worstGrowth } from '../growth.js';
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

const LIFELIKE_TASKS = {
  components: 'Components',
  bfsFromFour: 'Four searches',
  weightedGirth: 'Weighted girth',
  links: 'Counting',
  connect: 'Connecting range',
};

/** These have no target: in space, and for the last two tasks, there is no proven bound. */
function lifelikeTable() {
  const title = 'Lifelike inputs: time at 80,000 sites, and the exponent from 10,000';
  const row = table(title, 'Input', ...Object.values(LIFELIKE_TASKS));
  for (const family of Object.keys(LIFELIKE_FAMILIES)) {
    if (workload(family, 100, 1).shape === 'polygon') continue;
    const cells = Object.keys(LIFELIKE_TASKS).map((task) => {
      const { seconds, exponent } = worstGrowth(task, [inOwnSpace(family)], [1e4, 8e4]);
      return `${duration(seconds)}, n^${exponent.toFixed(1)}`;
    });
    row(nameOf({ family }), ...cells);
  }
}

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
  lifelikeTable();
}
