/**
 * Builds the oracle of distance labels that oracle-data.ts defines. It first cuts the graph into a separator tree,
 * which fixes the size of every label. Jobs then fill in the labels, by one search within a piece from each of its
 * hubs.
 */
import { identity, IntList, invert, lowerBound } from '../base/arrays.js';
import type { GeometricGraph } from '../graphs/geometric-graph.js';
import { chainTo } from '../graphs/route.js';
import type { Allocate, Work } from '../rounds/work.js';
import { SubgraphSearch, type Workspace } from '../rounds/workspace.js';
import { connectedParts } from '../separators/clustering.js';
import { hubsOf } from '../separators/hubs.js';
import { separate } from '../spatial/cuts/cuts.js';
import { checkFits, type LabelArray, type LabelData, unreachableMark } from './oracle-data.js';

/** A piece of at most this many sites is not cut: all its sites count as its separator. */
const SMALL_PIECE = 64;
/** About how many sites the searches of one job visit. */
const JOB_COST = 1e6;
/**
 * The expected length of a label, as a multiple of the number of hubs in the first separator. For a square that is
 * halved recursively, the separators' lengths add up to (1 + 1/2) (1 + 1/2 + 1/4 + ...) = 3 times the first.
 */
const USUAL_GROWTH = 3;

export function* buildLabels(
  workspace: Workspace,
  exact: boolean,
  maxBytes: number,
  allocate: Allocate,
): Work<LabelData> {
  const graph = workspace.graph as GeometricGraph;
  const { size } = workspace;
  const components = connectedParts(graph, identity(size));
  const longest = components.reduce(
    (most, slots) => (slots.length > most ? Math.max(most, boundOnHops(workspace, slots[0])) : most),
    0,
  );
  const Labels = longest + 2 < 0xff ? Uint8Array : longest + 2 < 0xffff ? Uint16Array : Uint32Array;

  const pieceOf = new Int32Array(size);
  const [parent, entries] = [new IntList(), new IntList()];
  const tasks: LabelTask[] = [];
  const waiting = components.map((slots) => ({ slots, above: -1 }));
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
    if (parent.length % 256 === 0) yield { jobs: [], remainingCost: total };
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
  yield { jobs, remainingCost: 0 };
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

/**
 * An upper bound on the diameter of a slot's component: twice the eccentricity of the middle site of a long shortest
 * route.
 */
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

/** The searches from some of the hubs of one piece of the separator tree. */
export interface LabelTask {
  slots: Int32Array;
  /** The hubs, as positions in `slots`. */
  hubs: Int32Array;
  /** Where in a label the first of these hubs has its entry. */
  entry: number;
}

export interface LabelJob {
  kind: 'label';
  cost: number;
  tasks: LabelTask[];
  /** Where each slot's label starts. */
  labelAt: Uint32Array;
  labels: LabelArray;
}

export function runLabelJob(workspace: Workspace, { tasks, labelAt, labels }: LabelJob): void {
  const none = unreachableMark(labels);
  for (const { slots, hubs, entry } of tasks) {
    const inner = new SubgraphSearch(workspace, slots);
    hubs.forEach((hub, number) => {
      const hops = inner.from(hub);
      // A count too large to store exceeds every shortest route in the component, so no query needs it.
      for (let i = 0; i < slots.length; i++)
        labels[labelAt[slots[i]] + entry + number] = hops[i] < 0 ? none : Math.min(none, hops[i]);
    });
  }
}
