/**
 * Deletion from a site tree. A search removes each site that it visits; the sites that remain are *live*. The tree
 * itself never changes, so each search keeps its own bit masks of the live sites.
 */
import type { SiteTree } from './site-tree.js';

/**
 * One mask for each node. A leaf's mask has a bit for each of its live sites. An inner node's has bit 0 set if its left
 * child holds a live site, and bit 1 if its right child does.
 */
export class LiveSites {
  readonly masks: Int32Array;

  constructor(private readonly tree: SiteTree) {
    const { right, start, end } = tree;
    this.masks = new Int32Array(tree.nodeCount);
    for (let node = 0; node < tree.nodeCount; node++) {
      this.masks[node] = right[node] === 0 ? (1 << (end[node] - start[node])) - 1 : 3;
    }
  }

  has(slot: number): boolean {
    const leaf = this.tree.leafOf[slot];
    return ((this.masks[leaf] >> (slot - this.tree.start[leaf])) & 1) === 1;
  }

  remove(slot: number): void {
    const { masks } = this;
    const { parent, leafOf, start } = this.tree;
    let node = leafOf[slot];
    masks[node] &= ~(1 << (slot - start[node]));
    for (; masks[node] === 0 && node > 0; node = parent[node]) {
      masks[parent[node]] &= node === parent[node] + 1 ? 2 : 1;
    }
  }

  restore(slot: number): void {
    const { masks } = this;
    const { parent, leafOf, start } = this.tree;
    let node = leafOf[slot];
    let bit = 1 << (slot - start[node]);
    for (;;) {
      const before = masks[node];
      masks[node] |= bit;
      if (before !== 0 || node === 0) return;
      bit = node === parent[node] + 1 ? 1 : 2;
      node = parent[node];
    }
  }
}

/** The slots of a node; with `live`, only those that have not been removed. */
export function slotsOf({ start, end }: SiteTree, node: number, live: LiveSites | null): Int32Array {
  const slots = new Int32Array(end[node] - start[node]);
  let count = 0;
  for (let slot = start[node]; slot < end[node]; slot++) if (!live || live.has(slot)) slots[count++] = slot;
  return slots.subarray(0, count);
}
