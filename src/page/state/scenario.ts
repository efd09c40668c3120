/**
 * A scenario is what the user has changed since the file was read: the edits, the link rule and the chosen group. The
 * functions here apply one to the sites as they were read, which never change.
 */
import { identity } from '../../base/arrays.js';
import { TextList } from '../../base/texts.js';
import { printable } from '../../base/words.js';
import { Ids } from '../../datasets/ids.js';
import { idsOfPage, type PageData } from '../../draw/page-data.js';
import { multiplyDecimals } from '../../geometry/decimal.js';
import type { Geometry } from '../../graphs/geometry.js';

/** The link rule, as set by the controls. */
export interface Rule {
  /** The range, the factor on the radii, or the gap: see `variedIn`. */
  reach: number;
  directed: boolean;
}

/** The whole state of one site after an edit. Added sites are numbered after those that were read. */
export interface Edit {
  site: number;
  id: string;
  x: number;
  y: number;
  z?: number;
  /** The radius before the slider's factor is applied. It is undefined for a site that uses the common range. */
  r?: number;
  group?: number;
  /** An added site takes the time of the site nearest to it. */
  time?: number;
  on: boolean;
}

export const nameOf = ({ id }: Edit): string => printable(id, 30);

export interface Scenario {
  /** The edits, oldest first. A site's last edit overrides its earlier ones. */
  edits: readonly Edit[];
  rule: Rule;
  /** The one group that is shown alone. */
  group: number | undefined;
}

/** What the slider sets. */
export function variedIn({ polygons, r }: Geometry): 'gap' | 'range' | 'radius scale' {
  return polygons ? 'gap' : typeof r === 'number' ? 'range' : 'radius scale';
}

/** The last edit of each site that has one. */
export function latestOf(edits: readonly Edit[]): Edit[] {
  return [...new Map(edits.map((edit) => [edit.site, edit])).values()];
}

export function switchedOff(edits: readonly Edit[]): number[] {
  return latestOf(edits).flatMap(({ site, on }) => (on ? [] : [site]));
}

/** The number of sites, with the added ones. */
export function sizeWith(base: Geometry, edits: readonly Edit[]): number {
  return edits.reduce((size, { site }) => Math.max(size, site + 1), base.x.length);
}

/** A copy of an array, padded with zeros to the given size. */
export function padded(values: Float64Array, size: number): Float64Array {
  const copy = new Float64Array(size);
  copy.set(values);
  return copy;
}

/**
 * A site's radius under a rule: its own, scaled if the slider sets a factor, or else the one that the common range
 * implies.
 */
export function radiusUnder(base: Geometry, { reach, directed }: Rule, own: number | undefined): number {
  if (typeof base.r === 'number') return own ?? (directed ? reach : reach / 2);
  return multiplyDecimals(own as number, reach);
}

/** Applies the edits and the rule to the sites that were read. The result includes the sites that are switched off. */
export function geometryOf(base: Geometry, { edits, rule }: Scenario): Geometry {
  const { reach, directed } = rule;
  if (base.polygons) return { ...base, gap: reach };
  const scaled =
    typeof base.r === 'number' ? reach : reach === 1 ? base.r : base.r.map((radius) => multiplyDecimals(radius, reach));
  if (edits.length === 0) return { ...base, directed, r: scaled };

  const size = sizeWith(base, edits);
  const latest = latestOf(edits);
  const [x, y, z] = [padded(base.x, size), padded(base.y, size), base.z && padded(base.z, size)];
  const groups = base.groups && new Int32Array(size);
  groups?.set(base.groups as Int32Array);
  const times = base.times && padded(base.times, size);
  // Each added site is an individual of its own.
  const between = base.between && identity(size);
  between?.set(base.between as Int32Array);
  let r = typeof scaled === 'number' ? scaled : padded(scaled, size);
  if (typeof r === 'number' && latest.some((edit) => edit.r !== undefined))
    r = new Float64Array(size).fill(radiusUnder(base, rule, undefined));
  let { magnitude } = base;
  for (const edit of latest) {
    const { site } = edit;
    x[site] = edit.x;
    y[site] = edit.y;
    if (z) z[site] = edit.z ?? 0;
    if (groups) groups[site] = edit.group ?? 0;
    if (times) times[site] = edit.time ?? times[site];
    const asRead = typeof base.r !== 'number' && edit.r === base.r[site];
    if (typeof r !== 'number' && !asRead) r[site] = radiusUnder(base, rule, edit.r);
    magnitude = Math.max(magnitude, Math.abs(edit.x), Math.abs(edit.y), Math.abs(edit.z ?? 0));
  }
  return { ...base, x, y, z, groups, times, between, r, magnitude, directed };
}

/** The ids that were read, and those of added sites. The list is made again only when those change. */
export class SiteIds {
  private readonly read: Ids;
  private all: Ids;
  private added = '';

  constructor(data: PageData) {
    this.all = this.read = idsOfPage(data);
  }

  with(edits: readonly Edit[]): Ids {
    const { read } = this;
    const added = latestOf(edits).flatMap(({ site, id }) => (site < read.size ? [] : [id]));
    if (String(added) === this.added) return this.all;
    this.added = String(added);
    return (this.all = added.length === 0 ? read : new Ids(read.size + added.length, TextList.of([...read, ...added])));
  }
}
