/**
 * The walk's policy for a histogram of distances. Some increasing ranges cut the space around a site into *shells*: shell k holds
 * the distances above range k - 1, up to and with range k. Each pair is tallied in its shell, and by the types of its ends.
 */
import { IntList } from '../base/arrays.js';
import type { Disks } from '../geometry/disks.js';
import { innerCutoff, maxDistance, minDistance, outerCutoff } from '../geometry/filter.js';
import { withinReach } from '../geometry/predicates.js';
import type { SiteTree } from '../spatial/tree/site-tree.js';
import { type Histogram, type Policy, STEP_MARGIN } from './policy.js';

/** A lookup table has up to so many equal steps of the squared chord. */
const MOST_STEPS = 8192;

/** Finds the shell of a pair that is known to be within the last range: by a lookup table, the filter, and then the exact test. */
class Shells {
  /** The shell of each step, or -1 where the step comes close to a range. */
  readonly table: Int32Array;
  readonly stepsPerSquare: number;
  private readonly chords: Float64Array;

  constructor(
    private readonly disks: Disks,
    private readonly ranges: Float64Array,
  ) {
    const { metric } = disks;
    this.chords = ranges.map((range) => disks.chord(Math.min(range * metric.scale, metric.longestReach)));
    const error = metric.errorWithin(disks.extents());
    // Beyond the last range but one there is only one shell, so a huge last range does not make the steps coarse.
    const top = 1.01 * outerCutoff(this.chords.at(-2) ?? 0, error);
    const steps = Math.min(MOST_STEPS, 4 * disks.size + 1);
    this.stepsPerSquare = steps / top;
    this.table = Int32Array.from({ length: steps + 1 }, (_, step) =>
      this.between(
        (Math.max(0, step - STEP_MARGIN) * top) / steps,
        step < steps ? ((step + STEP_MARGIN) * top) / steps : Infinity,
        error,
      ),
    );
  }

  /** The one shell of all squared chords between two bounds, or -1. */
  between(least: number, greatest: number, error: number): number {
    const shell = this.firstPossible(least, error);
    return shell === this.chords.length - 1 || greatest < innerCutoff(this.chords[shell], error) ? shell : -1;
  }

  ofPair(s: number, t: number): number {
    const { disks, chords } = this;
    const squared = disks.chordSquared(s, t);
    const error = disks.errorAt(s);
    let shell = this.firstPossible(squared, error);
    while (shell < chords.length - 1 && squared >= innerCutoff(chords[shell], error) && !this.isWithin(s, t, shell))
      shell++;
    return shell;
  }

