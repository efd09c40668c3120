/**
 * Multi-source breadth-first search (Then and others, VLDB 2014). Up to 128 searches share one *pass* over listed links. Each has a
 * *lane*, which is one bit of a mask, so a link is followed once for all searches that come to it at the same level.
 */
import { BINARY, type Exports } from '../kernels/compiled/lanes.js';
import { Kernel } from '../kernels/kernel.js';

export const LANES = 128;
/** The 32-bit words of a mask. */
const WORDS = LANES / 32;

/** Links in compressed sparse row form. */
export interface LinkLists {
  offsets: Int32Array;
  targets: Int32Array;
}

/** The job of one pass. */
export interface PassJob extends LinkLists {
  kind: 'pass';
  cost: number;
  /** The sites that the lanes start from, all different. */
  starts: number[];
}

export interface Pass {
  /** For each lane, the last level that it reached. */
  depths: Int32Array;
  /** For each site, the most hops from a start that reaches it, or 0. */
  latest: Int32Array;
  /** A start and a site that are the most hops apart. */
  ends: [number, number];
  /** How many links were followed. */
  followed: number;
}

const kernel = new Kernel<Exports>(BINARY, 2 ** 20);

/** @param mayUseKernel - If not, or if the kernel cannot run, the same loops run in JavaScript. */
export function runPass(job: PassJob, mayUseKernel = true): Pass {
  const bytes = 4 * ((3 * WORDS + 3) * job.offsets.length + job.targets.length);
  const pass = mayUseKernel ? kernel.use(bytes, (instance) => search(job, instance.memory, instance)) : null;
  if (pass) return pass;
  const memory = new ArrayBuffer(bytes);
  return search(job, memory, plainLoops(new Int32Array(memory)));
}

function search({ offsets, targets, starts }: PassJob, memory: ArrayBuffer, { spread, sift }: Exports): Pass {
  // Each array has room for one more than the sites, since the loops write one entry past those that they keep.
  const room = offsets.length;
  const [seen, next, masks, frontier] = [0, 1, 2, 3].map((number) => number * WORDS * room);
  const [touched, rows, links] = [1, 2, 3].map((number) => frontier + number * room);
  const words = new Int32Array(memory).fill(0, seen, masks);
  words.set(offsets, rows);
  words.set(targets, links);
  starts.forEach((site, lane) => {
    words[touched + lane] = site;
    words[next + WORDS * site + (lane >> 5)] = 1 << (lane & 31);
  });

  const depths = new Int32Array(starts.length);
  const latest = new Int32Array(room - 1);
  let ends: Pass['ends'] = [starts[0], starts[0]];
  let followed = 0;
  for (let level = 0, count = starts.length; ; level++) {
    const size = sift(4 * touched, count, 4 * next, 4 * seen, 4 * frontier, 4 * masks);
    if (size === 0) return { depths, latest, ends, followed };
    followed += markLevel(words.subarray(frontier, frontier + size), level, latest, offsets);
    let deepest = 0;
    for (let lane = 0; lane < starts.length; lane++) {
      if ((words[masks + WORDS * size + (lane >> 5)] >>> (lane & 31)) & 1) depths[lane] = level;
      if ((words[masks + (lane >> 5)] >>> (lane & 31)) & 1) deepest = lane;
    }
    ends = [starts[deepest], words[frontier]];
    count = spread(4 * rows, 4 * links, 4 * frontier, 4 * masks, size, 4 * next, 4 * touched);
  }
}

/** Notes the level of a frontier's sites, and returns the number of their links. */
function markLevel(frontier: Int32Array, level: number, latest: Int32Array, offsets: Int32Array): number {
  let links = 0;
  for (let i = 0; i < frontier.length; i++) {
    const site = frontier[i];
    latest[site] = level;
    links += offsets[site + 1] - offsets[site];
  }
  return links;
}

/** The loops of kernels/assembly/lanes.ts. As there, addresses are in bytes. */
function plainLoops(words: Int32Array): Exports {
  return {
    spread(offsets, targets, frontier, masks, count, next, touched) {
      let length = 0;
      for (let i = 0; i < count; i++) {
        const row = (offsets >>> 2) + words[(frontier >>> 2) + i];
        for (let link = words[row]; link < words[row + 1]; link++) {
          const site = words[(targets >>> 2) + link];
          const at = (next >>> 2) + WORDS * site;
          let old = 0;
          for (let word = 0; word < WORDS; word++) {
            old |= words[at + word];
            words[at + word] |= words[(masks >>> 2) + WORDS * i + word];
          }
          if (old === 0) words[(touched >>> 2) + length++] = site;
        }
      }
      return length;
    },
    sift(touched, count, next, seen, frontier, masks) {
      const union = new Int32Array(WORDS);
      let size = 0;
      for (let i = 0; i < count; i++) {
        const site = words[(touched >>> 2) + i];
        let fresh = 0;
        for (let word = 0, at = WORDS * site; word < WORDS; word++, at++) {
          const mask = words[(next >>> 2) + at] & ~words[(seen >>> 2) + at];
          words[(next >>> 2) + at] = 0;
          words[(seen >>> 2) + at] |= mask;
          words[(masks >>> 2) + WORDS * size + word] = mask;
          union[word] |= mask;
          fresh |= mask;
        }
        if (fresh !== 0) words[(frontier >>> 2) + size++] = site;
      }
      words.set(union, (masks >>> 2) + WORDS * size);
      return size;
    },
  };
}
