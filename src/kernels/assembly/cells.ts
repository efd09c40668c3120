/**
 * The loops of spatial/grid/wide-cells.ts. The caller copies the sites into an input buffer, a batch at a time, and
 * each becomes a *record*. The records are sorted by the keys of their cells, and a record's place in that order is its
 * *slot*.
 *
 *     memory: | input: x, y, z, keys | buckets | digits | neighbours | pairs | records ... | scratch ... |
 *     record: | key, 32 bits | site, 32 bits | x | y | and in space z |
 *
 * The scratch space serves the sort. Afterwards it holds a 32-bit word for each slot, and then one for each site.
 */

export const BATCH: i32 = 2048;
/** A cell with more sites than this is dense. */
const MOST_PER_CELL: i32 = 16;
const DIGIT_BITS: i32 = 10;
/** With more earlier neighbours than this, a slot and all of those are taken to be in triangles. */
const FEW: usize = 7;

export const KEYS: i32 = 24 * BATCH;
export const BUCKETS: i32 = KEYS + 4 * BATCH;
const DIGITS: i32 = BUCKETS + (4 << DIGIT_BITS);
const NEIGHBOURS: i32 = DIGITS + (4 << DIGIT_BITS);
export const PAIRS: i32 = NEIGHBOURS + 4 * i32(FEW + 1) * BATCH;
export const RECORDS: i32 = PAIRS + 8 * 3 * MOST_PER_CELL * BATCH;

const SITE: usize = 4;
const X: usize = 8;
const Y: usize = 16;
const Z: usize = 24;

let recordBytes: usize = 24;
let scratch: usize = 0;
/** Where the pairs that were last listed end. */
let pairsEnd: usize = PAIRS;

export function begin(size: i32, bytesPerRecord: i32): void {
  recordBytes = bytesPerRecord;
  scratch = recordOf(size);
  memory.fill(BUCKETS, 0, 4 << DIGIT_BITS);
}

function recordOf(slot: i32): usize {
  return RECORDS + usize(slot) * recordBytes;
}

function keyOf(record: usize): i32 {
  return load<i32>(record);
}

/** Adds to the word at an address, and returns what it held. */
function advance(address: usize, by: i32): i32 {
  const before = load<i32>(address);
  store<i32>(address, before + by);
  return before;
}

/** Adds one axis to the keys in the input buffer. It is folded back and forth into `mask + 1` cells, which is a power of two. */
export function addCells(count: i32, axis: i32, low: f64, perUnit: f64, mask: i32, stride: i32): void {
  for (let i = 0; i < count; i++) {
    const value = load<f64>(8 * (axis * BATCH + i));
    // A whole number's low bits are those of its sum with 2^52.
    const cell = i32(reinterpret<i64>(floor((value - low) * perUnit) + 4503599627370496.0));
    const backwards = i32((cell & (mask + 1)) !== 0);
    advance(KEYS + 4 * i, ((cell ^ -backwards) & mask) * stride);
  }
}

/** A bucket holds the keys that agree above the shift. */
export function countBuckets(count: i32, shift: i32): void {
  for (let i = 0; i < count; i++) advance(BUCKETS + 4 * (load<i32>(4 * i, KEYS) >> shift), 1);
}

export function startBuckets(): void {
  turnIntoStarts(BUCKETS, 1 << DIGIT_BITS);
}

function turnIntoStarts(counts: usize, length: i32): void {
  let start = 0;
  for (let i = 0; i < length; i++) start += advance(counts + 4 * i, start - load<i32>(counts + 4 * i));
}

/** The scatter pass of the sort: appends a record for each site of the input buffer to its bucket. */
export function scatter(count: i32, firstSite: i32, shift: i32): void {
  const spatial = recordBytes > Z;
  for (let i = 0; i < count; i++) {
    const key = load<i32>(4 * i, KEYS);
    const record = recordOf(advance(BUCKETS + 4 * (key >> shift), 1));
    store<i32>(record, key);
    store<i32>(record, firstSite + i, SITE);
    store<f64>(record, load<f64>(8 * i), X);
    store<f64>(record, load<f64>(8 * i, 8 * BATCH), Y);
    if (spatial) store<f64>(record, load<f64>(8 * i, 16 * BATCH), Z);
  }
}

