// Holds the callers of the walk over neighbours to a brute force's lists.
import assert from 'node:assert/strict';
import * as dg from '../../dist/index.js';
import { countAll } from '../../dist/neighbours/counting.js';
import { runsOf } from '../../dist/neighbours/runs.js';
import { assertSame } from './checks.js';

export function checkWalk({ graph, truth: { n, out } }) {
  const rows = out.map((list) => list.toSorted((a, b) => a - b));
  const into = Array(n).fill(0);
  for (const t of rows.flat()) into[t]++;
  const degrees = rows.map((row) => row.length);
  assertSame(dg.degrees(graph), degrees);
  assertSame(dg.degrees(graph, { direction: 'in' }), into);
  assert.equal(dg.countLinks(graph), rows.flat().length / (graph.directed ? 1 : 2));

  const index = graph.index();
  for (const enough of [1, 4, 30]) {
    assertSame(
      countAll(index, { enough }).counts.map((count) => Math.min(count, enough)),
      index.siteAt.map((site) => Math.min(degrees[site], enough)),
    );
  }

  const lengthsOf = (lists) => lists.flatMap((row, s) => row.map((t) => graph.length(s, t)));
  const { offsets, targets, lengths } = dg.adjacency(graph, { lengths: true });
  assertSame(
    offsets.slice(1).map((end, s) => end - offsets[s]),
    degrees,
  );
  assertSame(targets, rows.flat());
  assertSame(lengths, lengthsOf(rows));

  const streamed = rows.map((row, s) => row.filter((t) => graph.directed || t > s));
  const batches = [...dg.linkBatches(graph)];
  const column = (name) => batches.flatMap((batch) => [...batch[name]]);
  assertSame(
    column('sources'),
    streamed.flatMap((row, s) => row.map(() => s)),
  );
  assertSame(column('targets'), streamed.flat());
  assertSame(column('lengths'), lengthsOf(streamed));

  // With room for little more than one row, runs overflow and are cut short.
  let next = 0;
  for (const { from, to, spans, targets } of runsOf(index, !graph.directed, 2 * n)) {
    assert.equal(from, next);
    for (; next < to; next++) {
      const row = targets.slice(spans[2 * next], spans[2 * next + 1]);
      assertSame(
        row.map((slot) => index.siteAt[slot]),
        streamed[next],
      );
    }
  }
  assert.equal(next, n);
}
