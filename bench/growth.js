import { FAMILY_NAMES } from '../dist/io/workloads.js';
import { duration, judged, ours, sized, table } from './harness.js';

const WITH_RADII = ['mixed', 'giant', 'nested'];

/** With one range for all, the two models have the same links and run the same code. */
export const EVERY_FAMILY = FAMILY_NAMES.flatMap((family) =>
  WITH_RADII.includes(family) ? [{ family }, { family, model: 'transmission' }] : [{ family }],
);

export const nameOf = ({ family, model, turn, uneven }) =>
  [`\`${family}\``, turn && 'turned', uneven && 'uneven', model === 'transmission' && 'directed']
    .filter(Boolean)
    .join(', ');

/**
 * Times each task at n / 10 and n sites, in file order and shuffled. A cell has the worse time at n, and the worse
 * growth with its exponent. Returns those times.
 */
export function growthTable(title, tasks, inputs, n) {
  const row = table(title, 'Input', ...Object.values(tasks));
  return inputs.map((input) => {
    const orders = [false, true].map((shuffled) =>
      [n / 10, n].map((size) =>
        ours(Object.keys(tasks), { ...input, shuffled, n: sized(size) }, { runs: 3, patience: 1.2 }),
      ),
    );
    const slowest = (task) => Math.max(...orders.map(([, large]) => large[task].seconds));
    row(
      nameOf(input),
      ...Object.keys(tasks).map((task) => {
        const growth = Math.max(...orders.map(([small, large]) => large[task].seconds / small[task].seconds));
        return `${duration(slowest(task))}, ${judged(`growth of ${task}, ${nameOf(input)}`, growth, { most: 20 })}, n^${Math.log10(growth).toFixed(1)}`;
      }),
    );
    return { input, slowest };
  });
}
