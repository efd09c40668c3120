/** Some of the sites, as a geometry of their own. */
import { FloatList, gather, gatherInts, IntList } from '../base/arrays.js';
import { LINE, type Polygons } from '../shapes/polygons/polygons.js';
import type { Geometry } from '../graphs/geometry.js';
import { readGroups } from '../graphs/input/setting.js';

/** Site i of the result is `sites[i]` of the whole. */
export function pickSites(whole: Geometry, sites: Int32Array): Geometry {
  const { x, y, z, r, groups, inner, polygons, intersects } = whole;
  return {
    ...whole,
    x: gather(x, sites),
    y: gather(y, sites),
    z: z && gather(z, sites),
    r: typeof r === 'number' ? r : gather(r, sites),
    groups: groups && sites.length > 0 ? readGroups(gatherInts(groups, sites), sites.length) : undefined,
    inner: inner && gather(inner, sites),
    polygons: polygons && pickPolygons(polygons, sites),
    intersects: intersects && ((s, t) => intersects(sites[s], sites[t])),
  };
}

function pickPolygons(all: Polygons, shapes: Int32Array): Polygons {
  const [x, y] = [new FloatList(), new FloatList()];
  const [ringOf, shellOf, ringStart, shapeStart] = [new IntList(), new IntList(), new IntList(), new IntList()];
  for (const shape of shapes) {
    const shift = shellOf.length - all.shapeStart[shape];
    shapeStart.push(shellOf.length);
    for (let ring = all.shapeStart[shape]; ring < all.shapeStart[shape + 1]; ring++) {
      ringStart.push(x.length);
      shellOf.push(all.shellOf[ring] === LINE ? LINE : all.shellOf[ring] + shift);
      for (let i = all.ringStart[ring]; i < all.ringStart[ring + 1]; i++) {
        x.push(all.x[i]);
        y.push(all.y[i]);
        ringOf.push(ring + shift);
      }
    }
  }
  shapeStart.push(shellOf.length);
  ringStart.push(x.length);
  return {
    ...all,
    x: x.view(),
    y: y.view(),
    ringOf: ringOf.view(),
    shellOf: shellOf.view(),
    ringStart: ringStart.view(),
    shapeStart: shapeStart.view(),
  };
}
