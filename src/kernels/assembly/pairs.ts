/**
 * The floating-point filter of the walk over neighbours (neighbours/blocks.ts). It tests the sources of one block against their
 * candidates, four at a time, with single-precision SIMD. The candidates are narrowed twice, to those in reach of the sources'
 * bounding box: once for the block, and once for each batch of a few sources. Each source is then tested against what is left.
 *
 *     memory:     | shuffles | number of doubts | sources | digit counts | the block's candidates | the batch's | found | doubts | ...
 *     a source:   | x y z own key . . . |
 *     candidates: | x ... | y ... | z ... | r ... | key ... | slot ... |
 *
 * A source reaches as far as `own` plus the candidate's radius. A pair that is too close to call is *in doubt*: it is found like a
 * link, and is also listed among the doubts, for the caller to decide. Unless rows are sorted, keys are slots and the last column is unused.
 *
 * A *histogram* follows the columns: | a 64-bit count for each bin | the bin of each step of the squared distance, or -1 |
 */

export const MOST_SOURCES: i32 = 256;
export const DOUBT_COUNT: usize = 256;
export const SOURCES: usize = 272;
const DIGIT_COUNTS: usize = SOURCES + 32 * MOST_SOURCES;
const MOST_DIGIT_BITS = 11;
/** The columns start here. The sort uses the last four as scratch space. */
export const CANDIDATES: usize = DIGIT_COUNTS + (4 << MOST_DIGIT_BITS);
const BATCH_COLUMN = 6;
export const FOUND_COLUMN: i32 = 12;
export const DOUBT_COLUMN: i32 = 13;
const STEP_COLUMN = 14;
export const COLUMNS: i32 = 16;

/** A column's length in bytes. */
let column: usize = 0;
let spatial: bool = false;
let withRadii: bool = false;
let once: bool = false;
let listing: bool = false;
let sorting: bool = false;

/** For a squared reach q, a pair is linked below `q (1 - relative - curvature q) - absolute`, and not above `q (1 + relative) + absolute`. */
let relative: f32 = 0;
let absolute: f32 = 0;
let curvature: f32 = 0;

let binCounts: usize = 0;
let binTable: usize = 0;
let lastStep: f32 = 0;
/** It is 0 while there is no histogram. */
let stepsPerSquare: f32 = 0;

let blockCount = 0;
let batchCount = 0;
/** When counting, candidates that all the sources surely reach are dropped, and only their number is kept. */
let covered = 0;
let coveredByBlock = 0;

/**
 * @param length - Of a column, which must have room for four more than the candidates.
 * @param greater - Whether a source finds only keys greater than its own. It never finds its own.
 */
export function setUp(length: i32, hasZ: bool, hasRadii: bool, greater: bool, lists: bool, sorts: bool): void {
  column = 4 * length;
  spatial = hasZ;
  withRadii = hasRadii;
  once = greater;
  listing = lists;
  sorting = sorts;
  stepsPerSquare = 0;
  // For each mask of four lanes, the shuffle that moves those lanes to the front.
  for (let lanes = 0; lanes < 16; lanes++) {
    for (let left = lanes, at = 16 * lanes; left !== 0; left &= left - 1, at += 4)
      store<i32>(at, 0x03020100 + 0x04040404 * ctz(left));
  }
}

export function setErrors(relativeError: f32, absoluteError: f32, curving: f32): void {
  relative = relativeError;
  absolute = absoluteError;
  curvature = curving;
}

export function setHistogram(counts: usize, table: usize, last: f32, perSquare: f32): void {
  binCounts = counts;
  binTable = table;
  lastStep = last;
  stepsPerSquare = perSquare;
}

/** Takes the sources and candidates that have been loaded, and returns how many candidates it keeps. */
export function takeBlock(sources: i32, candidates: i32): i32 {
  pad(CANDIDATES + 4 * candidates);
  covered = 0;
  blockCount = narrow(0, sources, candidates, sorting ? CANDIDATES + BATCH_COLUMN * column : CANDIDATES);
  coveredByBlock = covered;
  if (sorting) sortByKey(blockCount);
  return blockCount;
}

/** Prepares for `findRow` on a range of the sources, and returns how many candidates they have. */
export function takeBatch(from: i32, to: i32): i32 {
  covered = coveredByBlock;
  return (batchCount = narrow(from, to, blockCount, CANDIDATES + BATCH_COLUMN * column));
}

