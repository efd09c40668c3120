import { InnerSearch, type Workspace } from '../rounds/workspace.js';

/** The narrowest that holds the hop counts. Its greatest value means "no way". */
export type LabelArray = Uint8Array | Uint16Array | Uint32Array;

export function noWay(labels: LabelArray): number {
  return 2 ** (8 * labels.BYTES_PER_ELEMENT) - 1;
}

/** Some hubs of one piece of the separator tree. */
export interface LabelTask {
  slots: Int32Array;
  /** Places among `slots`. */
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
  const none = noWay(labels);
  for (const { slots, hubs, entry } of tasks) {
    const inner = new InnerSearch(workspace, slots);
    hubs.forEach((hub, number) => {
      const hops = inner.from(hub);
      // A count too large to store is longer than any shortest route, so it is not missed.
      for (let i = 0; i < slots.length; i++)
        labels[labelAt[slots[i]] + entry + number] = hops[i] < 0 ? none : Math.min(none, hops[i]);
    });
  }
}