/** A radix sort of some slots by the lowest bits of their keys, to the scratch space and back. */
export function sortBucket(from: i32, to: i32, bits: i32): void {
  const count = to - from;
  if (count < 2 || bits === 0) return;
  const widest = min(DIGIT_BITS, 34 - clz(count));
  const passes = 2 * ((bits + 2 * widest - 1) / (2 * widest));
  const width = (bits + passes - 1) / passes;
  for (let shift = 0; shift < bits; shift += 2 * width) {
    sortByDigit(recordOf(from), scratch, count, shift, width);
    sortByDigit(scratch, recordOf(from), count, min(31, shift + width), width);
  }
}

function sortByDigit(source: usize, target: usize, count: i32, shift: i32, width: i32): void {
  const bytes = recordBytes;
  const end = source + usize(count) * bytes;
  const mask = (1 << width) - 1;
  memory.fill(DIGITS, 0, 4 << width);
  for (let record = source; record < end; record += bytes) advance(DIGITS + 4 * ((keyOf(record) >> shift) & mask), 1);
  turnIntoStarts(DIGITS, 1 << width);
  for (let record = source; record < end; record += bytes) {
    const copy = target + bytes * usize(advance(DIGITS + 4 * ((keyOf(record) >> shift) & mask), 1));
    v128.store(copy, v128.load(record));
    v128.store(copy + bytes - 16, v128.load(record + bytes - 16));
  }
}

/** Where the first dense cell in some sorted slots starts, or `to`. */
export function nextDense(from: i32, to: i32): i32 {
  for (let slot = from; slot + MOST_PER_CELL < to; slot++)
    if (keyOf(recordOf(slot)) === keyOf(recordOf(slot + MOST_PER_CELL))) return slot;
  return to;
}

function squaredDistance(a: usize, b: usize, spatial: bool): f64 {
  const dx = load<f64>(a, X) - load<f64>(b, X);
  const dy = load<f64>(a, Y) - load<f64>(b, Y);
  const dz = spatial ? load<f64>(a, Z) - load<f64>(b, Z) : 0;
  return dx * dx + dy * dy + dz * dz;
}

/** Lists a pair of slots if they are near. That is hard to guess, so it takes no branch. Returns the new end of the list. */
function listIf(near: bool, end: usize, s: i32, t: i32): usize {
  store<i32>(end, s);
  store<i32>(end, t, 4);
  return end + 8 * usize(near);
}

/** Lists the near pairs of a batch of slots with the earlier ones in their own cell and the one before it. */
export function listOwnRow(from: i32, to: i32, outerCutoff: f64): void {
  const bytes = recordBytes;
  let end: usize = PAIRS;
  for (let s = from, own = recordOf(from); s < to; s++, own += bytes) {
    const first = keyOf(own) - 1;
    for (let t = s - 1, other = own - bytes; t >= 0 && keyOf(other) >= first; t--, other -= bytes)
      end = listIf(squaredDistance(own, other, bytes > Z) <= outerCutoff, end, s, t);
  }
  pairsEnd = end;
}

/**
 * Lists the near pairs of a batch of slots with the three cells of an earlier row, centred on the key that is `offset`
 * less than their own. The scan for those starts at slot `cursor`. Returns the cursor for the next batch.
 */
export function listRow(from: i32, to: i32, outerCutoff: f64, offset: i32, cursor: i32): i32 {
  const bytes = recordBytes;
  let end: usize = PAIRS;
  let start = recordOf(cursor);
  for (let s = from, own = recordOf(from); s < to; s++, own += bytes) {
    const first = keyOf(own) - offset - 1;
    while (keyOf(start) < first) {
      start += bytes;
      cursor++;
    }
    for (let t = cursor, other = start; keyOf(other) <= first + 2; t++, other += bytes)
      end = listIf(squaredDistance(own, other, bytes > Z) <= outerCutoff, end, s, t);
  }
  pairsEnd = end;
  return cursor;
}

export function pairsListed(): i32 {
  return i32(pairsEnd - PAIRS) / 8;
}

/** Notes each listed pair, of the batch that starts at `from`, among the neighbours of its later slot: | how many | the first few | */
export function gatherListed(from: i32): void {
  for (let pair: usize = PAIRS; pair < pairsEnd; pair += 8) {
    const list = NEIGHBOURS + 4 * (FEW + 1) * usize(load<i32>(pair) - from);
    const count = usize(advance(list, 1));
    if (count < FEW) store<i32>(list + 4 * count, load<i32>(pair, 4), 4);
    else mark(load<i32>(pair, 4), 2);
  }
}

