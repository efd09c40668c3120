/** A seeded source of choices (mulberry32). */
export function randomSource(seed) {
  let state = Math.imul(seed + 1, 2654435761);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let t = Math.imul(state ^ (state >>> 15), 1 | state);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
  const int = (low, high) => low + Math.floor(next() * (high - low + 1));
  return {
    next: () => next() + next() / 2 ** 32,
    int,
    pick: (items) => items[int(0, items.length - 1)],
    shuffle: (items) =>
      items
        .map((item) => [next(), item])
        .sort((a, b) => a[0] - b[0])
        .map(([, item]) => item),
  };
}

export function range(n) {
  const list = [];
  for (let i = 0; i + 1 <= n; i++) list.push(i);
  return list;
}

/** Without FUZZ, tests run their quick set. FUZZ=1 runs the full set, and FUZZ=10 ten times as many seeds. */
const { FUZZ } = process.env;
if (FUZZ && !(Number(FUZZ) >= 1)) throw new Error(`FUZZ must be a number, at least 1, not "${FUZZ}"`);

export const quickOrFull = (quick, full) => (FUZZ ? full : quick);

export const seeds = (count) => range(count * Number(FUZZ || 1));
