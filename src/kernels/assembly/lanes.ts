/**
 * One level of the multi-source breadth-first search of eccentricity/multi-source.ts. Each source has a *lane*: one bit of a mask of
 * 128. The caller lays out the arrays, and passes their addresses.
 */

/** Adds the mask of each site of the frontier to `next` at its neighbours, and lists those in `touched`. Returns how many they are. */
export function spread(
  offsets: usize,
  targets: usize,
  frontier: usize,
  masks: usize,
  count: i32,
  next: usize,
  touched: usize,
): i32 {
  let end = touched;
  for (let i = 0; i < count; i++) {
    const row = offsets + 4 * load<u32>(frontier + 4 * usize(i));
    const mask = v128.load(masks + 16 * usize(i));
    const stop = targets + 4 * load<u32>(row, 4);
    for (let link = targets + 4 * load<u32>(row); link < stop; link += 4) {
      const site = load<u32>(link);
      const old = v128.load(next + 16 * site);
      v128.store(next + 16 * site, v128.or(old, mask));
      // Whether a site is new cannot be predicted, so it is always written and only sometimes kept.
      store<u32>(end, site);
      end += usize(!v128.any_true(old)) << 2;
    }
  }
  return i32((end - touched) >> 2);
}

/**
 * Makes a frontier of the touched sites that have lanes which they had not seen, and returns its size. It clears `next`, and stores the
 * union of the new masks after the last of them.
 */
export function sift(touched: usize, count: i32, next: usize, seen: usize, frontier: usize, masks: usize): i32 {
  let size: usize = 0;
  let union = i32x4.splat(0);
  for (let i = 0; i < count; i++) {
    const site = load<u32>(touched + 4 * usize(i));
    const old = v128.load(seen + 16 * site);
    const mask = v128.andnot(v128.load(next + 16 * site), old);
    v128.store(next + 16 * site, i32x4.splat(0));
    v128.store(seen + 16 * site, v128.or(old, mask));
    v128.store(masks + 16 * size, mask);
    store<u32>(frontier + 4 * size, site);
    size += usize(v128.any_true(mask));
    union = v128.or(union, mask);
  }
  v128.store(masks + 16 * size, union);
  return i32(size);
}
