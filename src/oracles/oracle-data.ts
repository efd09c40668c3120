/**
 * The arrays of the two kinds of oracle, and the query of each. `slotOf` maps a site to its slot, and all else refers
 * to slots.
 */
import { LimitError } from '../base/errors.js';

/**
 * Labels use the narrowest of these types that holds the hop counts. Its greatest value means that there is no route.
 */
export type LabelArray = Uint8Array | Uint16Array | Uint32Array;

export function unreachableMark(labels: LabelArray): number {
  return 2 ** (8 * labels.BYTES_PER_ELEMENT) - 1;
}

/**
 * Distance labels on a separator tree. Each component is a *piece*, and a separator cuts a piece into two smaller ones.
 * A site's label lists, for each piece that contains it, its hops within that piece to the hubs of the piece's
 * separator (see separators/hubs.ts).
 *
 *     | hops to the hubs of the component | of the next piece down | ... | of the piece whose separator holds the site |
 *
 * Consider a shortest route from u to v, and the highest piece whose separator it meets. The route lies within that
 * piece, and passes within one hop of a hub there. So the least sum over the entries that the two labels share exceeds
 * the true distance by at most 2. In an exact oracle every site of a separator is a hub, and the sum is exact.
 */
export interface LabelData {
  method: 'labels';
  exact: boolean;
  slotOf: Int32Array;
  /** The piece whose separator holds each slot. Pieces are numbered after their parents. */
  pieceOf: Int32Array;
  /** Each piece's parent, or -1 for a whole component. */
  parent: Int32Array;
  /** How many hubs each piece and those above it have. */
  entries: Int32Array;
  /** Where each slot's label starts in `labels`. */
  labelAt: Uint32Array;
  labels: LabelArray;
}

/**
 * The tables of Diameter, section 4. Each site is a target of one cluster. For each cluster, every site u of its
 * component has a base and a row, and hops(u, v) = base + table[row][column of v].
 */
export interface PatternData {
  method: 'patterns';
  exact: boolean;
  slotOf: Int32Array;
  componentOf: Int32Array;
  /** Each slot's position in the list of its component's slots. */
  placeOf: Int32Array;
  clusterOf: Int32Array;
  columnOf: Int32Array;
  /** For each cluster: where its pairs start, where its table starts, and the table's width. */
  clusters: Uint32Array;
  /** (base, row) for each cluster and place. */
  pairs: Int32Array;
  tables: Int16Array;
}

export type OracleData = LabelData | PatternData;

export type OracleArray = LabelArray | Int32Array | Int16Array;

/** The arrays of each method, in the order that they are saved. */
export const FIELDS = {
  labels: ['slotOf', 'pieceOf', 'parent', 'entries', 'labelAt', 'labels'],
  patterns: ['slotOf', 'componentOf', 'placeOf', 'clusterOf', 'columnOf', 'clusters', 'pairs', 'tables'],
} as const;

export function arraysOf(data: OracleData): OracleArray[] {
  return data.method === 'labels' ? FIELDS.labels.map((name) => data[name]) : FIELDS.patterns.map((name) => data[name]);
}

/**
 * The hops between two slots, or -1. The labels share the entries of the lowest common ancestor of the slots' pieces.
 */
export function labelHops({ pieceOf, parent, entries, labelAt, labels }: LabelData, u: number, v: number): number {
  let a = pieceOf[u];
  let b = pieceOf[v];
  while (a !== b) {
    if (a > b) a = parent[a];
    else b = parent[b];
  }
  if (a < 0) return -1;
  const first = labelAt[u];
  const second = labelAt[v];
  let least = unreachableMark(labels);
  for (let i = 0, count = entries[a]; i < count; i++) {
    const hops = labels[first + i] + labels[second + i];
    if (hops < least) least = hops;
  }
  return least;
}

/** The hops between two slots, or -1. */
export function patternHops(data: PatternData, u: number, v: number): number {
  if (data.componentOf[u] !== data.componentOf[v]) return -1;
  const { clusters, pairs } = data;
  const at = 3 * data.clusterOf[v];
  const pair = 2 * (clusters[at] + data.placeOf[u]);
  return pairs[pair] + data.tables[clusters[at + 1] + pairs[pair + 1] * clusters[at + 2] + data.columnOf[v]];
}

/** Refuses an oracle whose estimated size is past the memory allowed. */
export function checkFits(
  { method, exact }: Pick<OracleData, 'method' | 'exact'>,
  estimate: number,
  maxBytes: number,
): void {
  if (estimate <= maxBytes) return;
  const megabytes = (bytes: number): string =>
    `${Number((bytes / 1e6).toPrecision(2)).toLocaleString('en-US', { maximumFractionDigits: 6 })} MB`;
  const remedy =
    method === 'patterns'
      ? 'the labels method needs far less'
      : `${exact ? 'allow answers up to 2 too high, which takes far less; or ' : ''}search for the pairs that you need, with bfsTree or "diskgraph hops"`;
  throw new LimitError(
    `an ${exact ? 'exact ' : ''}oracle of ${method} would take an estimated ${megabytes(estimate)} or more, past the limit of ${megabytes(maxBytes)}: ${remedy}`,
  );
}
