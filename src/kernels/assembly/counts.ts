/**
 * The floating-point filter for counting links (neighbours/block-counts.ts). It tests one site against many candidates,
 * four at a time, with single-precision SIMD.
 *
 *     memory: | x ... | y ... | z ... | r ... | doubts ... 0 |
 *
 * Each function returns how many of the first `count` candidates are surely in reach. The caller pads the candidates
 * with NaN to a multiple of four. A candidate too close to call is *in doubt*. Each vector of four with such a
 * candidate adds an entry to `doubts`: 16 times the place of its first candidate, plus a bit for each lane in doubt.
 */

/** A column's length. It is no power of two, or the columns would share sets of the cache. */
export const COLUMN: i32 = 8256;
const DOUBTS: usize = 16 * COLUMN;

/** For equal reaches: a candidate is linked below the squared distance `near`, and in doubt from there up to `far`. */
export function countEqual(count: i32, x: f32, y: f32, z: f32, near: f32, far: f32): i32 {
  const xs = f32x4.splat(x);
  const ys = f32x4.splat(y);
  const zs = f32x4.splat(z);
  const nears = f32x4.splat(near);
  const fars = f32x4.splat(far);
  let counts = i32x4.splat(0);
  let doubt: usize = 0;
  for (let at = 0; at < 4 * count; at += 16) {
    const apart = squaredDistances(at, xs, ys, zs);
    const sure = f32x4.lt(apart, nears);
    counts = i32x4.sub(counts, sure);
    const lanes = i32x4.bitmask(v128.xor(sure, f32x4.le(apart, fars)));
    if (lanes !== 0) doubt = noteDoubt(doubt, at, lanes);
  }
  return finish(doubt, counts);
}

/**
 * The reach is `own` plus the candidate's radius. In doubt where the squared distance differs from the squared reach by at most
 * `relative` times that, plus `absolute`.
 */
export function countUnequal(count: i32, x: f32, y: f32, z: f32, own: f32, relative: f32, absolute: f32): i32 {
  const xs = f32x4.splat(x);
  const ys = f32x4.splat(y);
  const zs = f32x4.splat(z);
  const owns = f32x4.splat(own);
  const relatives = f32x4.splat(relative);
  const absolutes = f32x4.splat(absolute);
  let counts = i32x4.splat(0);
  let doubt: usize = 0;
  for (let at = 0; at < 4 * count; at += 16) {
    const apart = squaredDistances(at, xs, ys, zs);
    const reach = squared(f32x4.add(owns, v128.load(at, 12 * COLUMN)));
    const error = f32x4.add(absolutes, f32x4.mul(reach, relatives));
    const sure = f32x4.lt(apart, f32x4.sub(reach, error));
    counts = i32x4.sub(counts, sure);
    const lanes = i32x4.bitmask(v128.xor(sure, f32x4.le(apart, f32x4.add(reach, error))));
    if (lanes !== 0) doubt = noteDoubt(doubt, at, lanes);
  }
  return finish(doubt, counts);
}

function squared(values: v128): v128 {
  return f32x4.mul(values, values);
}

function squaredDistances(at: usize, xs: v128, ys: v128, zs: v128): v128 {
  const flat = f32x4.add(squared(f32x4.sub(xs, v128.load(at))), squared(f32x4.sub(ys, v128.load(at, 4 * COLUMN))));
  return f32x4.add(flat, squared(f32x4.sub(zs, v128.load(at, 8 * COLUMN))));
}

function noteDoubt(doubt: usize, at: i32, lanes: i32): usize {
  store<i32>(doubt, 4 * at + lanes, DOUBTS);
  return doubt + 4;
}

function finish(doubt: usize, counts: v128): i32 {
  store<i32>(doubt, 0, DOUBTS);
  return (
    i32x4.extract_lane(counts, 0) +
    i32x4.extract_lane(counts, 1) +
    i32x4.extract_lane(counts, 2) +
    i32x4.extract_lane(counts, 3)
  );
}
