// Listing, counting and writing neighbours, at a million sites. Every time but those of writing includes the index.
import { workload } from '../../dist/generate/workloads.js';
import { duration, judged, nativePeer, ours, peer, race, sized, table } from '../harness.js';
import { buildRelease } from '../release.js';
import { uniform } from './space.js';

const n = sized(1e6);
const PLANE = { family: 'uniform-20', n };
const TASK_NAMES = {
  degrees: 'Degrees',
  dbscan: 'DBSCAN',
  connect: 'Connecting range',
  connectByGap: 'Connecting gap',
};

/** A family in space, in its own periodic box. */
const inBox = (family) => ({ family, n, dimensions: 3, box: workload(family, n, 1).box });

/** The best result of a task for each [input, root], by turns, so that a slow spell of the machine hits them all. */
function byTurns(task, ...settings) {
  const turns = [0, 1].map(() => settings.map(([input, root]) => ours(task, input, { runs: 3, patience: 2, root })));
  return turns[0].map((first, i) => (first.seconds < turns[1][i].seconds ? first : turns[1][i]));
}

function listing() {
  const nanoflann = nativePeer('nanoflann', 'libnanoflann-dev');
  const against = race('Listing links in order and with lengths, against peers that give bare pairs');
  for (const input of [PLANE, inBox('liquid'), inBox('halos')]) {
    const mine = ours('list', input, { patience: 6 });
    // To beat the faster of two peers is to beat both. nanoflann has no periodic box.
    against(input, mine, 'SciPy', peer('scipy_pairs', input), 1.2);
    if (!input.box) against(input, mine, 'nanoflann', nanoflann(input), 1.2);
  }
}

/** Shears a box. Its images still tile space as the upright box's do, so the same sites are as dense in it. */
const tilted = ([a, b, c]) =>
  c === undefined
    ? [
        [a, 0],
        [0.3 * a, b],
      ]
    : [
        [a, 0, 0],
        [0.3 * a, b, 0],
        [-0.2 * a, 0.4 * b, c],
      ];

function boxes() {
  const row = table(
    'Periodic boxes against open space (target: at most 1.5×)',
    'Input',
    'Job',
    'Open',
    'Upright',
    'Ratio',
    'Tilted',
    'Ratio',
  );
  const square = uniform(20, 2);
  // The connecting range ignores radii. The connecting gap is its counterpart where they are unequal.
  for (const [{ box, ...open }, connect] of [
    [{ ...square, box: [square.side, square.side] }, 'connect'],
    [{ ...inBox('liquid'), minSites: 12 }, 'connect'],
    [inBox('halos'), 'connect'],
    [{ ...inBox('packing'), minSites: 4 }, 'connectByGap'],
  ]) {
    for (const task of ['degrees', 'dbscan', connect]) {
      const [base, ...boxed] = byTurns(task, [open], [{ ...open, box }], [{ ...open, box: tilted(box) }]);
      const cells = boxed.flatMap(({ seconds }, i) => [
        duration(seconds),
        judged(`${TASK_NAMES[task]}, ${open.family}, ${['upright', 'tilted'][i]} box`, seconds / base.seconds, {
          most: 1.5,
        }),
      ]);
      row(`\`${open.family}\``, TASK_NAMES[task], duration(base.seconds), ...cells);
    }
  }
}

function ties() {
  const row = table(
    'Degrees of a floating-point lattice (target: at most 4×)',
    'Input',
    'As placed',
    'Shaken',
    'Ratio',
  );
  const input = { family: 'hexagonal', n };
  const [placed, shaken] = byTurns('degrees', [input], [{ ...input, shake: 1e-3 }]);
  const ratio = judged('near ties', placed.seconds / shaken.seconds, { most: 4 });
  row('`hexagonal`', duration(placed.seconds), duration(shaken.seconds), ratio);
}

function dbscan() {
  const release = '4ba4b7f';
  const row = table(`DBSCAN against release ${release} (target: 1.5× as fast)`, 'Input', 'Now', 'Release', 'Ratio');
  for (const [name, input] of [
    ['`uniform-20`', PLANE],
    ['`uniform-20` in space', uniform(20, 3)],
  ]) {
    const [now, then] = byTurns('dbscan', [input], [input, buildRelease(release)]);
    if (now.answer !== then.answer)
      throw new Error(`${name}: ${now.answer} sites are noise, and ${then.answer} in the release`);
    row(
      name,
      duration(now.seconds),
      duration(then.seconds),
      judged(`DBSCAN, ${name}`, then.seconds / now.seconds, { least: 1.5 }),
    );
  }
}

function outlier() {
  const row = table(
    '`no-data`, with and without its one outlier (target: at most 1.5×)',
    'Job',
    'With',
    'Without',
    'Ratio',
  );
  const input = { family: 'no-data', n, minSites: 8 };
  for (const [task, name] of Object.entries({ degrees: 'Degrees', list: 'Listing', dbscan: 'DBSCAN' })) {
    const [spoilt, clean] = byTurns(task, [input], [{ ...input, withoutFirst: true }]);
    row(
      name,
      duration(spoilt.seconds),
      duration(clean.seconds),
      judged(`${name}, no-data`, spoilt.seconds / clean.seconds, { most: 1.5 }),
    );
  }
}

function writing() {
  const row = table(
    'Writing a link of `uniform-20`, once it is listed (target for CSV: at most 100 ns)',
    'Format',
    'Row numbers',
    'Text ids',
  );
  for (const extension of ['csv', 'jsonl', 'geojson', 'graphml', 'gal', 'gwt']) {
    const cells = [false, true].map((textIds) => {
      const { seconds, answer } = ours('writeLinks', { ...PLANE, extension, textIds }, { runs: 3 });
      const target = extension === 'csv' ? { most: 100 } : {};
      return judged(`writing CSV${textIds ? ' with text ids' : ''}`, (1e9 * seconds) / answer, target, ' ns');
    });
    row(`.${extension}`, ...cells);
  }
}

export const PARTS = { listing, boxes, ties, dbscan, outlier, writing };
