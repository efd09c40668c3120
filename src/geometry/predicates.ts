/**
 * The exact predicates, on printed decimals. Every link in the open plane that the floating-point filter leaves open
 * is decided here.
 */
import { scaleDecimals, scaleShortDecimals } from './decimal.js';

/**
 * The filter's relative error bound: 16 times the unit roundoff. A distance compared with a reach is off by less
 * than `ROUNDING * (|x| + |y| + reach)`, for the coordinates of either end. That covers the half unit in the last
 * place between each input and its decimal, and the arithmetic.
 */
export const ROUNDING = 2 ** -49;

/** Distances below this have squares that may underflow, so the filter leaves them open. */
export const UNDERFLOW = 2 ** -500;

/** The unit ball of the norm that a link is measured in. */
export type Ball = 'disk' | 'square' | 'diamond';

const terms = new Float64Array(7);

/** Integers up to this have squares that a double can add exactly. */
const SQUARABLE = 2 ** 26;

/** Whether the distance from a to b is at most `first + second + third`, exactly. */
export function withinReach(
  ball: Ball,
  ax: number,
  ay: number,
  bx: number,
  by: number,
  first: number,
  second: number,
  third: number,
): boolean {
  if (ax === bx && ay === by) return true;
  if (ball !== 'disk') {
    // The indexes filter by disks, which for these shapes leaves far more than near ties.
    const apart =
      ball === 'square' ? Math.max(Math.abs(ax - bx), Math.abs(ay - by)) : Math.abs(ax - bx) + Math.abs(ay - by);
    const reach = first + second + third;
    if (Math.abs(apart - reach) > ROUNDING * (Math.abs(ax) + Math.abs(ay) + reach) + 1e-320) return apart < reach;
  }
  terms[0] = ax;
  terms[1] = ay;
  terms[2] = bx;
  terms[3] = by;
  terms[4] = first;
  terms[5] = second;
  terms[6] = third;
  if (!scaleShortDecimals(terms)) return integersWithinReach(ball, scaleDecimals(terms).integers);

  // Lattices make every link a tie, and come this way.
  const dx = Math.abs(terms[0] - terms[2]);
  const dy = Math.abs(terms[1] - terms[3]);
  const reach = terms[4] + terms[5] + terms[6];
  if (dx + dy <= reach) return true;
  if (ball === 'diamond' || dx > reach || dy > reach) return false;
  if (ball === 'square') return true;
  if (reach <= SQUARABLE) return dx * dx + dy * dy <= reach * reach;
  return integersWithinReach(ball, Array.from(terms, BigInt));
}

function integersWithinReach(ball: Ball, [ax, ay, bx, by, first, second, third]: bigint[]): boolean {
  const dx = ax < bx ? bx - ax : ax - bx;
  const dy = ay < by ? by - ay : ay - by;
  const reach = first + second + third;
  if (ball === 'square') return dx <= reach && dy <= reach;
  if (ball === 'diamond') return dx + dy <= reach;
  return dx * dx + dy * dy <= reach * reach;
}

const corners = new Float64Array(6);

/** 1 if a, b, c turn left, -1 if they turn right, and 0 if they are on one line, exactly. */
export function orientation(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): number {
  const area = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
  const spread = Math.abs(bx - ax) + Math.abs(cy - ay) + Math.abs(by - ay) + Math.abs(cx - ax);
  const slack = ROUNDING * (Math.abs(ax) + Math.abs(ay) + spread) + UNDERFLOW;
  if (Math.abs(area) > slack * (spread + slack) && spread < 2 ** 500) return area > 0 ? 1 : -1;
  if (((ax === bx || ay === cy) && (ay === by || ax === cx)) || (bx === cx && by === cy)) return 0;

  corners.set([ax, ay, bx, by, cx, cy]);
  const short = scaleShortDecimals(corners);
  if (short) {
    const left = (corners[2] - corners[0]) * (corners[5] - corners[1]);
    const right = (corners[3] - corners[1]) * (corners[4] - corners[0]);
    if (Math.abs(left) < 2 ** 53 && Math.abs(right) < 2 ** 53) return Math.sign(left - right);
  }
  const [px, py, qx, qy, rx, ry] = short ? Array.from(corners, BigInt) : scaleDecimals(corners).integers;
  const exact = (qx - px) * (ry - py) - (qy - py) * (rx - px);
  return exact === 0n ? 0 : exact > 0n ? 1 : -1;
}