  /** A binary search for the first range that a squared chord is not surely beyond. */
  private firstPossible(squared: number, error: number): number {
    let low = 0;
    for (let high = this.chords.length - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (squared > outerCutoff(this.chords[middle], error)) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private isWithin(s: number, t: number, shell: number): boolean {
    const { disks, ranges } = this;
    if (disks.curved) return disks.length(s, t) <= ranges[shell];
    return withinReach(disks.metric.input, 'disk', disks.originOf(s), disks.originOf(t), ranges[shell], 0, 0);
  }
}

/** Counts of a few among many keys, which are cleared in time that grows with the few. */
class SparseCounts {
  readonly keys = new IntList();
  readonly counts: Int32Array;

  constructor(size: number) {
    this.counts = new Int32Array(size);
  }

  add(key: number, count: number): void {
    if (this.counts[key] === 0) this.keys.push(key);
    this.counts[key] += count;
  }

  clear(): void {
    for (let i = 0; i < this.keys.length; i++) this.counts[this.keys.values[i]] = 0;
    this.keys.length = 0;
  }
}

/** Tallies the links of a graph whose range is the last of the ranges. */
export class ShellCounter implements Policy {
  readonly direction = 'out';
  readonly rows = 'slots';
  readonly once = true;
  readonly stage = 'Counting pairs';
  /** The kernel knows nothing of types. */
  readonly histogram?: Histogram;
  /** At `(source's type * shells + shell) * types + neighbour's type`. */
  private readonly tallies: Float64Array;
  private readonly stride: number;
  private readonly shells: Shells;
  /** The shell in which each node was last found whole. */
  private readonly shellOfNode: Int32Array;
  /** The sites of the whole nodes in hand, by shell and type; and the sources that have shared them, by type. */
  private readonly covered: SparseCounts;
  private readonly sources: SparseCounts;
  /** For nodes that have been whole: | type, count | ... */
  private readonly typesOfNode = new Map<number, Int32Array>();
  private readonly onePlace = new Map<number, boolean>();
  private readonly scratch: SparseCounts;

  /** @param disks - By slot, as are the types. */
  constructor(
    private readonly disks: Disks,
    private readonly tree: SiteTree | null,
    ranges: Float64Array,
    private readonly types: Int32Array,
    private readonly typeCount: number,
  ) {
    this.stride = ranges.length * typeCount;
    this.tallies = new Float64Array(this.stride * typeCount);
    this.shells = new Shells(disks, ranges);
    const { table, stepsPerSquare } = this.shells;
    if (typeCount === 1) this.histogram = { table, stepsPerSquare, counts: this.tallies };
    this.shellOfNode = new Int32Array(tree?.nodeCount ?? 0);
    this.covered = new SparseCounts(this.stride);
    this.sources = new SparseCounts(typeCount);
    this.scratch = new SparseCounts(typeCount);
  }

  isWhole(node: number, least: number, greatest: number, error: number): boolean {
    const shell = this.shells.between(least, greatest, error);
    if (shell >= 0) this.shellOfNode[node] = shell;
    return shell >= 0;
  }

  isWholeFrom(s: number, node: number): boolean {
    const { disks } = this;
    const { bounds, start } = this.tree as SiteTree;
    if (this.isOnePlace(node)) {
      this.shellOfNode[node] = this.shells.ofPair(s, start[node]);
      return true;
    }
    const at = 8 * node;
    const x0 = bounds[at] - disks.x[s];
    const x1 = bounds[at + 1] - disks.x[s];
    const y0 = bounds[at + 2] - disks.y[s];
    const y1 = bounds[at + 3] - disks.y[s];
    const z0 = disks.spatial ? bounds[at + 4] - disks.z[s] : 0;
    const z1 = disks.spatial ? bounds[at + 5] - disks.z[s] : 0;
    const least =
      disks.box?.minChordSquared(x0, x1, y0, y1, z0, z1) ??
      minDistance(0, 0, x0, x1) ** 2 + minDistance(0, 0, y0, y1) ** 2 + minDistance(0, 0, z0, z1) ** 2;
    const greatest =
      disks.box?.maxChordSquared(x0, x1, y0, y1, z0, z1) ??
      maxDistance(0, 0, x0, x1) ** 2 + maxDistance(0, 0, y0, y1) ** 2 + maxDistance(0, 0, z0, z1) ** 2;
    // The bounds have roundings of their own.
    return this.isWhole(node, least * (1 - 2 ** -48), greatest * (1 + 2 ** -48), 2 * disks.errorAt(s));
  }

  takeNodes(nodes: Int32Array, count: number): void {
    const { covered, typeCount, shellOfNode } = this;
    const { start, end } = this.tree as SiteTree;
    this.tallyNodes();
    for (let i = 0; i < count; i++) {
      const node = nodes[i];
      if (typeCount === 1) covered.add(shellOfNode[node], end[node] - start[node]);
      else {
        const held = this.typesOf(node);
        for (let j = 0; j < held.length; j += 2) covered.add(shellOfNode[node] * typeCount + held[j], held[j + 1]);
      }
    }
  }

  takeRow(s: number, found: Int32Array, count: number): void {
    const { tallies, types, typeCount, shells, disks } = this;
    const { x, y, z, spatial, box } = disks;
    const { table, stepsPerSquare } = shells;
    const lastStep = table.length - 1;
    const direct = box ? box.halfShortest * box.halfShortest : Infinity;
    const first = types[s] * this.stride;
    const sourceX = x[s];
    const sourceY = y[s];
    const sourceZ = spatial ? z[s] : 0;
    this.sources.add(types[s], 1);
    for (let i = 0; i < count; i++) {
      const t = found[i];
      const dx = sourceX - x[t];
      const dy = sourceY - y[t];
      const dz = spatial ? sourceZ - z[t] : 0;
      let squared = dx * dx + dy * dy + dz * dz;
      if (squared >= direct) squared = disks.chordSquared(s, t);
      const step = squared * stepsPerSquare + 0.5;
      let shell = table[step < lastStep ? step | 0 : lastStep];
      if (shell < 0) shell = shells.ofPair(s, t);
      tallies[first + shell * typeCount + types[t]]++;
    }
  }

  /** The tallies, once the walk is over. */
  finish(): Float64Array {
    this.tallyNodes();
    return this.tallies;
  }

  /** Adds the pairs between the whole nodes in hand and the sources that have shared them. */
  private tallyNodes(): void {
    const { covered, sources, tallies, stride } = this;
    for (let i = 0; i < sources.keys.length; i++) {
      const type = sources.keys.values[i];
      for (let j = 0; j < covered.keys.length; j++) {
        const key = covered.keys.values[j];
        tallies[type * stride + key] += sources.counts[type] * covered.counts[key];
      }
    }
    covered.clear();
    sources.clear();
  }

  /** Whether all sites of a node are at one place. Wrapping into a box may round two places to one, so the input has the last word. */
  private isOnePlace(node: number): boolean {
    const { bounds, identical, start, end } = this.tree as SiteTree;
    if (identical[node]) return true;
    if (bounds[8 * node] !== bounds[8 * node + 1] || bounds[8 * node + 2] !== bounds[8 * node + 3]) return false;
    let isOne = this.onePlace.get(node);
    if (isOne === undefined) {
      const sites = (this.disks.origin as Int32Array).subarray(start[node], end[node]);
      isOne = this.disks.metric.input.axes.every((values) => sites.every((site) => values[site] === values[sites[0]]));
      this.onePlace.set(node, isOne);
    }
    return isOne;
  }

  private typesOf(node: number): Int32Array {
    const known = this.typesOfNode.get(node);
    if (known) return known;
    const { scratch, types } = this;
    const { start, end } = this.tree as SiteTree;
    for (let slot = start[node]; slot < end[node]; slot++) scratch.add(types[slot], 1);
    const held = new Int32Array(2 * scratch.keys.length);
    scratch.keys.view().forEach((type, i) => held.set([type, scratch.counts[type]], 2 * i));
    scratch.clear();
    this.typesOfNode.set(node, held);
    return held;
  }
}
