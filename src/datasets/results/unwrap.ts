/** Puts the parts of a graph in a periodic box, such as its components, together again where the box's sides cut them. */
import { extent, groupBy, groupOf } from '../../base/arrays.js';
import { levelsOf, sidesOf } from '../../geometry/box.js';
import { POWERS_OF_TEN } from '../../geometry/decimal.js';
import type { Lattice } from '../../geometry/lattice.js';
import { latticeOf } from '../../geometry/place.js';
import type { Geometry } from '../../graphs/geometry.js';
import { readGroups } from '../../graphs/input/setting.js';
import { graphOf } from '../../graphs/shape-graph.js';
import { spanningByGap } from '../../spanning/forests.js';

/**
 * The coordinates of the sites, each moved to the image that leaves its part in one piece, in an upright or a tilted box.
 *
 * A part is followed along a spanning tree of its links, from each site to the nearest image of the next, so it may be longer than the
 * box. One that winds around the box is cut where that tree ends. A part that is already whole stays where it is.
 *
 * @param labels - Each site's part, from 0 to `count - 1`; or -1 for a site that is in none, and stays.
 */
export function unwrapParts(geometry: Geometry, labels: Int32Array, count: number): Float64Array[] {
  const { x, y, z } = geometry;
  const given = z ? [x, y, z] : [x, y];
  const lattice = latticeOf(geometry);
  if (!lattice) return given;
  const edges = lattice.edges.map((edge) => edge ?? [0, 0, 0]);
  const times = countCrossings(geometry, lattice, labels);

  // Each part goes where its centre is in the box, which is taken to start at the sites' lowest level, or at 0 if they allow it.
  const periodic = [0, 1, 2].filter((i) => lattice.edges[i]);
  const sides = sidesOf(periodic.map((i) => edges[i]));
  const parts = groupBy(
    labels.map((label) => (label < 0 ? count : label)),
    count + 1,
  );
  const cut = Array.from({ length: count }, (_, part) => part).filter((part) =>
    groupOf(parts, part).some((site) => times.some((along) => along[site] !== 0)),
  );
  periodic.forEach((edge, i) => {
    const fractions = levelsOf(given, sides[i]).map((level) => level / sides[i].height);
    const [least, most] = extent(fractions);
    const start = (least > -SLACK && most < 1 + SLACK) || most - least > 1 + SLACK ? 0 : least;
    for (const part of cut) {
      const sites = groupOf(parts, part);
      const centre = sites.reduce((sum, site) => sum + fractions[site] + times[edge][site], 0) / sites.length;
      const back = Math.floor(centre - start + SLACK);
      for (const site of sites) times[edge][site] -= back;
    }
  });
  return given.map((values, axis) =>
    values.map((value, site) => {
      const shift = edges.reduce((sum, edge, i) => sum + times[i][site] * edge[axis], 0);
      return shift === 0 ? value : tidySum(value, shift);
    }),
  );
}

/** A sum without the rounding error in its last digits, so that 9.9 - 10 is -0.1. */
function tidySum(a: number, b: number): number {
  const places = 13 - Math.floor(Math.log10(Math.max(Math.abs(a), Math.abs(b))));
  const power = POWERS_OF_TEN[places] as number | undefined;
  return power ? Math.round((a + b) * power) / power + 0 : a + b;
}

/** The rounding error that is allowed for in a fraction of an edge. */
const SLACK = 1e-9;

/** For each edge of the box, how many times it must be added to each site to bring it next to the first site of its part. */
function countCrossings(geometry: Geometry, { image }: Lattice, labels: Int32Array): Float64Array[] {
  const { x, y, z } = geometry;
  const size = x.length;
  const { sources, targets } = spanningByGap(graphOf({ ...geometry, groups: readGroups(labels, size) }));
  const ends = new Int32Array(2 * sources.length);
  ends.set(sources);
  ends.set(targets, sources.length);
  const endsAt = groupBy(ends, size);
  const times = [0, 1, 2].map(() => new Float64Array(size));
  const seen = new Uint8Array(size);
  for (let first = 0; first < size; first++) {
    if (seen[first] || labels[first] < 0) continue;
    seen[first] = 1;
    for (const stack = [first]; stack.length > 0;) {
      const site = stack.pop() as number;
      for (const end of groupOf(endsAt, site)) {
        const next = ends[(end + sources.length) % ends.length];
        if (seen[next]) continue;
        seen[next] = 1;
        image.find(x[next] - x[site], y[next] - y[site], z ? z[next] - z[site] : 0);
        for (let edge = 0; edge < 3; edge++) times[edge][next] = times[edge][site] - image.offset[3 + edge];
        stack.push(next);
      }
    }
  }
  return times;
}
