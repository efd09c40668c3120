import { diskGraph, shapeGraph } from '../../dist/index.js';
import { workload } from '../../dist/generate/workloads.js';

export function generated(family, n, build = diskGraph) {
  const { count, range, shape, site, dimensions, box } = workload(family, n, 1);
  return (shape ? shapeGraph : build)(
    Array.from({ length: count }, (_, i) => site(i)).map(([x, y, third, r]) =>
      dimensions === 3 ? { x, y, z: third, r } : { x, y, r: third },
    ),
    dimensions === 3 ? { range, dimensions, box } : { range, shape },
  );
}
