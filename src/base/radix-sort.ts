/** A stable radix sort of keys with an item each. Long ranges are split by their top digit, so most passes stay in the cache. */

const DIGIT_BITS = 10;
const FITS_CACHE = 2 ** 14;
const FEW = 24;

export interface Keyed {
  keys: Int32Array;
  items: Int32Array;
}

/** Sorts `[from, to)` by the lowest `bits` bits of the keys, whose other bits must agree. The same range of `scratch` is overwritten. */
export function sortByKeys(data: Keyed, scratch: Keyed, from: number, to: number, bits: number): void {
  sortInto(data, data, scratch, from, to, bits);
}

/** Sorts a range of `data`, and leaves the result in `wanted`, which is either `data` or `scratch`. */
function sortInto(wanted: Keyed, data: Keyed, scratch: Keyed, from: number, to: number, bits: number): void {
  if (to - from > FITS_CACHE && bits > DIGIT_BITS) {
    const width = Math.min(DIGIT_BITS, 20 - Math.clz32(to - from));
    const ends = new Int32Array(1 << width);
    sortByDigit(data, scratch, from, to, bits - width, ends, ends.length - 1);
    ends.forEach((end, digit) =>
      sortInto(wanted, scratch, data, digit > 0 ? ends[digit - 1] : from, end, bits - width),
    );
    return;
  }
  const passes = to - from > FEW ? Math.ceil(bits / Math.min(DIGIT_BITS, 32 - Math.clz32(to - from))) : 0;
  const width = Math.ceil(bits / passes);
  for (let pass = 0; pass < passes; pass++) {
    sortByDigit(data, scratch, from, to, pass * width, places, (1 << width) - 1);
    [data, scratch] = [scratch, data];
  }
  if (passes === 0 && bits > 0) insert(data, wanted, from, to);
  else if (data !== wanted) {
    wanted.keys.set(data.keys.subarray(from, to), from);
    wanted.items.set(data.items.subarray(from, to), from);
  }
}

const places = new Int32Array(1 << DIGIT_BITS);

/** Leaves in `ends` where each digit's range ends. Each loop has a function of its own, which V8 compiles sooner. */
function sortByDigit(
  data: Keyed,
  into: Keyed,
  from: number,
  to: number,
  shift: number,
  ends: Int32Array,
  mask: number,
): void {
  ends.fill(0, 0, mask + 1);
  countDigits(data.keys, from, to, shift, ends, mask);
  turnIntoStarts(ends, mask, from);
  scatter(data, into, from, to, shift, ends, mask);
}

function countDigits(
  keys: Int32Array,
  from: number,
  to: number,
  shift: number,
  counts: Int32Array,
  mask: number,
): void {
  for (let i = from; i < to; i++) counts[(keys[i] >> shift) & mask]++;
}

function turnIntoStarts(counts: Int32Array, last: number, place: number): void {
  for (let digit = 0; digit <= last; digit++) {
    const count = counts[digit];
    counts[digit] = place;
    place += count;
  }
}

function scatter(
  data: Keyed,
  into: Keyed,
  from: number,
  to: number,
  shift: number,
  next: Int32Array,
  mask: number,
): void {
  const { keys, items } = data;
  const { keys: toKeys, items: toItems } = into;
  for (let i = from; i < to; i++) {
    const key = keys[i];
    const place = next[(key >> shift) & mask]++;
    toKeys[place] = key;
    toItems[place] = items[i];
  }
}

/** An insertion sort, in place or not. */
function insert(data: Keyed, { keys, items }: Keyed, from: number, to: number): void {
  for (let i = from; i < to; i++) {
    const key = data.keys[i];
    const item = data.items[i];
    let at = i;
    for (; at > from && keys[at - 1] > key; at--) {
      keys[at] = keys[at - 1];
      items[at] = items[at - 1];
    }
    keys[at] = key;
    items[at] = item;
  }
}
