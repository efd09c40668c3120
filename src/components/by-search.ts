/** Components by searching an index. Each function gives, for each slot, one fixed slot of its component. */
import { identity } from '../base/arrays.js';
import type { Direction, GraphIndex, SearchIndex } from '../graphs/indexes/questions.js';
import { reportItem } from '../base/progress.js';

/** Where links go both ways: breadth-first search. Large disks have the last slots, and go first, as they reach most. */
export function searchedRoots(index: SearchIndex): Int32Array {
  const sweep = index.expander('out');
  const roots = new Int32Array(index.size).fill(-1);
  const queue = new Int32Array(index.size);
  for (let root = index.size - 1, length = 0; root >= 0; root--) {
    if (roots[root] >= 0) continue;
    sweep.remove(root);
    queue[length++] = root;
    for (let from = length - 1; from < length;) {
      const to = length;
      // The parents are not wanted, and their places are about to be filled.
      length = sweep.expand(queue, from, to, roots);
      for (; from < to; from++) {
        roots[queue[from]] = root;
        reportItem('Linking sites', from, index.size);
      }
    }
  }
  return roots;
}

export function weakRoots(network: GraphIndex): Int32Array {
  return flood(network, identity(network.size), ['out', 'in']);
}

/** By Kosaraju's two passes. */
export function strongRoots(network: GraphIndex): Int32Array {
  return flood(network, finishingOrder(network).reverse(), ['in']);
}

/** The slots in the order that a depth-first search leaves them. Each step asks for one unvisited neighbour. */
function finishingOrder(network: GraphIndex): Int32Array {
  const pool = network.unvisited();
  const stack = new Int32Array(network.size);
  const order = new Int32Array(network.size);
  let finished = 0;
  for (let root = 0; root < network.size; root++) {
    if (!pool.has(root)) continue;
    pool.remove(root);
    stack[0] = root;
    for (let top = 0; top >= 0;) {
      if (pool.list(stack[top], 'out', 1) === 0) {
        reportItem('Ordering sites', finished, order.length);
        order[finished++] = stack[top--];
      } else {
        pool.remove(pool.found[0]);
        stack[++top] = pool.found[0];
      }
    }
  }
  return order;
}

/** Floods from each slot of `order` that is still unreached. Returns the slot that each was reached from. */
function flood(network: GraphIndex, order: Int32Array, directions: Direction[]): Int32Array {
  const pool = network.unvisited();
  const roots = new Int32Array(network.size);
  const stack = new Int32Array(network.size);
  for (let i = 0, reached = 0; i < order.length; i++) {
    const root = order[i];
    if (!pool.has(root)) continue;
    pool.remove(root);
    stack[0] = root;
    for (let height = 1; height > 0;) {
      const slot = stack[--height];
      roots[slot] = root;
      reportItem('Linking sites', reached++, order.length);
      for (let d = 0; d < directions.length; d++) {
        const count = pool.list(slot, directions[d], network.size);
        for (let k = 0; k < count; k++) {
          pool.remove(pool.found[k]);
          stack[height++] = pool.found[k];
        }
      }
    }
  }
  return roots;
}
