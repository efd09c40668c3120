import { diskGraph } from '../../dist/index.js';
import { workload } from '../../dist/io/workloads.js';

export function generated(family, n, build = diskGraph) {
  const { count, range, site } = workload(family, n, 1);
  return build(
    Array.from({ length: count }, (_, i) => site(i)).map(([x, y, r]) => ({ x, y, r })),
    { range },
  );
}
