/**
 * Columns, rows and layers for a clique grid. In the plane the cells are squares, and in space cubes; a period holds a
 * whole number of them. On the sphere the rows are bands of latitude, each cut into cells about as wide as they are high,
 * so that the grid stays two-dimensional. Each group has a grid of its own.
 */
import { extent, gather } from '../../base/arrays.js';
import { outerCutoff, type Disks, innerCutoff } from '../../geometry/disks.js';
import { extentOfColumn } from '../../geometry/extents.js';
import { ROUNDING } from '../../geometry/predicates.js';
import { RADIANS, wrapLongitude } from '../../geometry/sphere.js';

/** A grid serves while the longest reach is at most this many times the shortest. In space, a cell has far more around it. */
const MOST_REACH_RATIO = { flat: 3, spatial: 1.7 };

/** One direction of a grid. A site is in cell `(values[site] - low) * perUnit | 0` of `count`. */
export interface Axis {
  values: Float64Array;
  low: number;
  span: number;
  perUnit: number;
  count: number;
  /** How many cells apart two linked sites can be. */
  reach: number;
  /** Whether the last cell is next to the first. */
  wraps: boolean;
}

export interface GridPlan {
  columns: Axis;
  rows: Axis;
  /** Null but in space. */
  layers: Axis | null;
  /** Each site's group, the least of those, and how many numbers they span. Null if all are in one. */
  groups: { values: Int32Array; low: number; count: number } | null;
  /** On the sphere, for each row: its own `columns.perUnit`, and how many degrees along it a site can reach. */
  bands: { columnsPerUnit: Float64Array; sideReach: Float64Array } | null;
  /** The absolute part of the filter's error bound, for all sites. */
  slack: number;
  /** Squared chords below the first surely link, and those above the second surely do not. */
  surely: number;
  farthest: number;
}

/** A chart whose cells are cliques, or null if the radii are too unequal or the sites too far flung for one. */
export function planCliqueGrid(disks: Disks): GridPlan | null {
  const { tiny, periods, curved } = disks.frame;
  if (disks.size === 0) return null;
  const inSpace = disks.spatial && !curved;
  const { shortest, longest } = disks.reaches();
  if (!(longest <= MOST_REACH_RATIO[inSpace ? 'spatial' : 'flat'] * shortest)) return null;

  const columns = curved ? degreesOf(disks) : disks.axes;
  const extents = columns.map(extentOfColumn);
  const magnitude = curved ? 4 : extents.reduce((sum, [low, high]) => sum + Math.max(-low, high), 0);
  const slack = ROUNDING * magnitude + tiny;
  // The margin covers the filter's error and the rounding of cell numbers.
  const margin = 4 * (slack + ROUNDING * longest);
  if (shortest <= 100 * margin) return null;

  const unit = curved ? RADIANS : 1;
  const perUnit = (unit * Math.sqrt(columns.length)) / (shortest - margin);
  const far = (longest + margin) / unit;
  const axes = columns.map((values, i) => axisOf(values, extents[i], periods?.[i] ?? Infinity, perUnit, far));
  const groups = groupsOf(disks);
  if (axes.some(({ count }) => count > 2 * disks.size + 4096)) return null;
  // A row of one layer of one group is named by a double.
  if (axes[1].count * (axes[2]?.count ?? 1) * (groups?.count ?? 1) > 2 ** 52) return null;
  const bands = curved ? bandsOf(axes[1], far) : null;
  const [surely, farthest] = [innerCutoff(disks.chord(shortest), slack), outerCutoff(disks.chord(longest), slack)];
  return { columns: axes[0], rows: axes[1], layers: axes[2] ?? null, groups, bands, slack, surely, farthest };
}

function axisOf(
  values: Float64Array,
  [low, high]: readonly number[],
  period: number,
  least: number,
  far: number,
): Axis {
  const span = high - low;
  const wraps = span + far >= period;
  const count = wraps ? Math.ceil(period * least) : Math.floor(span * least) + 1;
  const perUnit = wraps ? (count / period) * (1 - ROUNDING) : least;
  return { values, low, span, perUnit, count, reach: Math.min(count, Math.floor(far * perUnit) + 1), wraps };
}

function groupsOf({ groups }: Disks): GridPlan['groups'] {
  if (!groups) return null;
  const [low, high] = extent(groups);
  return high > low ? { values: groups, low, count: high - low + 1 } : null;
}

function bandsOf({ count, low, perUnit }: Axis, far: number): GridPlan['bands'] {
  const columnsPerUnit = new Float64Array(count);
  const sideReach = new Float64Array(count);
  for (let row = 0; row < count; row++) {
    const south = low + row / perUnit;
    const north = south + 1 / perUnit;
    const toEquator = Math.max(0, south, -north);
    const toPole = Math.max(-south, north);
    columnsPerUnit[row] = perUnit * Math.min(1, Math.cos(toEquator * RADIANS) + 1e-12);
    const sine = toPole + far < 90 ? Math.sin(far * RADIANS) / (Math.cos(toPole * RADIANS) - 1e-15) : 1;
    sideReach[row] = sine < 0.999 ? (Math.asin(sine) / RADIANS) * (1 + 1e-9) : 360;
  }
  return { columnsPerUnit, sideReach };
}

function degreesOf({ frame, origin }: Disks): Float64Array[] {
  const [lon, lat] = frame.input.axes.map((values) => (origin ? gather(values, origin) : values));
  const [low, high] = extentOfColumn(lon);
  return [low < -180 || high >= 180 ? lon.map(wrapLongitude) : lon, lat];
}
