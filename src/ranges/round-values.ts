/** Round numbers for people to pick a range from. */

const tidy = (value: number): number => Number(value.toPrecision(12));

/** Rounds a value up to this many significant digits. */
export function roundUp(value: number, digits: number): number {
  if (!(value > 1e-300)) return Math.max(0, value);
  const nearest = Number(value.toPrecision(digits));
  return nearest >= value ? nearest : tidy(nearest + 10 ** (Math.floor(Math.log10(value)) - digits + 1));
}

/** Up to twenty round values in even steps, which end at `last` or just past it. */
export function evenValues(last: number): number[] {
  if (!(last > 1e-300)) return [0];
  const power = 10 ** Math.floor(Math.log10(last / 20));
  const size = power * ([1, 2, 2.5, 5].find((factor) => 20 * factor * power >= last) ?? 10);
  return Array.from({ length: Math.ceil(last / size) }, (_, i) => tidy((i + 1) * size));
}

/** Series of preferred numbers within one decade, from the finest to the coarsest. */
const SERIES = [[1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1, 3], [1]];
const MOST_VALUES = 24;

/**
 * The default values of a sweep, given the thresholds of a spanning forest's links. They end just past the greatest
 * threshold. They are evenly spaced if that is at most six times the median; otherwise they are spaced logarithmically,
 * from about the 5th percentile.
 */
export function roundValues(thresholds: Float64Array): number[] {
  const step = Math.ceil(thresholds.length / 9973);
  const sample = thresholds.filter((threshold, i) => threshold > 1e-300 && i % step === 0).sort();
  const last = thresholds.reduce((a, b) => Math.max(a, b), 0) * (1 + 1e-9);
  if (!(last > 1e-300)) return [0];
  const [low, middle] = [0.05, 0.5].map((share) => sample.at(share * sample.length) ?? last);
  const touching = thresholds.some((threshold) => threshold <= 0) && thresholds.includes(-Infinity) ? [0] : [];
  if (last <= 6 * middle) return [...touching, ...evenValues(last)];
  const first = Math.floor(Math.log10(Math.max(low, middle / 100)));
  const decades = Array.from({ length: Math.ceil(Math.log10(last)) - first + 1 }, (_, i) => first + i);
  const lists = SERIES.map((series) => {
    const all = decades.flatMap((decade) => series.map((factor) => Number(`${factor}e${decade}`)));
    return all.filter((_, i) => (all[i + 1] ?? Infinity) > low && (all[i - 1] ?? 0) < last);
  });
  const fitting = lists.find((list) => list.length <= MOST_VALUES);
  const coarsest = lists[lists.length - 1];
  const keepEvery = Math.ceil(coarsest.length / MOST_VALUES);
  return [...touching, ...(fitting ?? coarsest.filter((_, i) => (coarsest.length - 1 - i) % keepEvery === 0))];
}
