/**
 * Components in a periodic box, and whether they wind around it.
 *
 * Cut the box open. Its components, and those of the seam along its sides, can each be laid out without crossing a side.
 * A site that is in one of each says how the two must lie to each other. If that is contradicted along an axis, some
 * cycle winds around the box along it.
 */
import { groupBy, groupOf, IntList, type Labelling } from '../base/arrays.js';
import type { OpenedBox } from './open-box.js';

/** For each component of the opened box, the first one that it is joined to across the sides; and the axes that wrap. */
export function joinAcrossSides(
  box: OpenedBox,
  inside: Labelling,
  seam: Labelling,
): { first: Int32Array; wraps: boolean[] } {
  const { partOf, moved } = tiesOf(box, inside, seam);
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

/**
 * Parts are the components inside, and then those of the seam. Tie i is a site in one of each: entry 2i leads out of the one, and
 * 2i + 1 out of the other. Most sites only repeat the tie before them, and are left out.
 */
function tiesOf(
  { siteOf, moved }: OpenedBox,
  inside: Labelling,
  seam: Labelling,
): { partOf: Int32Array; moved: Int32Array } {
  const [partOf, moves] = [new IntList(), new IntList()];
  const lastTied = new Int32Array(8 * seam.count).fill(-1);
  for (let i = 0; i < siteOf.length; i++) {
    const part = inside.labels[siteOf[i]];
    const way = 8 * seam.labels[i] + moved[i];
    if (lastTied[way] === part) continue;
    lastTied[way] = part;
    partOf.push(part);
    partOf.push(inside.count + seam.labels[i]);
    moves.push(moved[i]);
  }
  return { partOf: partOf.view(), moved: moves.view() };
}
