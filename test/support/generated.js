import { diskGraph, shapeGraph } from '../../dist/index.js';
import { workload } from '../../dist/generate/workloads.js';

export function generated(family, n, build = diskGraph) {
  const { count, range, shape, site } = workload(family, n, 1);
  return (shape ? shapeGraph : build)(
    Array.from({ length: count }, (_, i) => site(i)).map(([x, y, r]) => ({ x, y, r })),
    { range, shape },
  );
}
