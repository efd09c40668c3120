/**
 * The multi-source method, for graphs in which bounds settle little, such as periodic boxes and the whole globe. It lists the block's
 * links, if they are few, and searches from 128 sites in each pass (../multi-source.ts).
 *
 * It starts from the open sources or from the open targets, whichever are fewer. A pass from sources gives their eccentricities. A pass
 * backwards from targets raises the lower bound of every source to its hops to the farthest of them, which closes those targets.
 */
import { IntList } from '../../base/arrays.js';
import { neighbourhoodOf } from '../../graphs/indexes/neighbourhood.js';
import { keepRows, MOST_LINKS } from '../../rounds/kept-rows.js';
import type { Work } from '../../rounds/work.js';
import { FAR } from '../../separators/patterns.js';
import { type Block, ClosingRate, type Method } from '../block.js';
import { LANES, type LinkLists, type Pass, type PassJob } from '../multi-source.js';

/** Links are listed only if there are no more than this for each site. */
const MOST_DEGREE = 256;
/** The number of members whose neighbours are counted, to estimate the number of links. */
const SAMPLES = 32;
/** A search's visit to one site takes as long as following this many links in a pass, or as listing this many. */
const FOLLOWED_PER_VISIT = 48;
const LISTED_PER_VISIT = 4;
/** Until a pass has run, each is expected to follow a link this many times. */
const USUAL_REPEATS = 6;
/**
 * This method's cost is nearly certain, while others can seem close to the end for long. So once they have spent this fraction of what it
 * needs, it claims the turns, as in the ski rental problem.
 */
const PATIENCE = 1 / 4;
/** The most passes in a round. */
const WIDEST_ROUND = 8;

export function byPasses(block: Block): Method {
  const { bounds, state, members } = block;
  const { sources, targets } = bounds;
  const { monitor, symmetric } = block.workspace.graph;
  const links = estimateLinks(block);
  const rate = new ClosingRate();
  let listingCost = block.workspace.size + (walked(block) * links) / members.length / LISTED_PER_VISIT;
  let passCost = members.length + (USUAL_REPEATS * links) / FOLLOWED_PER_VISIT;
  const spentBefore = state.spent;
  let passes = 0;
  let nextReview = 1;
  // This is undefined until the links are listed, and null if they are too many.
  let listed: BlockLinks | null | undefined = links > mostLinks(members.length) ? null : undefined;

  const openCount = (): number => Math.min(sources.count, targets.count);
  /** The number of passes in the next round. It never depends on the number of threads. */
  const roundWidth = (): number => Math.min(WIDEST_ROUND, 2 * (passes >> 3) || 1, Math.ceil(openCount() / LANES));
  const nextTurnCost = (): number => listingCost + roundWidth() * passCost;

  function remainingCost(): number {
    if (listed === null || state.spent + nextTurnCost() > state.goal.budget) return Infinity;
    const most = listingCost + Math.ceil(openCount() / LANES) * passCost;
    if (state.spent - spentBefore - rate.spent > PATIENCE * most) return passCost;
    return passes === 0 ? most : Math.min(most, passCost + rate.costOf(openCount()));
  }

  function* turn(): Work<void> {
    state.spent += listingCost;
    listingCost = 0;
    listed ??= listLinks(block);
    if (!listed) return yield* block.pause();
    const before = openCount();
    const backwards = targets.count < sources.count;
    const groups = listed.groupsOf(backwards, roundWidth());
    const lists = backwards ? listed.back : listed.out;
    const jobs = groups.map((starts): PassJob => ({ kind: 'pass', cost: passCost, ...lists, starts }));
    const results = (yield* block.run(jobs)) as Pass[];

    let cost = 0;
    for (const [number, { depths, latest, ends, followed }] of results.entries()) {
      const [from, to] = ends.map((site) => (listed as BlockLinks).slots[site]);
      block.witness(Math.max(...depths), backwards ? to : from, backwards ? from : to);
      if (backwards || symmetric) {
        bounds.raise(latest);
        for (const place of groups[number]) targets.has[place] = 0;
      }
      if (!backwards || symmetric) listed.closeAround(groups[number], depths);
      cost += members.length + Math.ceil(followed / FOLLOWED_PER_VISIT);
    }
    bounds.compact();
    passes += jobs.length;
    if (passes >= nextReview) {
      nextReview = 2 * passes;
      bounds.review();
    }
    passCost = cost / jobs.length;
    state.spent += cost;
    monitor.countSteps(cost);
    rate.note(cost, before - openCount());
  }
  return { remainingCost, nextTurnCost, turn };
}

/** How many sites' neighbours have to be listed. */
function walked({ workspace, members }: Block): number {
  return workspace.graph.symmetric ? members.length : workspace.size;
}

function mostLinks(sites: number): number {
  return Math.min(MOST_LINKS, MOST_DEGREE * sites);
}

function estimateLinks({ workspace, members }: Block): number {
  const index = workspace.graph.index();
  const around = neighbourhoodOf(index, 'out');
  let sum = 0;
  for (let i = 0; i < SAMPLES && sum <= SAMPLES * MOST_DEGREE; i++)
    sum += around.count(index.slotOf(members[Math.floor(((i + 0.5) * members.length) / SAMPLES)]));
  return (sum * members.length) / SAMPLES;
}

/**
 * Lists the links of all that the members reach, or returns null if they are too many. In a directed graph, a route between two members
 * may pass other sites. Those are numbered after the members, whose numbers are their places.
 */
