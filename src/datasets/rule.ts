/** Describes in words when two sites of a geometric graph are linked, and where distances are measured. */
import { converter } from '../formats/cells/units.js';
import { EARTH_RADIUS, SKY_RADIUS } from '../geometry/sphere.js';
import type { Geometry } from '../graphs/geometry.js';
import { formatLength } from '../base/words.js';

export function describeSetting({ sphereRadius, z, box, boxVectors, groups }: Geometry, unit: string): string {
  const within = groups ? ', within each group' : '';
  if (sphereRadius === SKY_RADIUS) return `as angles along great circles${within}`;
  if (sphereRadius !== null)
    return `along great circles ${sphereRadius === EARTH_RADIUS ? 'of the Earth' : `of a sphere of radius ${formatLength(sphereRadius, 'm')}`}${within}`;
  if (!box) return `${z ? 'in space' : 'in the plane'}${within}`;
  if (boxVectors) {
    const edges = Array.from(box, (length, i) => {
      const vector = boxVectors.subarray(i * box.length, (i + 1) * box.length);
      const parts = Array.from(vector, (part) => Number(part.toPrecision(7)));
      return `${'abc'[i]} ${length < Infinity ? `= (${parts.join(', ')})${unit && ` ${unit}`}` : 'open'}`;
    });
    return `in a tilted periodic box with the edges ${edges.join(', ')}, to the nearest image${within}`;
  }
  const sides = Array.from(box, (side) => (side < Infinity ? formatLength(side, unit) : 'open'));
  return `in a periodic box of ${sides.join(' × ')}, to the nearest image${within}`;
}

export function describeRule(geometry: Geometry, unit: string): string {
  const { r, gap, directed, shape, z } = geometry;
  const amount = (value: number): string =>
    unit === 'm' && value >= 1000
      ? `${converter('m', 'km')(value)} km`
      : unit === 'deg' && value < 0.1
        ? formatLength(3600 * value, 'arcsec')
        : `${value}${unit && ` ${unit}`}`;
  const extra = gap > 0 ? ` + ${amount(gap)}` : '';
  const surface = describeSetting(geometry, unit);
  if (shape === 'polygon')
    return `two shapes are linked when they ${gap > 0 ? `are at most ${amount(gap)} apart, edge to edge` : 'share a point'}; lengths are between centroids, ${surface}`;
  if (shape !== 'disk') {
    const apart = shape === 'square' ? 'the larger of |dx| and |dy|' : '|dx| + |dy|';
    return `two sites are linked when their ${shape}s meet (${apart} ≤ ${typeof r === 'number' ? amount(r) : 'the sum of their radii'}${extra}), ${surface}`;
  }
  if (typeof r === 'number') {
    return `two sites are linked${directed ? ', both ways,' : ''} when they are at most ${amount(r)}${extra} apart, ${surface}`;
  }
  if (directed)
    return `a site links to every site in its ${z ? 'ball' : 'disk'} (distance ≤ its radius${extra}), ${surface}`;
  return `two sites are linked when their ${z ? 'balls' : 'disks'} meet (distance ≤ the sum of their radii${extra}), ${surface}`;
}
