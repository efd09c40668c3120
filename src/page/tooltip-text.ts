import { groupLabel } from '../draw/groups.js';
import { roundLength } from '../draw/lengths.js';
import type { Scene } from '../draw/scene.js';
import type { PageData } from '../draw/page-data.js';
import { TextList } from '../base/texts.js';
import { printable } from '../base/words.js';

/** A site's id, group, reach, position and kept columns, a line each. */
export function describeSite(
  { geometry, ids, unit, groupNames }: Scene,
  { kept }: PageData,
  site: number,
  on: boolean,
): string {
  const { x, y, z, r, groups, sphereRadius, polygons } = geometry;
  const names = sphereRadius === null ? ['x', 'y', 'z'] : ['lon', 'lat'];
  const reach = typeof r === 'number' ? `range ${roundLength(r, unit, 6)}` : `radius ${roundLength(r[site], unit, 6)}`;
  return [
    printable(ids.at(site), 200),
    ...(on ? [] : ['switched off']),
    ...(groups ? [`group ${groupLabel(groupNames[groups[site]])}`] : []),
    ...(polygons ? [] : [reach]),
    (z ? [x, y, z] : [x, y]).map((values, axis) => `${names[axis]} ${Number(values[site].toPrecision(8))}`).join(', '),
    ...kept
      .filter(({ role, cells }) => !role && site < TextList.unpack(cells).length)
      .map(({ name, cells }) => [name, TextList.unpack(cells).at(site)])
      .filter(([, text]) => text !== '')
      .slice(0, 20)
      .map(([name, text]) => `${printable(name)}: ${printable(text)}`),
  ].join('\n');
}
