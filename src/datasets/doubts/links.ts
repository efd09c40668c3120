/** Warnings that rest on the links themselves: pairs that rounding keeps apart, and a reach that is long for its periodic box. */
import { formatLength } from '../../base/words.js';
import { linksAreShort } from '../../components/components.js';
import type { Disks } from '../../geometry/disks.js';
import type { Lattice } from '../../geometry/lattice.js';
import { hasPositions } from '../../graphs/geometric-graph.js';
import type { Graph } from '../../graphs/graph.js';

/** The evidence is all pairs within a few patches of sites, so that a large file costs only a few passes over one column. */
const PATCHES = 4;
const PATCH_SIZE = 96;
/** A miss by this share of the reach is what coordinates with six decimals, or in single precision, leave. */
const ROUNDED_MISS = 2e-6;
/** Among scattered sites, about one pair in 250,000 links misses so narrowly. On a lattice it is a large share of them. */
const LEAST_SHARE = 0.02;

/**
 * Warns of a lattice, or a packing, whose neighbours are meant to touch but miss by the rounding of their coordinates, as
 * 0.30000000000000004 and 0.2 do at range 0.1.
 */
export function nearMissDoubt(graph: Graph): string | undefined {
  if (!hasPositions(graph) || graph.geometry.shape !== 'disk') return undefined;
  const { disks } = graph;
  if (disks.curved || disks.size < 2) return undefined;
  const { r, rule, metric } = disks;
  let [links, misses, gap] = [0, 0, 0];
  for (const patch of patchesOf(disks)) {
    for (let i = 0; i < patch.length; i++) {
      for (let j = 0; j < i; j++) {
        const s = patch[i];
        const t = patch[j];
        const reach = rule.gap + r[s] + (rule.directed ? 0 : r[t]);
        const excess = Math.sqrt(disks.chordSquared(s, t)) - reach;
        if (excess > 1e-3 * reach || disks.groups?.[s] !== disks.groups?.[t]) continue;
        if (rule.contacts && !rule.contacts.allows(disks.originOf(s), disks.originOf(t))) continue;
        if (disks.linked(s, t)) links++;
        else if (reach > 0 && excess <= ROUNDED_MISS * reach + disks.errorAt(s)) {
          misses++;
          gap = Math.max(gap, 10 * excess, 1e-9 * reach, 10 * disks.errorAt(s));
        }
      }
    }
  }
  if (misses < 2 || misses < LEAST_SHARE * links) return undefined;
  const advised = Number(`1e${Math.ceil(Math.log10(gap / metric.scale))}`);
  return `many neighbours miss each other by no more than the rounding of their coordinates, and are not linked: pass --gap ${advised} to link them, or --gap 0 if that is meant`;
}

/** Sites near each of a few centres; or all of them, if they are few. */
function patchesOf(disks: Disks): number[][] {
  const { size, x } = disks;
  if (size <= PATCH_SIZE) return [Array.from(x.keys())];
  return Array.from({ length: PATCHES }, (_, i) => {
    const centre = Math.floor(((i + 0.37) * size) / PATCHES);
    const radius = 2.5 * (disks.rule.gap + 2 * disks.r[centre]);
    const patch: number[] = [];
    for (let site = 0; site < size && patch.length < PATCH_SIZE; site++)
      if (Math.abs(x[site] - x[centre]) <= radius && disks.chordSquared(site, centre) <= radius * radius)
        patch.push(site);
    return patch;
  });
}

/** Warns, for a command that counts links, that a site may be in reach of several images of another. */
export function longReachDoubt(graph: Graph, unit: string): string | undefined {
  if (!hasPositions(graph) || !graph.geometry.box || linksAreShort(graph)) return undefined;
  const half = formatLength((graph.disks.metric.input.lattice as Lattice).shortest / 2, unit);
  return `a link can be half the periodic box (${half}) or longer, so a site may be in reach of several images of another, and each pair still counts once: to count every image, as for coordination numbers, repeat the cell until it is over twice the reach across`;
}
