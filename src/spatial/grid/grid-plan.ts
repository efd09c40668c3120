/**
 * The plan of every grid: where its cells lie, and how they are numbered. A plan holds no sites, and costs almost nothing to make.
 * There are two sizes of cell:
 *
 *     clique cells:  the diagonal is the shortest reach, so all sites in a cell are linked     (clique-grid.ts, sieve.ts)
 *     wide cells:    the side is the longest reach, so linked sites are in cells that touch    (wide-cells.ts)
 *
 * Columns run along x, rows along y and, in space, slabs along z. Each group of sites has a grid of its own.
 */
import { extent, type Extent, gather } from '../../base/arrays.js';
import type { Disks } from '../../geometry/disks.js';
import { innerCutoff, outerCutoff, ROUNDING } from '../../geometry/filter.js';
import { RADIANS, wrapLongitude } from '../../geometry/sphere.js';

/** One direction of a grid. A site is in cell `(values[site] - low) * perUnit | 0` of `count`. */
export interface Axis {
  /** Which of the sites' coordinates it follows, and their values. */
  coordinate: number;
  values: Float64Array;
  low: number;
  span: number;
  perUnit: number;
  count: number;
  /** How many cells apart two linked sites can be. */
  reach: number;
  /** Whether a longer axis is folded back and forth, like a map, into `count` cells. That is then a power of two. */
  folded: boolean;
}

export interface GridPlan {
  columns: Axis;
  rows: Axis;
  /** Null but in space. */
  slabs: Axis | null;
  /** Each site's group, the least of those, and how many numbers they span. Null if all are in one. */
  groups: { values: Int32Array; low: number; count: number } | null;
  /** For clique cells on the sphere, by row: its own `columns.perUnit`, and how many degrees along it a site can reach. */
  bands: { columnsPerUnit: Float64Array; sideReach: Float64Array } | null;
  /** The absolute part of the filter's error bound, for all sites. */
  error: number;
  /** The filter's cutoffs for all pairs: squared chords below the first are linked, and those above the second are not. */
  innerCutoff: number;
  outerCutoff: number;
}

export function axesOf({ columns, rows, slabs }: GridPlan): Axis[] {
  return slabs ? [columns, rows, slabs] : [columns, rows];
}

/**
 * Numbers for the cells: `key = group * groupStride + column * strides[0] + row * strides[1] + slab * strides[2]`. Each axis is
 * padded with as many empty cells as a link can span, so the cells in reach of any cell are at fixed offsets from its key.
 */
export interface CellKeys {
  strides: number[];
  groupStride: number;
  /** All keys are below this. */
  count: number;
  /** The largest of those offsets. */
  longestOffset: number;
}

export function cellKeysOf(plan: GridPlan): CellKeys {
  const axes = axesOf(plan);
  const strides = [1];
  for (const { count, reach } of axes) strides.push(strides[strides.length - 1] * (count + reach));
  const groupStride = strides.pop() as number;
  const longestOffset = axes.reduce((sum, { reach }, i) => sum + reach * strides[i], 0);
  return { strides, groupStride, count: groupStride * (plan.groups?.count ?? 1), longestOffset };
}

/**
 * Clique cells are planned while the longest reach is at most this many times the shortest. The cells in reach of a cell grow
 * with the square of the ratio, and in space with its cube.
 */
const MOST_REACH_RATIO = { flat: 3, spatial: 1.7 };

/**
 * Clique cells, or null in a periodic box, and if the radii are too unequal or the sites too far flung for them.
 * On the sphere the rows are bands of latitude, each cut into cells about as wide as they are high, so that the grid stays
 * two-dimensional.
 */