/** Marks the corners of the triangles among the gathered pairs of a batch, or all that may be such. */
export function markTriangles(from: i32, to: i32, outerCutoff: f64): void {
  const spatial = recordBytes > Z;
  for (let s = from; s < to; s++) {
    const list = NEIGHBOURS + 4 * (FEW + 1) * usize(s - from);
    const count = usize(load<i32>(list));
    const last = list + 4 * min(count, FEW);
    store<i32>(list, 0);
    for (let i = list + 4; i < last; i += 4) {
      for (let j = i + 4; j <= last; j += 4) {
        if (count <= FEW && squaredDistance(recordOf(load<i32>(i)), recordOf(load<i32>(j)), spatial) > outerCutoff)
          continue;
        mark(s, 2);
        mark(load<i32>(i), 2);
        mark(load<i32>(j), 2);
      }
    }
  }
}

/** Counts each listed pair at both of its ends, so that a slot with two neighbours becomes marked. */
export function markEnds(): void {
  for (let end: usize = PAIRS; end < pairsEnd; end += 4) mark(load<i32>(end), 1);
}

/** Adds to the counter in a slot's word, which saturates at 2. A slot is *marked* once its counter is 2. */
function mark(slot: i32, amount: i32): void {
  store<i32>(wordOf(slot), min(2, load<i32>(wordOf(slot)) + amount));
}

export function beginMarks(size: i32): void {
  memory.fill(scratch, 0, 4 * usize(size));
}

/** Lists the sites of the marked slots at the start of the scratch space, and returns how many. */
export function listMarked(size: i32): i32 {
  let count = 0;
  for (let slot = 0; slot < size; slot++)
    if (load<i32>(wordOf(slot)) === 2) store<i32>(wordOf(count++), load<i32>(recordOf(slot), SITE));
  return count;
}

/** Each slot's word becomes its parent, in disjoint sets whose roots are their first slots. */
export function beginSets(size: i32): void {
  for (let slot = 0; slot < size; slot++) store<i32>(wordOf(slot), slot);
}

function wordOf(slot: i32): usize {
  return scratch + 4 * usize(slot);
}

/** The root of a slot's set, with path halving. The first two steps are unconditional, as they are mostly enough. */
function find(slot: i32): i32 {
  let root = load<i32>(wordOf(load<i32>(wordOf(slot))));
  store<i32>(wordOf(slot), root);
  for (let above = load<i32>(wordOf(root)); above !== root; above = load<i32>(wordOf(root))) {
    const next = load<i32>(wordOf(above));
    store<i32>(wordOf(root), next);
    root = next;
  }
  return root;
}

export function join(s: i32, t: i32): void {
  const first = find(s);
  const second = find(t);
  store<i32>(wordOf(max(first, second)), min(first, second));
}

export function areJoined(s: i32, t: i32): bool {
  return find(s) === find(t);
}

/** Joins the listed pairs whose squared distance is below the inner cutoff, and keeps only the others. */
export function joinSure(innerCutoff: f64): void {
  const spatial = recordBytes > Z;
  let end: usize = PAIRS;
  for (let pair: usize = PAIRS; pair < pairsEnd; pair += 8) {
    const s = load<i32>(pair);
    const t = load<i32>(pair, 4);
    if (squaredDistance(recordOf(s), recordOf(t), spatial) < innerCutoff) join(s, t);
    else end = listIf(true, end, s, t);
  }
  pairsEnd = end;
}

/**
 * Numbers the sets in the order of their first sites, and returns how many there are. The labels, by site, follow the slots' words.
 * This overwrites the keys.
 */
export function label(size: i32): i32 {
  const labels = wordOf(size);
  // A parent comes before its children. Each root's key becomes the first site of its set.
  for (let slot = 0; slot < size; slot++) {
    const root = load<i32>(wordOf(load<i32>(wordOf(slot))));
    const site = load<i32>(recordOf(slot), SITE);
    store<i32>(wordOf(slot), root);
    store<i32>(recordOf(slot), site);
    store<i32>(recordOf(root), min(site, keyOf(recordOf(root))));
  }
  for (let slot = 0; slot < size; slot++)
    store<i32>(labels + 4 * usize(load<i32>(recordOf(slot), SITE)), keyOf(recordOf(load<i32>(wordOf(slot)))));
  let count = 0;
  for (let site = 0; site < size; site++) {
    const first = load<i32>(labels + 4 * usize(site));
    store<i32>(labels + 4 * usize(site), count);
    store<i32>(labels + 4 * usize(site), load<i32>(labels + 4 * usize(first)));
    count += i32(first === site);
  }
  return count;
}
