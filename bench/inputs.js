// Seeded inputs as raw columns on disk, so that diskgraph and its peers read the very same doubles.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom, workload } from '../dist/generate/workloads.js';

/** Uniform sites in a square or cube of this side, at range 1. The column of radii holds z. */
function boxFile(folder, { n, side, seed = 1 }) {
  const path = join(folder, ['box', n, side, seed].join('_'));
  if (existsSync(path)) return path;
  const random = seededRandom(seed);
  const data = Float64Array.from({ length: 5 + 3 * n }, () => side * random());
  data.fill(0, -4)[0] = 1;
  writeFileSync(path, data);
  return path;
}

/**
 * An input is { family, n } and perhaps: seed, shuffled, turn (radians), uneven (radii), sphere, model, shake (the most that a
 * coordinate moves), withoutFirst (site), box (sides or edge vectors; without it the space is open). Or it has a side, and
 * dimensions, and perhaps: periodic, groups (their number).
 */
export function inputFile(folder, input) {
  if (input.side) return boxFile(folder, input);
  const {
    family,
    n,
    seed = 1,
    shuffled = false,
    turn = 0,
    uneven = false,
    sphere = false,
    shake = 0,
    withoutFirst = false,
  } = input;
  const path = join(folder, [family, n, seed, shuffled, turn, uneven, sphere, shake, withoutFirst].join('_'));
  if (existsSync(path)) return path;
  const generated = workload(family, n, seed);
  const { range = NaN, dimensions, site } = generated;
  if (generated.shape === 'polygon')
    throw new Error(`${family} has polygons, and these files hold only disks and balls`);
  if (withoutFirst) site(0);
  const count = generated.count - Number(withoutFirst);
  const random = seededRandom(2);
  const rows = Int32Array.from({ length: count }, (_, i) => i);
  for (let i = count - 1; shuffled && i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    [rows[i], rows[j]] = [rows[j], rows[i]];
  }
  // | range, or NaN where there are radii | x ... | y ... | r ... | the rows of the first four sites |
  const data = new Float64Array(5 + 3 * count);
  // In space the third column holds z, and any radii are in a second file.
  const radii = dimensions && Number.isNaN(range) ? new Float64Array(count) : null;
  data.set(rows.subarray(0, 4), 1 + 3 * count);
  data[0] = uneven ? NaN : range;
  for (let i = 0; i < count; i++) {
    const values = site(i + Number(withoutFirst));
    let [x, y, r = range] = values;
    if (radii) radii[rows[i]] = values[3];
    if (shake) [x, y] = [x, y].map((value) => value + shake * (2 * random() - 1));
    if (turn) [x, y] = [x * Math.cos(turn) - y * Math.sin(turn), x * Math.sin(turn) + y * Math.cos(turn)];
    // Half of the sites keep the range, and so their near misses. The rest reach as little as a tenth of it.
    if (uneven && random() < 0.5) r *= 0.1 + 0.9 * random();
    // One unit becomes a kilometre, near 40 degrees north, on an equal-area map.
    if (sphere) [x, y] = [x / 111.195 / Math.cos(((40 + y / 111.195) * Math.PI) / 180), 40 + y / 111.195];
    [data[1 + rows[i]], data[1 + count + rows[i]], data[1 + 2 * count + rows[i]]] = [x, y, r];
  }
  if (radii) writeFileSync(`${path}_radii`, radii);
  writeFileSync(path, data);
  return path;
}

function readDoubles(path) {
  const bytes = readFileSync(path);
  return new Float64Array(bytes.buffer, bytes.byteOffset, bytes.length / 8);
}

export function readInput(path) {
  const data = readDoubles(path);
  const radii = existsSync(`${path}_radii`) ? readDoubles(`${path}_radii`) : undefined;
  const count = (data.length - 5) / 3;
  const [x, y, r] = [0, 1, 2].map((column) => data.subarray(1 + column * count, 1 + (column + 1) * count));
  return { x, y, r, radii, count, starts: [...data.subarray(-4)], range: Number.isNaN(data[0]) ? undefined : data[0] };
}

/** A seed only says where in one stream of numbers to start, so these lie far apart. */
export const SEEDS = [1, 100_000_002, 200_000_003];
