import { groupLabel } from '../draw/groups.js';
import { roundLength } from '../draw/lengths.js';
import type { Scene } from '../draw/scene.js';
import { printable } from '../words.js';

/** A site's id, group, reach and position as it was given, a line each. */
export function describeSite({ geometry, ids, unit, groupNames }: Scene, site: number): string {
  const { x, y, z, r, groups, sphereRadius, polygons } = geometry;
  const names = sphereRadius === null ? ['x', 'y', 'z'] : ['lon', 'lat'];
  const reach = typeof r === 'number' ? `range ${roundLength(r, unit, 6)}` : `radius ${roundLength(r[site], unit, 6)}`;
  return [
    printable(ids.at(site), 200),
    ...(groups ? [`group ${groupLabel(groupNames[groups[site]])}`] : []),
    ...(polygons ? [] : [reach]),
    (z ? [x, y, z] : [x, y]).map((values, axis) => `${names[axis]} ${Number(values[site].toPrecision(8))}`).join(', '),
  ].join('\n');
}
