/** The orientation test that every question about edges comes down to: a floating-point filter, then exact integers. */
import { scaleDecimals, scaleShortDecimals } from '../../geometry/decimal.js';
import { ROUNDING, UNDERFLOW } from '../../geometry/filter.js';

const corners = new Float64Array(6);

/** 1 if a, b, c turn left, -1 if they turn right, and 0 if they are on one line, exactly. */
export function orientation(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): number {
  const area = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
  const spread = Math.abs(bx - ax) + Math.abs(cy - ay) + Math.abs(by - ay) + Math.abs(cx - ax);
  const error = ROUNDING * (Math.abs(ax) + Math.abs(ay) + spread) + UNDERFLOW;
  if (Math.abs(area) > error * (spread + error) && spread < 2 ** 500) return area > 0 ? 1 : -1;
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
