/** Generates an input from the name of a family, a size and a seed. The same three always give the same sites. */
import { LimitError } from '../base/errors.js';
import { limits } from '../base/limits.js';
import { checkChoice, checkCount } from '../base/options.js';
import { EVEN_FAMILIES, HARD_FAMILIES, PLAIN_FAMILIES, type Workload } from './families.js';
import { LIFELIKE_FAMILIES } from './lifelike.js';

const FAMILIES = { ...PLAIN_FAMILIES, ...HARD_FAMILIES, ...EVEN_FAMILIES, ...LIFELIKE_FAMILIES };

export const FAMILY_NAMES = Object.keys(FAMILIES);

/** Numbers in [0, 1) with 52 random bits each, from a counter passed through MurmurHash3's finaliser. */
export function seededRandom(seed: number): () => number {
  let counter = Math.imul(seed, 0x9e3779b9);
  const half = (): number => {
    let bits = (counter = (counter + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (bits ^ (bits >>> 16)) >>> 6;
  };
  return () => (half() * 2 ** 26 + half()) / 2 ** 52;
}

/** About n sites of a family. */
export function workload(family: string, n: number, seed: number): Workload {
  if (n > limits.sites) throw new LimitError(`${n} sites are more than the limit of ${limits.sites}`);
  return FAMILIES[checkChoice('FAMILY', family, FAMILY_NAMES)](
    checkCount('N', n, 1),
    seededRandom(checkCount('--seed', seed, 0)),
  );
}
