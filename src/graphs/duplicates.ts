/** Finds the sites that duplicate an earlier one, with an open-addressing hash table. */
import { gather } from '../base/arrays.js';
import type { GeometricGraph } from './geometric-graph.js';

const double = new Float64Array(1);
const words = new Int32Array(double.buffer);

/** For each site, the first site at the same position in the same group and, if `sameRadius`, of the same radius. */
export function firstDuplicates({ disks, geometry, size }: GeometricGraph, sameRadius: boolean): Int32Array {
  // Scaling can round two positions or radii to one, so the input's are compared. A subgraph has those of the whole.
  const own = (values: Float64Array): Float64Array => (disks.origin ? gather(values, disks.origin) : values);
  const columns = disks.curved ? [disks.x, disks.y, disks.z] : disks.metric.input.axes.map(own);
  if (disks.groups) columns.push(Float64Array.from(disks.groups));
  if (sameRadius && typeof geometry.r !== 'number') columns.push(own(geometry.r));
  // One more than a site; 0 where empty.
  const table = new Int32Array(2 ** (33 - Math.clz32(size)));
  const firsts = new Int32Array(size);
  for (let site = 0; site < size; site++) {
    let bucket = hashOf(columns, site) & (table.length - 1);
    while (table[bucket] !== 0 && !same(columns, site, table[bucket] - 1)) bucket = (bucket + 1) & (table.length - 1);
    if (table[bucket] === 0) table[bucket] = site + 1;
    firsts[site] = table[bucket] - 1;
  }
  return firsts;
}

function hashOf(columns: Float64Array[], site: number): number {
  let hash = 0;
  for (let i = 0; i < columns.length; i++) {
    // Adding 0 turns -0 into 0.
    double[0] = columns[i][site] + 0;
    hash = Math.imul(hash ^ words[0], 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 15) ^ words[1], 0xc2b2ae35);
    hash ^= hash >>> 16;
  }
  hash = Math.imul(hash, 0x85ebca6b);
  return hash ^ (hash >>> 15);
}

function same(columns: Float64Array[], s: number, t: number): boolean {
  for (let i = 0; i < columns.length; i++) if (columns[i][s] !== columns[i][t]) return false;
  return true;
}
