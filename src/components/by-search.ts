/** Components by searching an index. Each function gives, for each slot, one fixed slot of its component. */
import { identity } from '../base/arrays.js';
import type { Direction, GraphIndex, SearchIndex } from '../graphs/indexes/questions.js';
import { reportItem } from '../base/progress.js';

/** Where links go both ways: breadth-first search. Large disks have the last slots, and go first, as they reach most. */
export function searchedRoots(index: SearchIndex): Int32Array {
  const expander = index.expander('out');
  const roots = new Int32Array(index.size).fill(-1);
  const queue = new Int32Array(index.size);
  for (let root = index.size - 1, length = 0; root >= 0; root--) {
    if (roots[root] >= 0) continue;
    expander.remove(root);
    queue[length++] = root;
    for (let from = length - 1; from < length;) {
      const to = length;
      // The parents are not wanted, and their places are about to be filled.
      length = expander.expand(queue, from, to, roots);
      for (; from < to; from++) {
        roots[queue[from]] = root;
        reportItem('Linking sites', from, index.size);
      }
    }
  }
  return roots;
}

/** Weak components: a flood fill that follows links in both directions. */
export function weakRoots(index: GraphIndex): Int32Array {
  return flood(index, identity(index.size), ['out', 'in']);
}

/** Strong components, by Kosaraju's algorithm. */
export function strongRoots(index: GraphIndex): Int32Array {
  return flood(index, finishingOrder(index).reverse(), ['in']);
}

/** The slots in the order that a depth-first search leaves them. Each step asks for one unvisited neighbour. */
function finishingOrder(index: GraphIndex): Int32Array {
  const unvisited = index.unvisited();
  const stack = new Int32Array(index.size);
  const order = new Int32Array(index.size);
  let finished = 0;
  for (let root = 0; root < index.size; root++) {
    if (!unvisited.has(root)) continue;
    unvisited.remove(root);
    stack[0] = root;
    for (let top = 0; top >= 0;) {
      if (unvisited.list(stack[top], 'out', 1) === 0) {
        reportItem('Ordering sites', finished, order.length);
        order[finished++] = stack[top--];
      } else {
        unvisited.remove(unvisited.found[0]);
        stack[++top] = unvisited.found[0];
      }
    }
  }
  return order;
}

/** Floods from each slot of `order` that is still unreached. Returns the slot that each was reached from. */
function flood(index: GraphIndex, order: Int32Array, directions: Direction[]): Int32Array {
  const unvisited = index.unvisited();
  const roots = new Int32Array(index.size);
  const stack = new Int32Array(index.size);
  for (let i = 0, reached = 0; i < order.length; i++) {
    const root = order[i];
    if (!unvisited.has(root)) continue;
    unvisited.remove(root);
    stack[0] = root;
    for (let height = 1; height > 0;) {
      const slot = stack[--height];
      roots[slot] = root;
      reportItem('Linking sites', reached++, order.length);
      for (let d = 0; d < directions.length; d++) {
        const count = unvisited.list(slot, directions[d], index.size);
        for (let k = 0; k < count; k++) {
          unvisited.remove(unvisited.found[k]);
          stack[height++] = unvisited.found[k];
        }
      }
    }
  }
  return roots;
}
