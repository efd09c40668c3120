import type { Workspace } from '../rounds/workspace.js';

/** Searches from some slots of one (strong) component. */
export interface SearchJob {
  kind: 'search';
  cost: number;
  sources: number[];
  /** The component's slots. */
  members: Int32Array;
  /** Filled, for each source, with the hops from it to each member; then, in a directed graph, the hops back. */
  rows: Int32Array;
}

export interface Searched {
  eccentricity: number;
  /** The lowest slot that far away. */
  farthest: number;
  visited: number;
}

export function runSearchJob(workspace: Workspace, { sources, members, rows }: SearchJob): Searched[] {
  let at = 0;
  const copy = (hops: Int32Array): void => {
    for (let i = 0; i < members.length; i++) rows[at + i] = hops[members[i]];
    at += members.length;
  };
  return sources.map((source) => {
    const { hops, queue, level, levelStart, reached } = workspace.searchFrom(source);
    let farthest = queue[levelStart];
    for (let i = levelStart; i < reached; i++) farthest = Math.min(farthest, queue[i]);
    copy(hops);
    if (!workspace.graph.symmetric) {
      const back = workspace.search('in').start([source]);
      for (let i = 0; i < members.length; i++) while (back.hops[members[i]] < 0 && back.advance());
      copy(back.hops);
    }
    return { eccentricity: level, farthest, visited: reached };
  });
}
