/** Components where links have a direction. Each function gives, for each slot, one fixed slot of its component. */
import { identity } from '../base/arrays.js';
import type { Direction, GraphIndex } from '../graphs/indexes/questions.js';
import { reportItem } from '../base/progress.js';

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
