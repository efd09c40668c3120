/**
 * Surveys a directed graph, whose sites reach different targets.
 *
 * Take a *pivot*. All sites that reach it also reach all that it reaches, so those sources and targets are one block.
 * What is left is two smaller graphs. The sources' routes to other targets avoid the pivot's targets; and the routes of
 * all other sites avoid its sources. With pivots taken at random, a long one-way chain is halved as in quicksort.
 * Sites that reach little are cheaper to search one by one.
 */
import { gatherInts, groupBy, groupOf, identity } from '../base/arrays.js';
import { bySlot } from '../graphs/indexes/questions.js';
import { componentsOf } from '../components/components.js';
import type { Allocate, Work } from '../rounds/work.js';
import { Workspace } from '../rounds/workspace.js';
import { Block, type Piece, wholeSlotOf } from './block.js';
import type { Findings } from './findings.js';
import { extentOf } from './search-job.js';
import { settle } from './settle.js';

/** A pivot must settle this many pairs for each site of its part, to pay for the indexes of what it leaves. */
const LEAST_GAIN = 32;
/** Past the budget, searches may still visit so many sites for each one of a part. */
const FREE_VISITS = 4;

const [REACHES, REACHED] = [1, 2];

interface OneWayPiece extends Piece {
  /** By slot: 1 for a source whose hops within this piece are still wanted. */
  open: Uint8Array;
  /** By slot, in a part that has a pivot: whether it `REACHES` the pivot, and is `REACHED` from it. */
  sides: Uint8Array;
}

export function* surveyOneWay(findings: Findings, workspace: Workspace, allocate: Allocate): Work<void> {
  const { size } = workspace;
  findings.connected = componentsOf(workspace.indexed).count <= 1;
  // A piece is indexed only when its turn comes.
  const waiting = [
    (): OneWayPiece => ({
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
      if (!findings.matters(slots.length) || !(yield* searchUntilPivot(findings, piece, slots))) continue;
      yield* settle(blockOf(findings, piece, slots, allocate));
      for (const upstream of [true, false]) {
        const rest = slots.filter((slot) => (sides[slot] & (upstream ? REACHED : REACHES)) === 0);
        const isSource = (slot: number): boolean => open[slot] === 1 && (sides[slot] === REACHES) === upstream;
        if (findings.matters(rest.length) && rest.some(isSource)) waiting.push(() => pieceOf(piece, rest, isSource));
      }
    }
  }
}

/** Searches from the slots of a part in a scrambled order, until one makes a good pivot. If so, marks its `sides`. */
function* searchUntilPivot(findings: Findings, piece: OneWayPiece, slots: Int32Array): Work<boolean> {
  const { workspace, open, sides } = piece;
  const isOpen = (slot: number): boolean => open[slot] === 1;
  const enough = workspace.graph.monitor.scaleBudget(LEAST_GAIN * slots.length);
  // A search back from a site can cost as much as the part is large, so the searches forward must earn it.
  let [visited, earned] = [0, slots.length];
  for (const slot of scrambled(slots)) {
    if (!isOpen(slot)) continue;
    if (findings.overBudget && visited > FREE_VISITS * slots.length) {
      findings.upper = Math.max(findings.upper, slots.length - 1);
      break;
    }
    const out = workspace.searchFrom(slot);
    const { hops, farthest } = extentOf(out);
    findings.witness(hops, wholeSlotOf(piece, slot), wholeSlotOf(piece, farthest));
    findings.record(wholeSlotOf(piece, slot), hops, hops);
    open[slot] = 0;
    findings.spent += out.reached;
    visited += out.reached;
    earned += out.reached;
    if (findings.takePause()) yield { jobs: [], ahead: 0 };
    if (out.reached * slots.length < enough || earned < 0 || findings.overBudget) continue;

    const back = workspace.searchFrom(slot, 'in');
    const sources = back.queue.subarray(0, back.reached);
    findings.spent += back.reached;
    earned -= 2 * back.reached;
    if (sources.filter(isOpen).length * out.reached <= enough) continue;
    for (const source of sources) sides[source] = REACHES;
    for (const target of out.queue.subarray(0, out.reached)) sides[target] += REACHED;
    return true;
  }
  return false;
}

/** Each slot once, by a stride near the golden share of their number. */
function* scrambled(slots: Int32Array): Generator<number, void> {
  const { length } = slots;
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  let stride = Math.ceil(0.618034 * length);
  while (divisor(stride, length) > 1) stride++;
  for (let i = 0, at = length >> 1; i < length; i++, at = (at + stride) % length) yield slots[at];
}

function blockOf(findings: Findings, piece: OneWayPiece, slots: Int32Array, allocate: Allocate): Block {
  const { open, sides } = piece;
  const members = slots.filter((slot) => sides[slot] > 0);
  const places = identity(members.length);
  const sources = places.filter((place) => (sides[members[place]] & REACHES) > 0 && open[members[place]] === 1);
  const targets = places.filter((place) => (sides[members[place]] & REACHED) > 0);
  return new Block(findings, piece, members, allocate, { sources, targets });
}

function pieceOf(
  { workspace, wholeSlots }: Piece,
  slots: Int32Array,
  isSource: (slot: number) => boolean,
): OneWayPiece {
  const inner = new Workspace(workspace.graph.subgraph(slots), false);
  const outerSlots = gatherInts(slots, inner.siteAt);
  return {
    workspace: inner,
    wholeSlots: wholeSlots ? gatherInts(wholeSlots, outerSlots) : outerSlots,
    open: Uint8Array.from(outerSlots, (slot) => +isSource(slot)),
    sides: new Uint8Array(slots.length),
  };
}
