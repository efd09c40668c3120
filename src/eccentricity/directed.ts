/**
 * Divides a directed graph into blocks, although its sites reach different targets.
 *
 * Choose a site as the *pivot*. Let S be the sites that reach it, and T the sites that it reaches.
 *
 *     S ---> pivot ---> T
 *
 * Every site of S reaches every site of T, so these sources and targets form one block. Two smaller problems remain. A
 * route from S to a site outside T never enters T, so it lies in the graph without T. A route from a site outside S
 * never enters S, so it lies in the graph without S. With pivots in pseudo-random order, a long one-way chain is split
 * as in quicksort. Sites that reach few others are cheaper to search from one by one, and get no block.
 */
import { gatherInts, groupBy, groupOf, identity } from '../base/arrays.js';
import { bySlot } from '../graphs/indexes/questions.js';
import { componentsOf } from '../components/components.js';
import type { Allocate, Work } from '../rounds/work.js';
import { Workspace } from '../rounds/workspace.js';
import { Block, type Piece, wholeSlotOf } from './block.js';
import type { State } from './state.js';
import { extentOf } from './jobs.js';
import { settle } from './settle.js';

/**
 * A pivot's block must have this many pairs for each site of its weak component, to justify indexing the two subgraphs
 * that remain.
 */
const LEAST_GAIN = 32;
/** Past the budget, searches may still visit this many sites for each site of a weak component. */
const FREE_VISITS = 4;

const [REACHES, REACHED] = [1, 2];

interface DirectedPiece extends Piece {
  /** By slot: 1 for a source whose hops within this piece are still wanted. */
  open: Uint8Array;
  /**
   * By slot: bit flags for whether it `REACHES` the pivot of its weak component, and whether it is `REACHED` from that
   * pivot.
   */
  sides: Uint8Array;
}

export function* settleDirected(state: State, workspace: Workspace, allocate: Allocate): Work<void> {
  const { size } = workspace;
  state.connected = componentsOf(workspace.indexed).count <= 1;
  // A piece is indexed only when its turn comes.
  const waiting = [
    (): DirectedPiece => ({
      workspace,
      wholeSlots: null,
      open: new Uint8Array(size).fill(1),
      sides: new Uint8Array(size),
    }),
  ];
  for (let next; (next = waiting.pop());) {
    const piece = next();
    const { open, sides } = piece;
    const { count, labels } = componentsOf(piece.workspace.indexed, true);
    const parts = groupBy(bySlot(piece.workspace.index, labels), count);
    for (let part = 0; part < count; part++) {
      const slots = groupOf(parts, part);
      if (!state.matters(slots.length) || !(yield* searchUntilPivot(state, piece, slots))) continue;
      yield* settle(blockOf(state, piece, slots, allocate));
      for (const upstream of [true, false]) {
        const rest = slots.filter((slot) => (sides[slot] & (upstream ? REACHED : REACHES)) === 0);
        const isSource = (slot: number): boolean => open[slot] === 1 && (sides[slot] === REACHES) === upstream;
        if (state.matters(rest.length) && rest.some(isSource)) waiting.push(() => pieceOf(piece, rest, isSource));
      }
    }
  }
}

/**
 * Searches from the slots of a weak component in pseudo-random order, until one makes a good pivot. Returns whether one
 * did, and then fills in `sides`.
 */
function* searchUntilPivot(state: State, piece: DirectedPiece, slots: Int32Array): Work<boolean> {
  const { workspace, open, sides } = piece;
  const isOpen = (slot: number): boolean => open[slot] === 1;
  const enough = workspace.graph.monitor.scaleBudget(LEAST_GAIN * slots.length);
  // A backward search can visit the whole component. Forward searches add to a credit and backward ones use it up, so
  // that the backward ones never dominate the cost.
  let [visited, credit] = [0, slots.length];
  for (const slot of scrambled(slots)) {
    if (!isOpen(slot)) continue;
    if (state.overBudget && visited > FREE_VISITS * slots.length) {
      state.upper = Math.max(state.upper, slots.length - 1);
      break;
    }
    const out = workspace.searchFrom(slot);
    const { hops, farthest } = extentOf(out);
    state.witness(hops, wholeSlotOf(piece, slot), wholeSlotOf(piece, farthest));
    state.record(wholeSlotOf(piece, slot), hops, hops);
    open[slot] = 0;
    state.spent += out.reached;
    visited += out.reached;
    credit += out.reached;
    if (state.takePause()) yield { jobs: [], remainingCost: 0 };
    if (out.reached * slots.length < enough || credit < 0 || state.overBudget) continue;

    const back = workspace.searchFrom(slot, 'in');
    const sources = back.queue.subarray(0, back.reached);
    state.spent += back.reached;
    credit -= 2 * back.reached;
    if (sources.filter(isOpen).length * out.reached <= enough) continue;
    for (const source of sources) sides[source] = REACHES;
    for (const target of out.queue.subarray(0, out.reached)) sides[target] += REACHED;
    return true;
  }
  return false;
}

/** Yields each slot once, in steps of about 0.618 of their number (the golden ratio), which spreads them evenly. */
function* scrambled(slots: Int32Array): Generator<number, void> {
  const { length } = slots;
  const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));
  let step = Math.ceil(0.618034 * length);
  while (gcd(step, length) > 1) step++;
  for (let i = 0, at = length >> 1; i < length; i++, at = (at + step) % length) yield slots[at];
}

function blockOf(state: State, piece: DirectedPiece, slots: Int32Array, allocate: Allocate): Block {
  const { open, sides } = piece;
  const members = slots.filter((slot) => sides[slot] > 0);
  const places = identity(members.length);
  const sources = places.filter((place) => (sides[members[place]] & REACHES) > 0 && open[members[place]] === 1);
  const targets = places.filter((place) => (sides[members[place]] & REACHED) > 0);
  return new Block(state, piece, members, allocate, { sources, targets });
}

function pieceOf(
  { workspace, wholeSlots }: Piece,
  slots: Int32Array,
  isSource: (slot: number) => boolean,
): DirectedPiece {
  const inner = new Workspace(workspace.graph.subgraph(slots), false);
  const outerSlots = gatherInts(slots, inner.siteAt);
  return {
    workspace: inner,
    wholeSlots: wholeSlots ? gatherInts(wholeSlots, outerSlots) : outerSlots,
    open: Uint8Array.from(outerSlots, (slot) => +isSource(slot)),
    sides: new Uint8Array(slots.length),
  };
}
