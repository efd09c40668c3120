import { identity, IntList, invert, lowerBound } from '../base/arrays.js';
import type { GeometricGraph } from '../graphs/geometric-graph.js';
import { separate } from '../spatial/cuts/cuts.js';
import { chainTo } from '../graphs/route.js';
import { hubsOf } from '../separators/hubs.js';
import { connectedParts } from '../separators/clustering.js';
import type { LabelJob, LabelTask } from './label-job.js';
import { checkFits, type LabelData } from './oracle-data.js';
import type { Allocate, Work } from '../rounds/work.js';
import type { Workspace } from '../rounds/workspace.js';

/** A piece this small is all separator. */
const SMALL_PIECE = 64;
/** About how many sites the searches of one job visit. */
const JOB_COST = 1e6;
/** Label entries for each hub of the first cut, where a square is halved again and again: (1 + 1/2) (1 + 1/2 + 1/4 + ...). */
const USUAL_GROWTH = 3;

export function* buildLabels(
  workspace: Workspace,
  exact: boolean,
  maxBytes: number,
  allocate: Allocate,
): Work<LabelData> {
  const graph = workspace.graph as GeometricGraph;
  const { size } = workspace;
  const wholes = connectedParts(graph, identity(size));
  const longest = wholes.reduce(
    (most, slots) => (slots.length > most ? Math.max(most, boundOnHops(workspace, slots[0])) : most),
    0,
  );
  const Labels = longest + 2 < 0xff ? Uint8Array : longest + 2 < 0xffff ? Uint16Array : Uint32Array;

  const pieceOf = new Int32Array(size);
  const [parent, entries] = [new IntList(), new IntList()];
  const tasks: LabelTask[] = [];
  const waiting = wholes.map((slots) => ({ slots, above: -1 }));
  let total = 0;
  for (let next; (next = waiting.pop());) {
    const { slots, above } = next;
    const cut = slots.length > SMALL_PIECE ? separate(graph.disks, slots, 1) : { sites: slots, sides: [] };
    const hubs = above < 0 && slots.length === 1 ? new Int32Array(0) : exact ? cut.sites : hubsOf(graph, cut.sites);
    const entry = above < 0 ? 0 : entries.values[above];
    const growth = above < 0 && cut.sites.length < slots.length / 8 ? USUAL_GROWTH : 1;
    checkFits(
      { method: 'labels', exact },
      12 * size + Labels.BYTES_PER_ELEMENT * (total + growth * hubs.length * slots.length),
      maxBytes,
    );
    total += hubs.length * slots.length;

    for (const slot of cut.sites) pieceOf[slot] = parent.length;
    for (const side of cut.sides) if (side.length > 0) waiting.push({ slots: side, above: parent.length });
    parent.push(above);
    entries.push(entry + hubs.length);
    const places = hubs.map((hub) => lowerBound(slots, 0, slots.length, hub));
    const perTask = Math.max(8, Math.ceil(JOB_COST / slots.length));
    for (let at = 0; at < hubs.length; at += perTask)
      tasks.push({ slots, hubs: places.slice(at, at + perTask), entry: entry + at });
    if (parent.length % 256 === 0) yield { jobs: [], ahead: total };
  }

  const labelAt = new Uint32Array(allocate(4 * size));
  for (let slot = 1; slot < size; slot++) labelAt[slot] = labelAt[slot - 1] + entries.values[pieceOf[slot - 1]];
  const labels = new Labels(allocate(total * Labels.BYTES_PER_ELEMENT) as ArrayBuffer);
  const jobs: LabelJob[] = [];
  for (const task of tasks) {
    if (jobs.length === 0 || jobs[jobs.length - 1].cost >= JOB_COST)
      jobs.push({ kind: 'label', cost: 0, tasks: [], labelAt, labels });
    jobs[jobs.length - 1].tasks.push(task);
    jobs[jobs.length - 1].cost += task.hubs.length * task.slots.length;
  }
  yield { jobs, ahead: 0 };
  return {
    method: 'labels',
    exact,
    slotOf: invert(workspace.siteAt),
    pieceOf,
    parent: parent.toArray(),
    entries: entries.toArray(),
    labelAt,
    labels,
  };
}

/** No two sites of a slot's component are further apart: twice the hops from the middle of a long route to the furthest site. */
function boundOnHops(workspace: Workspace, slot: number): number {
  const furthestFrom = (start: number): number => {
    const { queue, reached } = workspace.searchFrom(start);
    return queue[reached - 1];
  };
  const middleOfRouteFrom = (start: number): number => {
    const end = furthestFrom(start);
    const route = chainTo(workspace.search().parent, end);
    return route[route.length >> 1];
  };
  return 2 * workspace.searchFrom(middleOfRouteFrom(furthestFrom(slot))).level;
}
