/** One cluster's tables in the oracle of Diameter, section 4. */
import { lowerBound } from '../base/arrays.js';
import { FAR, PatternSet, PortalHops } from '../separators/patterns.js';
import { InnerSearch, type Workspace } from '../rounds/workspace.js';

export interface PatternJob {
  kind: 'pattern';
  cost: number;
  /** The component's slots, in increasing order. */
  members: Int32Array;
  portals: Int32Array;
  /** The interior, which has `interiorSize` slots, and then sites of cliques whose representatives are portals. */
  targets: Int32Array;
  interiorSize: number;
}

export interface PatternTables {
  /** (base, row) for each member. */
  pairs: Int32Array;
  /** A row for each pattern, then one for each interior site; a column for each target. */
  table: Int16Array;
}

export function runPatternJob(
  workspace: Workspace,
  { members, portals, targets, interiorSize }: PatternJob,
): PatternTables {
  const patterns = new PatternSet(members);
  const inward = new PortalHops(portals.length, targets, workspace.graph.monitor);
  portals.forEach((portal, number) => {
    const { hops } = workspace.searchFrom(portal);
    patterns.addPortal(hops);
    inward.record(number, hops);
  });

  const width = targets.length;
  const table = new Int16Array((patterns.count + interiorSize) * width);
  const pattern = new Int32Array(portals.length);
  for (let row = 0; row < patterns.count && portals.length > 0; row++) {
    patterns.read(row, pattern);
    for (let column = 0; column < width; column++) table[row * width + column] = inward.distance(pattern, column, -FAR);
  }
  const pairs = new Int32Array(2 * members.length);
  members.forEach((_, place) => {
    pairs[2 * place] = patterns.base[place];
    pairs[2 * place + 1] = patterns.patternOf[place];
  });

  // A route between two interior sites need not pass a portal, so each of them has a row of its own.
  const inner = interiorSize > 1 ? new InnerSearch(workspace, targets.subarray(0, interiorSize)) : null;
  for (let i = 0; inner && i < interiorSize; i++) {
    const place = lowerBound(members, 0, members.length, targets[i]);
    const [own, usual] = [(patterns.count + i) * width, patterns.patternOf[place] * width];
    table.copyWithin(own, usual, usual + width);
    inner.from(i).forEach((hops, column) => {
      const within = hops - patterns.base[place];
      table[own + column] = portals.length > 0 ? Math.min(within, table[own + column]) : within;
    });
    pairs[2 * place + 1] = patterns.count + i;
  }
  return { pairs, table };
}
