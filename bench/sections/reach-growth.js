import { PLAIN_INPUTS, growthTable } from '../growth.js';

const HOSTILE = [
  { family: 'near-miss', turn: 0.7 },
  { family: 'near-miss', turn: 2, uneven: true, model: 'transmission' },
];

export default function reachGrowth() {
  const tasks = { components: 'Components', bfsFromFour: 'Four searches', spanner: 'Spanner' };
  growthTable(
    'Reach: time at 300,000 sites, and growth from a tenth of that',
    tasks,
    [...PLAIN_INPUTS, ...HOSTILE],
    3e5,
  );
}
