// The page's slider scales radii on their decimals, so that a tie stays a tie.
import { expect, it } from 'vitest';
import { multiplyDecimals } from '../dist/geometry/decimal.js';
import { diskGraph } from '../dist/index.js';
import { geometryOf, radiusUnder } from '../src/page/state/scenario.ts';

it('multiplies decimals of any size exactly', () => {
  for (const exponent of [-200, -23, -22, -15, -12, -2, 0, 14, 200])
    for (const a of [0, 1, 7, 29, 1001, 123456789012345])
      for (let b = 0; b < 400; b += 7)
        expect(multiplyDecimals(Number(`${a}e${exponent}`), b / 100)).toBe(
          Number(`${BigInt(a) * BigInt(b)}e${exponent - 2}`),
        );
});

it('links disks that touch once their radii are scaled', () => {
  const { geometry } = diskGraph({ x: [0, 2.4], y: [0, 0], r: [0.7, 0.1] });
  const rule = { reach: 3, directed: false };
  const { x, y, r } = geometryOf(geometry, { edits: [], rule });
  expect([...r]).toEqual([2.1, 0.3]);
  expect(radiusUnder(geometry, rule, 0.7)).toBe(2.1);
  expect(diskGraph({ x, y, r }).linked(0, 1)).toBe(true);
});
