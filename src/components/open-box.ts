/**
 * Components in a periodic box, and whether they wind around it.
 *
 * The box is cut open into its inside and its seam (spatial/images.ts). The components of each are found separately, and are merged
 * wherever they share a site. A shared site also fixes the offset between its two components, as a vector of the lattice. If these
 * offsets contradict each other, then some cycle winds around the box, along the edges that their difference is made of.
 */
import { groupBy, groupOf, IntList } from '../base/arrays.js';
import { inBatches } from '../base/progress.js';
import type { Labelling } from '../base/union-find.js';
import type { PeriodicBox } from '../geometry/box.js';
import type { GeometricGraph } from '../graphs/geometric-graph.js';
import type { Graph } from '../graphs/graph.js';
import { openBox, type OpenedBox } from '../spatial/images.js';

/** @param labelOpen - Finds the components of a graph in open space. */
export function labelInBox(
  graph: GeometricGraph,
  labelOpen: (piece: Graph) => Labelling,
): Labelling & { wraps: boolean[] } {
  const box = openBox(graph.disks);
  const inside = labelOpen(graph.over(box.inside));
  const { first, windings } = joinAcrossSides(box, inside, labelOpen(graph.over(box.seam)));
  const { sides } = graph.disks.box as PeriodicBox;
  const along = (edge: number, winding: number[]): number =>
    sides.reduce((sum, { vector }, i) => sum + winding[i] * vector[3 + edge], 0);
  const wraps = graph.disks.axes.map((_, edge) => windings.some((winding) => along(edge, winding) !== 0));
  return { ...merged(inside, first), wraps };
}

/** Merges each component into the first one given for it, in place. */
function merged({ count, labels }: Labelling, first: Int32Array): Labelling {
  const labelOf = new Int32Array(count);
  let kept = 0;
  for (let part = 0; part < count; part++) labelOf[part] = first[part] === part ? kept++ : labelOf[first[part]];
  if (kept === 1) labels.fill(0);
  else if (kept < count)
    inBatches('Numbering components', labels.length, (from, to) => lookUp(labels, labelOf, from, to));
  return { count: kept, labels };
}

function lookUp(labels: Int32Array, labelOf: Int32Array, from: number, to: number): void {
  for (let site = from; site < to; site++) labels[site] = labelOf[labels[site]];
}

/**
 * For each component of the opened box, the first one that it is joined to across the sides; and the ways in which cycles wind: how
 * often through each pair of sides.
 */
function joinAcrossSides(
  box: OpenedBox,
  inside: Labelling,
  seam: Labelling,
): { first: Int32Array; windings: number[][] } {
  const { partOf, moved } = overlapsOf(box, inside, seam);
  const parts = inside.count + seam.count;
  const entries = groupBy(partOf, parts);
  const first = new Int32Array(parts).fill(-1);
  // How often each part is moved through each pair of sides.
  const shift = new Int32Array(3 * parts);
  const windings = new Map<string, number[]>();
  const waiting = new IntList();
  for (let root = 0; root < inside.count; root++) {
    if (first[root] >= 0) continue;
    first[root] = root;
    if (entries.offsets[root] < entries.offsets[root + 1]) waiting.push(root);
    while (waiting.length > 0) {
      const part = waiting.pop();
      for (const entry of groupOf(entries, part)) {
        const other = partOf[entry ^ 1];
        const off = [0, 1, 2].map(
          (i) => shift[3 * part + i] + ((moved[entry >> 1] >> i) & 1) * (entry & 1 ? -1 : 1) - shift[3 * other + i],
        );
        if (first[other] < 0) {
          shift.set(off, 3 * other);
          waiting.push(other);
        } else if (off.some(Boolean)) windings.set(off.join(), off);
        first[other] = root;
      }
    }
  }
  return { first, windings: [...windings.values()] };
}

/**
 * The bipartite graph whose vertices, or *parts*, are the components of the inside and then those of the seam. Its edge
 * i is a site that two parts share: `partOf[2i]` is the inside one, and `partOf[2i + 1]` that of the seam. Most sites
 * only repeat an earlier edge, and are left out.
 */
function overlapsOf(
  { siteOf, moved }: OpenedBox,
  inside: Labelling,
  seam: Labelling,
): { partOf: Int32Array; moved: Int32Array } {
  const [partOf, moves] = [new IntList(), new IntList()];
  const lastPart = new Int32Array(8 * seam.count).fill(-1);
  for (let i = 0; i < siteOf.length; i++) {
    const part = inside.labels[siteOf[i]];
    const way = 8 * seam.labels[i] + moved[i];
    if (lastPart[way] === part) continue;
    lastPart[way] = part;
    partOf.push(part);
    partOf.push(inside.count + seam.labels[i]);
    moves.push(moved[i]);
  }
  return { partOf: partOf.view(), moved: moves.view() };
}
