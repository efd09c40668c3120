/**
 * Rows and columns for a clique grid. In the plane the cells are squares. On the sphere the rows are bands of
 * latitude, each cut into cells about as wide as they are high, so that the grid stays two-dimensional.
 */
import { extent, gather } from '../arrays.js';
import type { Disks } from '../geometry/disks.js';
import { ROUNDING } from '../geometry/predicates.js';
import { RADIANS, wrapLongitude } from '../geometry/sphere.js';

/** A grid serves while the longest reach is at most this many times the shortest. */
const MOST_REACH_RATIO = 3;

export interface Chart {
  /** Each site's coordinates along a row, and across the rows. */
  u: Float64Array;
  v: Float64Array;
  lowU: number;
  lowV: number;
  /** The extent of u. */
  span: number;
  rows: number;
  /** The most columns in any row. */
  columns: number;
  rowsPerUnit: number;
  columnsPerUnit: Float64Array;
  /** How many rows apart two linked sites can be. */
  rowReach: number;
  /** How far along u a site in each row can reach. */
  sideReach: Float64Array;
  /** The absolute part of the filter's error bound, for all sites. */
  slack: number;
  /** The reaches, in index units, within which all pairs link and beyond which none does. */
  shortest: number;
  longest: number;
}

/** A chart whose cells are cliques, or null if the radii are too unequal or the sites too far flung for one. */
export function chartFor(disks: Disks): Chart | null {
  const { gap, uniform, directed, tiny } = disks.frame;
  if (disks.size === 0) return null;
  const ends = directed ? 1 : 2;
  const shortest = gap + (uniform ? 0 : ends * extent(disks.inner)[0]);
  const longest = gap + (uniform ? 0 : ends * extent(disks.r)[1]);
  if (!(longest <= MOST_REACH_RATIO * shortest)) return null;

  const [u, v] = disks.curved ? degreesOf(disks) : [disks.x, disks.y];
  const [lowU, highU] = extent(u);
  const [lowV, highV] = extent(v);
  const magnitude = disks.curved ? 4 : Math.max(-lowU, highU) + Math.max(-lowV, highV);
  const slack = ROUNDING * magnitude + tiny;
  // The margin covers the filter's error and the rounding of cell numbers.
  const margin = 4 * (slack + ROUNDING * longest);
  if (shortest <= 100 * margin) return null;

  const unit = disks.curved ? RADIANS : 1;
  const rowsPerUnit = (unit * Math.SQRT2) / (shortest - margin);
  const span = highU - lowU;
  if (Math.max(span, highV - lowV) * rowsPerUnit > 2 * disks.size + 4096) return null;
  const rows = (((highV - lowV) * rowsPerUnit) | 0) + 1;
  const columns = ((span * rowsPerUnit) | 0) + 1;

  const far = (longest + margin) / unit;
  const columnsPerUnit = new Float64Array(rows).fill(rowsPerUnit);
  const sideReach = new Float64Array(rows).fill(far);
  for (let row = 0; disks.curved && row < rows; row++) {
    const south = lowV + row / rowsPerUnit;
    const north = south + 1 / rowsPerUnit;
    const toEquator = Math.max(0, south, -north);
    const toPole = Math.max(-south, north);
    columnsPerUnit[row] *= Math.min(1, Math.cos(toEquator * RADIANS) + 1e-12);
    const sine = toPole + far < 90 ? Math.sin(far * RADIANS) / (Math.cos(toPole * RADIANS) - 1e-15) : 1;
    sideReach[row] = sine < 0.999 ? (Math.asin(sine) / RADIANS) * (1 + 1e-9) : 360;
  }
  const rowReach = ((far * rowsPerUnit) | 0) + 1;
  return {
    u,
    v,
    lowU,
    lowV,
    span,
    rows,
    columns,
    rowsPerUnit,
    columnsPerUnit,
    rowReach,
    sideReach,
    slack,
    shortest,
    longest,
  };
}

function degreesOf({ frame, origin }: Disks): [Float64Array, Float64Array] {
  const lon = origin ? gather(frame.u, origin) : frame.u;
  const [low, high] = extent(lon);
  return [low < -180 || high >= 180 ? lon.map(wrapLongitude) : lon, origin ? gather(frame.v, origin) : frame.v];
}
