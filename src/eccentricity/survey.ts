/** Finds eccentricities, or the greatest of them, block by block. */
import { groupBy, groupOf } from '../base/arrays.js';
import { bySlot } from '../graphs/indexes/questions.js';
import { componentsOf } from '../components/components.js';
import type { Allocate, Work } from '../rounds/work.js';
import type { Workspace } from '../rounds/workspace.js';
import { Block } from './block.js';
import { Findings, type Goal } from './findings.js';
import { surveyOneWay } from './one-way.js';
import { extentOf } from './search-job.js';
import { settle } from './settle.js';

/** A component of so few sites is searched from each. */
const TINY = 12;

export function* survey(workspace: Workspace, goal: Goal, allocate: Allocate): Work<Findings> {
  const findings = new Findings(goal, workspace.size);
  yield* (workspace.graph.symmetric ? surveyComponents : surveyOneWay)(findings, workspace, allocate);
  return findings;
}

function* surveyComponents(findings: Findings, workspace: Workspace, allocate: Allocate): Work<void> {
  const { count, labels, sizes } = componentsOf(workspace.indexed);
  const groups = groupBy(bySlot(workspace.index, labels), count);
  findings.connected = count <= 1;
  for (const component of groupBy(sizes, workspace.size + 1).items.reverse()) {
    const members = groupOf(groups, component);
    if (!findings.matters(members.length)) break;
    if (members.length > workspace.graph.monitor.scaleBudget(TINY)) {
      yield* settle(new Block(findings, { workspace, wholeSlots: null }, members, allocate));
      continue;
    }
    for (const slot of members) {
      const { hops, farthest, visited } = extentOf(workspace.searchFrom(slot));
      findings.witness(hops, slot, farthest);
      findings.record(slot, hops, hops);
      findings.spent += visited;
    }
    if (findings.takePause()) yield { jobs: [], ahead: 0 };
  }
}
