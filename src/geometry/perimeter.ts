/** Whether a sum of lengths is at most a bound, exactly, on printed decimals. */
import { scaleDecimals } from './decimal.js';

/** @param corners - x and y of each of the three. */
export function perimeterAtMost(corners: number[], bound: number): boolean {
  const [ax, ay, bx, by, cx, cy, most] = scaleDecimals([...corners, bound]).integers;
  const a = (bx - cx) ** 2n + (by - cy) ** 2n;
  const b = (ax - cx) ** 2n + (ay - cy) ** 2n;
  const c = (ax - bx) ** 2n + (ay - by) ** 2n;
  // √a + √b <= most - √c is squared three times. Each time, the side without a root must not be negative.
  const squared = most * most;
  const once = squared + c - a - b;
  const twice = once * once - 4n * a * b - 4n * squared * c;
  return squared >= c && once >= 0n && twice >= 0n && 64n * squared * a * b * c <= twice * twice;
}

export function sumAtMost(lengths: number[], bound: number): boolean {
  const [most, ...parts] = scaleDecimals([bound, ...lengths]).integers;
  return parts.reduce((sum, part) => sum + part, 0n) <= most;
}