/** Returns how many candidates a source finds. When listing, their slots are in `found`, in the same order as among the doubts. */
export function findRow(source: i32): i32 {
  if (stepsPerSquare > 0) return tallyRow(scanRow(source, true, false, true));
  if (listing) return withRadii ? scanRow(source, true, true, false) : scanRow(source, true, false, false);
  return covered + (withRadii ? scanRow(source, false, true, false) : scanRow(source, false, false, false));
}

/** Moves from the row to the histogram each pair whose step has a bin, and returns how many are left. A row with doubts is left whole. */
function tallyRow(length: i32): i32 {
  if (load<i32>(DOUBT_COUNT) !== 0) return length;
  const found = CANDIDATES + FOUND_COLUMN * column;
  const steps = CANDIDATES + STEP_COLUMN * column;
  const counts = binCounts;
  const table = binTable;
  let left = 0;
  for (let at = steps, end = steps + 4 * length; at < end; at += 4) {
    const bin = load<i32>(table + 4 * load<i32>(at));
    if (bin >= 0) store<i64>(counts + 8 * bin, load<i64>(counts + 8 * bin) + 1);
    else store<i32>(found + 4 * left++, load<i32>(at - steps + found));
  }
  return left;
}

/** Each call is inlined, and so is compiled for its own three constants. */
function scanRow(source: i32, lists: bool, radii: bool, bins: bool): i32 {
  const step = column;
  const hasZ = spatial;
  const record = SOURCES + 32 * source;
  const x = v128.load32_splat(record);
  const y = v128.load32_splat(record, 4);
  const z = v128.load32_splat(record, 8);
  const own = v128.load32_splat(record, 12);
  const key = load<i32>(record, 16);
  // Adding the bias takes the source's own key to the floor, so that one comparison serves with `once` and without.
  const floor = once ? 0 : i32.MIN_VALUE;
  const floors = i32x4.splat(floor);
  const bias = i32x4.splat(floor - key);
  const below = f32x4.splat(1 - relative);
  const above = f32x4.splat(1 + relative);
  const absolutes = f32x4.splat(absolute);
  const curvatures = f32x4.splat(curvature);
  let near = innerCutoffs(own, below, curvatures, absolutes);
  let far = outerCutoffs(own, above, absolutes);
  const first = CANDIDATES + BATCH_COLUMN * step;
  const end = first + 4 * batchCount;
  const slots = (sorting ? 5 : 4) * step;
  const found = CANDIDATES + FOUND_COLUMN * step;
  const doubts = CANDIDATES + DOUBT_COLUMN * step;
  const perSquare = f32x4.splat(stepsPerSquare);
  const lastSteps = f32x4.splat(lastStep);
  const toSteps = (STEP_COLUMN - FOUND_COLUMN) * step;
  let nextFound = found;
  let nextDoubt = doubts;
  let counts = i32x4.splat(0);
  for (let at = lists && sorting && once ? first + 4 * countUpTo(first + 4 * step, key) : first; at < end; at += 16) {
    let apart = f32x4.add(squared(f32x4.sub(x, v128.load(at))), squared(f32x4.sub(y, v128.load(at + step))));
    if (hasZ) apart = f32x4.add(apart, squared(f32x4.sub(z, v128.load(at + 2 * step))));
    if (radii) {
      const reach = f32x4.add(own, v128.load(at + 3 * step));
      near = innerCutoffs(reach, below, curvatures, absolutes);
      far = outerCutoffs(reach, above, absolutes);
    }
    const keys = v128.load(at + 4 * step);
    const hits = v128.and(f32x4.le(apart, far), i32x4.gt_s(i32x4.add(keys, bias), floors));
    if (bins)
      append(
        nextFound + toSteps,
        nearestIntegers(f32x4.pmin(f32x4.mul(apart, perSquare), lastSteps)),
        i32x4.bitmask(hits),
      );
    if (lists) nextFound = append(nextFound, v128.load(at + slots), i32x4.bitmask(hits));
    else counts = i32x4.sub(counts, hits);
    const unsure = i32x4.bitmask(v128.andnot(hits, f32x4.lt(apart, near)));
    if (unsure !== 0) nextDoubt = append(nextDoubt, v128.load(at + slots), unsure);
  }
  store<i32>(DOUBT_COUNT, i32(nextDoubt - doubts) >> 2);
  return lists ? i32(nextFound - found) >> 2 : sumOf(counts);
}

/** How many of the batch's sorted keys are at most this one, or one fewer. The binary search is branch-free. */
function countUpTo(keys: usize, key: i32): i32 {
  let low = 0;
  for (let length = batchCount; length > 1; length -= length >> 1)
    low += (length >> 1) & -i32(load<i32>(keys + 4 * (low + (length >> 1))) <= key);
  return low;
}

