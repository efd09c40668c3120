import type { QueryDisk } from '../geometry/disks.js';

/** Axes at a site, in which its directions are measured: | east x y z | north x y z | */
export function flatAxes(): Float64Array {
  return Float64Array.of(1, 0, 0, 0, 1, 0);
}

/** Lays the axes in the plane that touches the sphere at a site. */
export function turnAxes(axes: Float64Array, { x, y, z }: QueryDisk): void {
  const parallel = Math.sqrt(x * x + y * y);
  axes[0] = parallel > 0 ? -y / parallel : 1;
  axes[1] = parallel > 0 ? x / parallel : 0;
  axes[3] = -z * axes[1];
  axes[4] = z * axes[0];
  axes[5] = parallel;
}

/** A neighbour within this many error bounds has no reliable direction. It is kept, but stands in for no other. */
export const BLUR = 4;