function listLinks(block: Block): BlockLinks | null {
  const { workspace, members } = block;
  const { graph, size } = workspace;
  const [slots, offsets, targets] = [new IntList(), new IntList(), new IntList()];
  // By slot: one more than the site's number, or 0 if it has none yet.
  const numbers = new Int32Array(size);
  const add = (slot: number): void => {
    slots.push(slot);
    numbers[slot] = slots.length;
  };
  members.forEach(add);
  const { rowAt, rows } = keepRows(
    graph,
    'out',
    (slot) => !graph.symmetric || numbers[slot] > 0,
    mostLinks(walked(block)),
  );
  offsets.push(0);
  for (let site = 0; site < slots.length; site++) {
    const start = rowAt[slots.values[site]];
    if (start === 0) return null;
    for (let link = start, end = start + rows[start - 1]; link < end; link++) {
      if (numbers[rows[link]] === 0) add(rows[link]);
      targets.push(numbers[rows[link]] - 1);
    }
    offsets.push(targets.length);
  }
  return new BlockLinks(block, slots.view(), { offsets: offsets.view(), targets: targets.view() });
}

function reversed({ offsets, targets }: LinkLists): LinkLists {
  const back = { offsets: new Int32Array(offsets.length), targets: new Int32Array(targets.length) };
  for (let link = 0; link < targets.length; link++) back.offsets[targets[link]]++;
  for (let site = 1; site < offsets.length; site++) back.offsets[site] += back.offsets[site - 1];
  for (let site = 0; site + 1 < offsets.length; site++)
    for (let link = offsets[site]; link < offsets[site + 1]; link++) back.targets[--back.offsets[targets[link]]] = site;
  return back;
}

/** A block's listed links, and the two short searches over them that come before and after a pass. */
class BlockLinks {
  readonly out: LinkLists;
  readonly back: LinkLists;
  /** For each member, the least upper bound on its hops to the targets that `closeAround` has passed on. */
  private readonly upper: Int32Array;

  /** @param slots - The slot of each site of the lists. */
  constructor(
    private readonly block: Block,
    readonly slots: Int32Array,
    lists: LinkLists,
  ) {
    const share = ({ offsets, targets }: LinkLists): LinkLists => ({
      offsets: block.shared(offsets),
      targets: block.shared(targets),
    });
    this.out = share(lists);
    this.back = block.workspace.graph.symmetric ? this.out : share(reversed(lists));
    this.upper = new Int32Array(block.members.length).fill(FAR);
  }

  /**
   * Up to `count` groups of open targets or sources. Each is gathered by a breadth-first search, since starts that are near each other
   * share more of their pass. With a tolerance, a source is likely to close its neighbours, and so they are left out.
   */
  groupsOf(backwards: boolean, count: number): number[][] {
    const { bounds, state } = this.block;
    const open = backwards ? bounds.targets : bounds.sources;
    const { offsets, targets } = backwards ? this.out : this.back;
    const apart = !backwards && state.goal.tolerance > 0;
    const free = new Uint8Array(this.slots.length);
    free.set(open.has);
    const queue = new Int32Array(free.length);
    const groups: number[][] = [];
    for (let next = 0; groups.length < count && next < open.count;) {
      const group: number[] = [];
      const seen = new Uint8Array(free.length);
      for (let head = 0, tail = 0; group.length < LANES; head++) {
        if (head === tail) {
          while (next < open.count && free[open.places[next]] === 0) next++;
          if (next === open.count) break;
          seen[(queue[tail++] = open.places[next])] = 1;
        }
        const site = queue[head];
        const isTaken = free[site] === 1;
        if (isTaken) group.push(site);
        free[site] = 0;
        for (let link = offsets[site]; link < offsets[site + 1]; link++) {
          if (isTaken && apart) free[targets[link]] = 0;
          if (seen[targets[link]] === 0) seen[(queue[tail++] = targets[link])] = 1;
        }
      }
      if (group.length > 0) groups.push(group);
    }
    return groups;
  }

  /**
   * Closes the starts of a pass, given their eccentricities. A site that is k hops before a start is at most k hops further from any
   * target, and is closed too if that is within its hop limit.
   */
  closeAround(starts: number[], depths: Int32Array): void {
    const { upper } = this;
    const { bounds, workspace } = this.block;
    const { lower, sources } = bounds;
    const { offsets, targets } = this.back;
    const { symmetric } = workspace.graph;
    const last = Math.max(...depths);
    let frontier: number[] = [];
    let spare = FAR;
    for (let hops = Math.min(...depths); hops <= last || frontier.length > 0; hops++) {
      starts.forEach((place, lane) => {
        if (depths[lane] !== hops) return;
        lower[place] = Math.max(lower[place], hops);
        sources.has[place] = 0;
        frontier.push(place);
        for (let link = offsets[place]; symmetric && link < offsets[place + 1]; link++)
          lower[targets[link]] = Math.max(lower[targets[link]], hops - 1);
      });
      const next: number[] = [];
      for (const site of frontier) {
        for (let link = offsets[site]; link < offsets[site + 1]; link++) {
          const place = targets[link];
          if (place >= upper.length || upper[place] <= hops + 1 || bounds.hopLimit(place) <= hops) continue;
          upper[place] = hops + 1;
          next.push(place);
          if (sources.has[place] === 1) spare = Math.min(spare, bounds.hopLimit(place) - hops - 1);
          sources.has[place] = 0;
        }
      }
      frontier = next;
    }
    bounds.noteSpare(spare);
  }
}
