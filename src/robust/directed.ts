/**
 * The robust search for a directed triangle in what is assumed to be a transmission graph (Robust, Theorem 4.4). It
 * takes O(n + m) time.
 */
import { IntList } from '../base/arrays.js';
import { Adjacency } from '../graphs/adjacency.js';
import type { ExplicitGraph } from '../graphs/explicit-graph.js';
import type { Certificate } from './certificates.js';

/** A triangle's vertices, or a certificate, or null if there is no triangle. */
export function directedTriangle(graph: ExplicitGraph): number[] | Certificate | null {
  const { size } = graph;
  const [forward, backward] = [graph.index().lists('out'), graph.index().lists('in')];
  const { twoWay, oneWay } = splitLinks(forward, backward);
  const listOf = ({ offsets, targets }: Adjacency, vertex: number): Int32Array =>
    targets.subarray(offsets[vertex], offsets[vertex + 1]);

  // Among any seven two-way neighbours, two are linked (Lemma 4.1).
  for (let centre = 0; centre < size; centre++) {
    if (twoWay.degree(centre) < 7) continue;
    const leaves = [...listOf(twoWay, centre).subarray(0, 7)];
    for (const leaf of leaves) for (const other of leaves) if (graph.hasLink(leaf, other)) return [centre, leaf, other];
    return { kind: 'two-way-star', sites: [centre, ...leaves] };
  }

  // In a transmission graph, the link that leaves a cycle's smallest site is two-way (Observation 4.3).
  const cycle = anyCycle(oneWay);
  if (cycle) return { kind: 'one-way-cycle', sites: cycle };

  // Every triangle now has a two-way link s -> t, so look for a third vertex u with t -> u -> s. No vertex has seven
  // two-way neighbours, so each list is read at most seven times.
  const linksTo = new Int32Array(size).fill(-1);
  for (let s = 0; s < size; s++) {
    if (twoWay.degree(s) === 0) continue;
    for (let i = backward.offsets[s]; i < backward.offsets[s + 1]; i++) linksTo[backward.targets[i]] = s;
    for (let k = twoWay.offsets[s]; k < twoWay.offsets[s + 1]; k++) {
      const t = twoWay.targets[k];
      for (let i = forward.offsets[t]; i < forward.offsets[t + 1]; i++)
        if (linksTo[forward.targets[i]] === s) return [s, t, forward.targets[i]];
    }
  }
  return null;
}

/** Splits the links into two-way and one-way ones, by merging each vertex's two sorted lists (Lemma 4.2). */
function splitLinks(forward: Adjacency, backward: Adjacency): Record<'twoWay' | 'oneWay', Adjacency> {
  const { size } = forward;
  const [both, single] = [new IntList(), new IntList()];
  const [bothEnds, singleEnds] = [new Int32Array(size + 1), new Int32Array(size + 1)];
  for (let s = 0; s < size; s++) {
    const end = backward.offsets[s + 1];
    for (let i = forward.offsets[s], j = backward.offsets[s]; i < forward.offsets[s + 1]; i++) {
      while (j < end && backward.targets[j] < forward.targets[i]) j++;
      (j < end && backward.targets[j] === forward.targets[i] ? both : single).push(forward.targets[i]);
    }
    bothEnds[s + 1] = both.length;
    singleEnds[s + 1] = single.length;
  }
  return { twoWay: new Adjacency(bothEnds, both.view(), null), oneWay: new Adjacency(singleEnds, single.view(), null) };
}

/** A directed cycle, by depth-first search; or null. */
function anyCycle({ size, offsets, targets }: Adjacency): number[] | null {
  const [UNSEEN, DONE] = [-1, -2];
  // Each vertex's place on the current path, if it is on it.
  const place = new Int32Array(size).fill(UNSEEN);
  const path = new Int32Array(size);
  const next = offsets.slice();
  for (let root = 0; root < size; root++) {
    if (place[root] !== UNSEEN) continue;
    path[0] = root;
    place[root] = 0;
    for (let top = 0; top >= 0;) {
      if (next[path[top]] === offsets[path[top] + 1]) {
        place[path[top--]] = DONE;
        continue;
      }
      const other = targets[next[path[top]]++];
      if (place[other] >= 0) return Array.from(path.subarray(place[other], top + 1));
      if (place[other] === DONE) continue;
      path[++top] = other;
      place[other] = top;
    }
  }
  return null;
}
