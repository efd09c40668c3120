/** Which colour each site gets. All palettes are safe for colour-blind readers. */
import { extent, groupBy } from '../arrays.js';
import { formatCount, plural } from '../words.js';
import type { Components } from '../reach/components.js';
import type { DenseClusters } from '../reach/dbscan.js';

export interface LegendEntry {
  colours: string[];
  label: string;
  /** How the key is drawn; by default, as dots. */
  key?: 'line' | 'arrow' | 'ring';
}

export interface Colouring {
  /** For each site, its place in the palette. Earlier colours are drawn on top. */
  classes: Uint8Array;
  palette: string[];
  legend: LegendEntry[];
}

/** Okabe and Ito's, without the yellow and the black. */
const STRONG = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];
/** From Paul Tol's muted scheme. */
const OTHER = ['#332288', '#999933', '#882255', '#44aa99', '#ddcc77'];
const GREY = '#a6a6a6';
/** Steps of viridis, short of its palest yellow. */
const RAMP = [
  '#440154',
  '#482475',
  '#414487',
  '#355f8d',
  '#2a788e',
  '#21918c',
  '#22a884',
  '#44bf70',
  '#7ad151',
  '#bddf26',
];

export function componentColouring({ count, labels, sizes }: Components, directed: boolean): Colouring {
  const largestFirst = largestFirstOf(sizes, labels.length);
  const groups = sizes.reduce((sum, size) => sum + (size > 1 ? 1 : 0), 0);
  const named = Math.min(groups, STRONG.length);
  const palette = [...STRONG, ...OTHER, GREY];
  const classOf = new Uint8Array(count);
  largestFirst.forEach(
    (label, rank) =>
      (classOf[label] =
        rank < named ? rank : rank < groups ? STRONG.length + (rank % OTHER.length) : palette.length - 1),
  );

  const noun = directed ? 'strong component' : 'component';
  const legend: LegendEntry[] = STRONG.slice(0, named).map((colour, rank) => ({
    colours: [colour],
    label: `${noun} of ${formatCount(sizes[largestFirst[rank]])}${rank === 0 ? ' sites' : ''}`,
  }));
  if (groups > named) legend.push({ colours: OTHER, label: plural(groups - named, `smaller ${noun}`) });
  if (count > groups) legend.push({ colours: [GREY], label: `${plural(count - groups, 'site')} alone` });
  const classes = new Uint8Array(labels.length);
  for (let site = 0; site < labels.length; site++) classes[site] = classOf[labels[site]];
  return { classes, palette, legend };
}

const RANKS = ['largest', 'second', 'third'];

/** Ranks components within their groups, so that a colour means the same in every panel. */
export function colouringByGroup(
  { count, labels, sizes }: Components,
  groups: Int32Array,
  directed: boolean,
): Colouring {
  const groupOf = new Int32Array(count);
  labels.forEach((label, site) => (groupOf[label] = groups[site]));
  const palette = [...STRONG.slice(0, RANKS.length), ...OTHER, GREY];
  const ranked = new Int32Array(count);
  const classOf = new Uint8Array(count).fill(palette.length - 1);
  for (const label of largestFirstOf(sizes, labels.length)) {
    if (sizes[label] === 1) break;
    const rank = ranked[groupOf[label]]++;
    classOf[label] = rank < RANKS.length ? rank : RANKS.length + (rank % OTHER.length);
  }
  const noun = directed ? 'strong component' : 'component';
  const most = extent(ranked)[1];
  const legend: LegendEntry[] = RANKS.slice(0, most).map((rank, i) => ({
    colours: [palette[i]],
    label: i === 0 ? `${rank} ${noun} of its group` : rank,
  }));
  if (most > RANKS.length) legend.push({ colours: OTHER, label: `smaller ${noun}s` });
  if (sizes.includes(1)) legend.push({ colours: [GREY], label: 'site alone' });
  return { classes: new Uint8Array(labels.length).map((_, site) => classOf[labels[site]]), palette, legend };
}

function largestFirstOf(sizes: Int32Array, sites: number): Int32Array {
  return groupBy(
    sizes.map((size) => sites - size),
    sites,
  ).items;
}

/** Counts of something, in bands; -1 is a site that was not reached. */
export function rampColouring(hops: Int32Array, noun: string): Colouring {
  const levels = hops.reduce((a, b) => Math.max(a, b)) + 1;
  const width = Math.ceil(levels / RAMP.length);
  const bands = Math.ceil(levels / width);
  const ramp = Array.from(
    { length: bands },
    (_, band) => RAMP[Math.round((band * (RAMP.length - 1)) / Math.max(1, bands - 1))],
  );
  const legend = ramp.map((colour, band): LegendEntry => {
    const [first, last] = [band * width, Math.min(levels, (band + 1) * width) - 1];
    return {
      colours: [colour],
      label: first === last ? plural(first, noun) : `${formatCount(first)}–${formatCount(last)} ${noun}s`,
    };
  });
  if (hops.includes(-1)) legend.push({ colours: [GREY], label: 'not reached' });
  return {
    classes: Uint8Array.from(hops, (level) => (level < 0 ? bands : Math.floor(level / width))),
    palette: [...ramp, GREY],
    legend,
  };
}

export function denseColouring({ count, labels, sizes, noise }: DenseClusters): Colouring {
  const largestFirst = largestFirstOf(sizes, labels.length + 1);
  const palette = [...STRONG, ...OTHER, GREY];
  const classOf = new Uint8Array(count);
  largestFirst.forEach(
    (label, rank) => (classOf[label] = rank < STRONG.length ? rank : STRONG.length + (rank % OTHER.length)),
  );
  const legend: LegendEntry[] = STRONG.slice(0, count).map((colour, rank) => ({
    colours: [colour],
    label: `cluster of ${formatCount(sizes[largestFirst[rank]])}${rank === 0 ? ' sites' : ''}`,
  }));
  if (count > STRONG.length) legend.push({ colours: OTHER, label: plural(count - STRONG.length, 'smaller cluster') });
  if (noise > 0) legend.push({ colours: [GREY], label: `${plural(noise, 'site')} of noise` });
  return {
    classes: Uint8Array.from(labels, (label) => (label < 0 ? palette.length - 1 : classOf[label])),
    palette,
    legend,
  };
}

export function clusterColouring(size: number, interiors: Int32Array[], cliques: number): Colouring {
  const classes = new Uint8Array(size);
  interiors.forEach((interior, cluster) => interior.forEach((site) => (classes[site] = 1 + (cluster % STRONG.length))));
  const legend = [
    { colours: STRONG, label: plural(interiors.length, 'cluster') },
    { colours: ['#1a1a1a'], label: plural(cliques, 'separator clique') },
  ];
  return { classes, palette: ['#1a1a1a', ...STRONG], legend };
}
