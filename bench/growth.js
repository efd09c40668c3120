import { PLAIN_FAMILIES } from '../dist/generate/families.js';
import { workload } from '../dist/generate/workloads.js';
import { duration, judged, ours, sized, table } from './harness.js';

/** With one range for all, the two models have the same links and run the same code. */
export const inputsOf = (families) =>
  families.flatMap((family) =>
    workload(family, 1000, 1).range ? [{ family }] : [{ family }, { family, model: 'transmission' }],
  );

export const PLAIN_INPUTS = inputsOf(Object.keys(PLAIN_FAMILIES));

/** A family in its own space. Its box can depend on its size, so this is a function of the size. */
export const inOwnSpace = (family, more) => (n) => {
  const { dimensions, box, geo } = workload(family, n, 1);
  return { family, dimensions, box, geo, ...more };
};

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

/** Over some inputs, or functions from a size to one: the longest time at the last size, and the greatest exponent from the first size to the last. */
export function worstGrowth(task, inputs, sizes) {
  const times = inputs.map((input) =>
    sizes
      .map(sized)
      .map(
        (n) =>
          ours(task, { ...(typeof input === 'function' ? input(n) : input), n }, { runs: 3, patience: 1.2 }).seconds,
      ),
  );
  const exponentOf = (seconds) => Math.log(seconds.at(-1) / seconds[0]) / Math.log(sizes.at(-1) / sizes[0]);
  return {
    bySize: sizes.map((_, i) => Math.max(...times.map((seconds) => seconds[i]))),
    seconds: Math.max(...times.map((seconds) => seconds.at(-1))),
    exponent: Math.max(...times.map(exponentOf)),
  };
}