export function planCliqueCells(disks: Disks): GridPlan | null {
  const { curved, size } = disks;
  if (disks.box || size === 0) return null;
  const { shortest, longest } = disks.reaches();
  if (!(longest <= MOST_REACH_RATIO[disks.spatial && !curved ? 'spatial' : 'flat'] * shortest)) return null;

  const { columns, extents } = curved ? degreesOf(disks) : { columns: disks.axes, extents: disks.extents() };
  const error = disks.metric.errorWithin(extents);
  const margin = marginOf(longest, error);
  if (shortest <= 100 * margin) return null;

  const unit = curved ? RADIANS : 1;
  const perUnit = (unit * Math.sqrt(columns.length)) / (shortest - margin);
  const far = (longest + margin) / unit;
  const axes = columns.map((values, i) => axisOf(i, values, extents[i], perUnit, far));
  const groups = groupsOf(disks);
  // Sorting into cells takes memory for each column and row, and a double must name each row of each slab of each group.
  if (axes.some(({ count }) => count > 2 * size + 4096)) return null;
  if (axes[1].count * (axes[2]?.count ?? 1) * (groups?.count ?? 1) > 2 ** 52) return null;
  return planOf(disks, axes, groups, curved ? bandsOf(axes[1], far) : null, disks.chord(longest), error);
}

/** The keys of wide cells, with any offset, stay within 32 bits. */
const MOST_KEYS = 2 ** 30;
/** With so many keys for each site, folding seldom brings far sites into one cell. */
const KEYS_PER_SITE = 256;

/**
 * Wide cells for pairs up to a chord; or null in a periodic box, for no sites, and where the groups are too many to have keys.
 * An axis with too many cells is folded, and the sphere is projected along one axis. Both only bring sites closer together.
 */
export function planWideCells(disks: Disks, chord: number): GridPlan | null {
  if (disks.box || disks.size === 0) return null;
  const extents = disks.extents();
  const error = disks.metric.errorWithin(extents);
  const perUnit = 1 / (chord + marginOf(chord, error));
  const all = disks.axes.map((values, i) => axisOf(i, values, extents[i], perUnit, 0));
  const axes = disks.curved ? all.sort((a, b) => b.span - a.span).slice(0, 2) : all;
  const groups = groupsOf(disks);
  const groupCount = groups?.count ?? 1;
  const most = Math.min(MOST_KEYS, KEYS_PER_SITE * (disks.size + groupCount));
  if (groupCount * 3 ** axes.length > most) return null;
  while (axes.reduce((product, { count }) => product * (count + 1), groupCount) > most) {
    const longest = axes.reduce((a, b) => (b.count > a.count ? b : a));
    longest.count = 2 ** (31 - Math.clz32(Math.min(MOST_KEYS, longest.count) - 1));
    longest.folded = true;
  }
  return planOf(disks, axes, groups, null, chord, error);
}

/** What a cell's size must allow for: the filter's error, and the rounding of cell numbers. */
function marginOf(reach: number, error: number): number {
  return 4 * (error + ROUNDING * reach);
}

function planOf(
  disks: Disks,
  [columns, rows, slabs]: Axis[],
  groups: GridPlan['groups'],
  bands: GridPlan['bands'],
  longestChord: number,
  error: number,
): GridPlan {
  return {
    columns,
    rows,
    slabs: slabs ?? null,
    groups,
    bands,
    error,
    innerCutoff: innerCutoff(disks.chord(disks.reaches().shortest), error),
    outerCutoff: outerCutoff(longestChord, error),
  };
}

/** An axis for links up to `far` long. */
function axisOf(coordinate: number, values: Float64Array, [low, high]: Extent, perUnit: number, far: number): Axis {
  const span = high - low;
  const count = Math.floor(span * perUnit) + 1;
  const reach = Math.min(count, Math.floor(far * perUnit) + 1);
  return { coordinate, values, low, span, perUnit, count, reach, folded: false };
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

/** The sites' longitudes, within one turn, and their latitudes. */
function degreesOf({ metric, origin }: Disks): { columns: Float64Array[]; extents: Extent[] } {
  const columns = metric.input.axes.map((values) => (origin ? gather(values, origin) : values));
  const extents = columns.map(extent);
  if (extents[0][0] < -180 || extents[0][1] >= 180) {
    columns[0] = columns[0].map(wrapLongitude);
    extents[0] = extent(columns[0]);
  }
  return { columns, extents };
}
