/**
 * Components in a periodic box, and whether they wind around it.
 *
 * Cut the box open. Its components, and those of the seam along its sides, can each be laid out without crossing a side.
 * A site that is in one of each says how the two must lie to each other. If that is contradicted along an axis, some
 * cycle winds around the box along it.
 */
import { groupBy, groupOf, IntList } from '../arrays.js';
import type { OpenedBox } from '../graphs/seams.js';

interface Labelled {
  count: number;
  labels: Int32Array;
}

/** For each component of the opened box, the first one that it is joined to across the sides; and the axes that wrap. */
export function joinAcrossSides(
  { siteOf, moved }: OpenedBox,
  inside: Labelled,
  seam: Labelled,
): { first: Int32Array; wraps: boolean[] } {
  // Parts are the components inside, and then those of the seam. Entry 2i leads out of the one, and 2i + 1 out of the other.
  const partOf = new Int32Array(2 * siteOf.length);
  siteOf.forEach((site, i) => {
    partOf[2 * i] = inside.labels[site];
    partOf[2 * i + 1] = inside.count + seam.labels[i];
  });
  const parts = inside.count + seam.count;
  const entries = groupBy(partOf, parts);
  const first = new Int32Array(parts).fill(-1);
  // How many periods each part is moved along each axis.
  const shift = new Int32Array(3 * parts);
  const wraps = [false, false, false];
  const waiting = new IntList();
  for (let root = 0; root < inside.count; root++) {
    if (first[root] >= 0) continue;
    first[root] = root;
    if (entries.offsets[root] < entries.offsets[root + 1]) waiting.push(root);
    while (waiting.length > 0) {
      const part = waiting.pop();
      for (const entry of groupOf(entries, part)) {
        const other = partOf[entry ^ 1];
        for (let axis = 0; axis < 3; axis++) {
          const wanted = shift[3 * part + axis] + ((moved[entry >> 1] >> axis) & 1) * (entry & 1 ? -1 : 1);
          if (first[other] < 0) shift[3 * other + axis] = wanted;
          else if (shift[3 * other + axis] !== wanted) wraps[axis] = true;
        }
        if (first[other] < 0) waiting.push(other);
        first[other] = root;
      }
    }
  }
  return { first, wraps };
}