/**
 * Copies to `into` those of the block's candidates that some of the sources may find, in order, and returns how many. Rounding is
 * monotone, so the distances to the bounding box bound those that `scanRow` would compute.
 */
function narrow(from: i32, to: i32, count: i32, into: usize): i32 {
  const step = column;
  const hasZ = spatial;
  const radii = withRadii;
  const counting = !listing;
  const hasSlots = sorting;
  let low = v128.load(SOURCES + 32 * from);
  let high = low;
  let leastKey = v128.load32_splat(SOURCES + 32 * from, 16);
  let greatestKey = leastKey;
  for (let record = SOURCES + 32 * from; record < SOURCES + 32 * to; record += 32) {
    low = f32x4.pmin(low, v128.load(record));
    high = f32x4.pmax(high, v128.load(record));
    leastKey = i32x4.min_s(leastKey, v128.load32_splat(record, 16));
    greatestKey = i32x4.max_s(greatestKey, v128.load32_splat(record, 16));
  }
  const lowX = f32x4.splat(f32x4.extract_lane(low, 0));
  const lowY = f32x4.splat(f32x4.extract_lane(low, 1));
  const lowZ = f32x4.splat(f32x4.extract_lane(low, 2));
  const shortest = f32x4.splat(f32x4.extract_lane(low, 3));
  const highX = f32x4.splat(f32x4.extract_lane(high, 0));
  const highY = f32x4.splat(f32x4.extract_lane(high, 1));
  const highZ = f32x4.splat(f32x4.extract_lane(high, 2));
  const longest = f32x4.splat(f32x4.extract_lane(high, 3));
  const floor = once ? leastKey : i32x4.splat(-1);
  const below = f32x4.splat(1 - relative);
  const above = f32x4.splat(1 + relative);
  const absolutes = f32x4.splat(absolute);
  const curvatures = f32x4.splat(curvature);
  let near = innerCutoffs(shortest, below, curvatures, absolutes);
  let far = outerCutoffs(longest, above, absolutes);
  let counts = i32x4.splat(0);
  let next = into;
  for (let at = CANDIDATES, end = at + 4 * count; at < end; at += 16) {
    const x = v128.load(at);
    const y = v128.load(at + step);
    const z = v128.load(at + 2 * step);
    const r = v128.load(at + 3 * step);
    const keys = v128.load(at + 4 * step);
    let least = f32x4.add(leastSquared(x, lowX, highX), leastSquared(y, lowY, highY));
    if (hasZ) least = f32x4.add(least, leastSquared(z, lowZ, highZ));
    if (radii) far = outerCutoffs(f32x4.add(longest, r), above, absolutes);
    let kept = v128.and(f32x4.le(least, far), i32x4.gt_s(keys, floor));
    if (counting) {
      let most = f32x4.add(greatestSquared(x, lowX, highX), greatestSquared(y, lowY, highY));
      if (hasZ) most = f32x4.add(most, greatestSquared(z, lowZ, highZ));
      if (radii) near = innerCutoffs(f32x4.add(shortest, r), below, curvatures, absolutes);
      const others = v128.or(i32x4.gt_s(keys, greatestKey), i32x4.lt_s(keys, leastKey));
      const sure = v128.and(v128.and(kept, others), f32x4.lt(most, near));
      counts = i32x4.sub(counts, sure);
      kept = v128.xor(kept, sure);
    }
    const lanes = i32x4.bitmask(kept);
    const shuffle = v128.load(16 * lanes);
    v128.store(next, i8x16.swizzle(x, shuffle));
    v128.store(next + step, i8x16.swizzle(y, shuffle));
    if (hasZ) v128.store(next + 2 * step, i8x16.swizzle(z, shuffle));
    if (radii) v128.store(next + 3 * step, i8x16.swizzle(r, shuffle));
    v128.store(next + 4 * step, i8x16.swizzle(keys, shuffle));
    if (hasSlots) v128.store(next + 5 * step, i8x16.swizzle(v128.load(at + 5 * step), shuffle));
    next += 4 * popcnt(lanes);
  }
  pad(next);
  covered += sumOf(counts);
  return i32(next - into) >> 2;
}

/**
 * Moves the batch's candidates back to the block's, in the order of their keys, so that every row comes out sorted. It is a radix
 * sort of the keys, each packed with its place.
 */
function sortByKey(count: i32): void {
  const step = column;
  const unsorted = CANDIDATES + BATCH_COLUMN * step;
  let data = CANDIDATES + FOUND_COLUMN * step;
  let scratch = data + 2 * step;
  const firstKey = load<i32>(unsorted + 4 * step);
  let differing = 0;
  for (let i = 0; i < count; i++) {
    const key = load<i32>(unsorted + 4 * step + 4 * i);
    differing |= key ^ firstKey;
    store<i64>(data + 8 * i, (i64(4 * i) << 32) | i64(key));
  }
  const bits = 32 - clz(differing);
  const widest = min(MOST_DIGIT_BITS, 32 - clz(count | 8));
  const passes = (bits + widest - 1) / widest;
  for (let pass = 0; pass < passes; pass++) {
    const width = (bits + passes - 1) / passes;
    sortByDigit(data, scratch, count, pass * width, (1 << width) - 1);
    const sorted = scratch;
    scratch = data;
    data = sorted;
  }
  for (let i = 0; i < count; i++) {
    const from = unsorted + load<i32>(data + 8 * i, 4);
    const to = CANDIDATES + 4 * i;
    store<i32>(to, load<i32>(from));
    store<i32>(to + step, load<i32>(from + step));
    store<i32>(to + 2 * step, load<i32>(from + 2 * step));
    store<i32>(to + 3 * step, load<i32>(from + 3 * step));
    store<i32>(to + 4 * step, load<i32>(data + 8 * i));
    store<i32>(to + 5 * step, load<i32>(from + 5 * step));
  }
  pad(CANDIDATES + 4 * count);
}

function sortByDigit(data: usize, into: usize, count: i32, shift: i32, mask: i32): void {
  const end = data + 8 * count;
  for (let digit = 0; digit <= mask; digit += 4) v128.store(4 * digit, i32x4.splat(0), DIGIT_COUNTS);
  for (let at = data; at < end; at += 8) {
    const digit = 4 * ((load<i32>(at) >> shift) & mask);
    store<i32>(digit, load<i32>(digit, DIGIT_COUNTS) + 8, DIGIT_COUNTS);
  }
  for (let digit = 0, place = i32(into); digit <= 4 * mask; digit += 4) {
    const bytes = load<i32>(digit, DIGIT_COUNTS);
    store<i32>(digit, place, DIGIT_COUNTS);
    place += bytes;
  }
  for (let at = data; at < end; at += 8) {
    const item = load<i64>(at);
    const digit = 4 * ((i32(item) >> shift) & mask);
    const place = load<i32>(digit, DIGIT_COUNTS);
    store<i64>(place, item);
    store<i32>(digit, place + 8, DIGIT_COUNTS);
  }
}

/** Ends some candidates with four that nothing reaches. */
function pad(at: usize): void {
  v128.store(at, f32x4.splat(Infinity));
  for (let i = 1; i < 5; i++) v128.store(at + i * column, i32x4.splat(0));
}

/** Writes some lanes, and returns where they end. */
function append(at: usize, values: v128, lanes: i32): usize {
  v128.store(at, i8x16.swizzle(values, v128.load(16 * lanes)));
  return at + 4 * popcnt(lanes);
}

/** For values from 0 to 2^23. Adding 2^23 leaves the nearest integer in the low bits, which is faster than a conversion. */
function nearestIntegers(values: v128): v128 {
  const shift = f32x4.splat(8388608);
  return i32x4.sub(f32x4.add(values, shift), shift);
}

function innerCutoffs(reach: v128, below: v128, curvatures: v128, absolutes: v128): v128 {
  return f32x4.sub(f32x4.mul(squared(reach), f32x4.sub(below, f32x4.mul(curvatures, squared(reach)))), absolutes);
}

function outerCutoffs(reach: v128, above: v128, absolutes: v128): v128 {
  return f32x4.add(f32x4.mul(squared(reach), above), absolutes);
}

function leastSquared(values: v128, low: v128, high: v128): v128 {
  return squared(f32x4.sub(values, f32x4.pmin(f32x4.pmax(values, low), high)));
}

function greatestSquared(values: v128, low: v128, high: v128): v128 {
  return squared(f32x4.pmax(f32x4.sub(values, low), f32x4.sub(high, values)));
}

function squared(values: v128): v128 {
  return f32x4.mul(values, values);
}

function sumOf(counts: v128): i32 {
  return (
    i32x4.extract_lane(counts, 0) +
    i32x4.extract_lane(counts, 1) +
    i32x4.extract_lane(counts, 2) +
    i32x4.extract_lane(counts, 3)
  );
}
