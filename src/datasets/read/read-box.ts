/** Chooses the periodic box of a table of points: from --box, or else from the file, with the edges that --periodic names. */
import { InputError, OptionError } from '../../base/errors.js';
import { quoted } from '../../base/words.js';
import { inUnit, parseDistance, type Unit } from '../../formats/cells/units.js';
import { type Box, straightened } from '../../formats/particles/box.js';
import type { Collector } from '../../formats/table/collector.js';
import { Lattice } from '../../geometry/lattice.js';
import type { SpaceOptions } from '../../graphs/input/setting.js';
import type { ReadOptions } from '../options.js';

type BoxOptions = Pick<SpaceOptions, 'box' | 'periodic'>;

export function boxOptionsOf(
  { boxes }: Collector,
  z: Float64Array | undefined,
  options: ReadOptions,
  unit: Unit,
): BoxOptions {
  const periodic = periodicOf(options, z ? 3 : 2);
  if (options.box !== undefined) return { box: numbersOf(options.box, unit), periodic };
  const isFlat = boxes.length > 0 && (!z || z.every((height) => height === z[0]));
  let first: BoxOptions | undefined;
  for (const { frame, box } of boxes) {
    const own = box ? fromFile(box, z ? 3 : 2, isFlat, periodic) : { periodic };
    first ??= own;
    if (JSON.stringify(own) !== JSON.stringify(first))
      throw new InputError(
        `${box ? `line ${box.line}: ` : ''}the box of frame ${frame} differs from that of frame ${boxes[0].frame}, and one graph has one box: read a frame at a time with --where frame=N`,
      );
  }
  return first ?? { periodic };
}

function periodicOf({ periodic }: ReadOptions, dimensions: number): boolean[] | undefined {
  if (periodic === undefined) return undefined;
  if (typeof periodic !== 'string') {
    if (
      Array.isArray(periodic) &&
      periodic.length === dimensions &&
      periodic.every((flag) => typeof flag === 'boolean')
    )
      return periodic;
    throw new OptionError(`periodic must be true or false for each of the box's ${dimensions} edges`);
  }
  const letters = periodic.toLowerCase().replace(/[\s,]/g, '');
  const edges = letters === 'none' ? [] : Array.from(letters, (letter) => 'abcxyz'.indexOf(letter) % 3);
  if (letters === '' || edges.some((edge) => edge < 0 || edge >= dimensions))
    throw new OptionError(
      `--periodic: ${quoted(periodic)} does not name edges of the box: list some of ${dimensions === 2 ? 'a,b (or x,y)' : 'a,b,c (or x,y,z)'}, or none`,
    );
  return Array.from({ length: dimensions }, (_, edge) => edges.includes(edge));
}

/** The sides or the edge vectors, in the given unit. Only the parts of vectors may be negative. */
function numbersOf(box: NonNullable<ReadOptions['box']>, unit: Unit): number[] {
  const isList = (item: unknown): item is ArrayLike<number | string> => typeof item === 'object' && item !== null;
  const rows: unknown[] = isList(box) ? Array.from(box) : String(box).split(',');
  if (rows.some((row) => isList(row) && row.length !== rows.length))
    throw new OptionError(`each of the box's ${rows.length} edge vectors must have ${rows.length} numbers`);
  const parts = rows.flatMap((row) => (isList(row) ? Array.from(row) : [row as number | string]));
  const byVectors = parts.length > 3;
  return parts.map((part) => {
    if (/^\s*inf(inity)?\s*$/i.test(String(part))) {
      if (!byVectors) return Infinity;
      throw new OptionError(
        '--box: an edge vector cannot hold inf: to leave an edge open, name the others, as in --periodic a,b',
      );
    }
    const negative = byVectors && /^\s*-[\d.]/.test(String(part));
    const size = inUnit(parseDistance('--box', negative ? String(part).replace('-', '') : part), unit);
    return negative ? -size : size;
  });
}

/**
 * A file's box for sites of 2 or 3 dimensions. Open edges are given as zeros, so that frames that differ only in those agree.
 * @param isFlat - Whether all sites have one height.
 * @param chosen - The periodic edges, in place of those that the file names.
 */
function fromFile(box: Box, dimensions: number, isFlat: boolean, chosen?: boolean[]): BoxOptions {
  const given = straightened(box.edges);
  // Programs write an edge of length 0 where there is none.
  const periodic = given.map((edge, i) => (chosen ? (chosen.at(i) ?? false) : box.periodic[i] && edge.some(Boolean)));
  const [a, b, c] = given.map((edge, i) => (periodic[i] ? edge : [0, 0, 0]));
  if (periodic.includes(true) && new Lattice(given.map((edge, i) => (periodic[i] ? edge : null))).shortest === 0)
    throw new InputError(
      `line ${box.line}: the box has no volume, as its periodic edges are zero, parallel or in one plane: correct it, or give another with --box`,
    );
  const liesFlat = a[2] === 0 && b[2] === 0;
  const isPrism = liesFlat && c[0] === 0 && c[1] === 0;
  if (dimensions === 2 && !isPrism)
    throw new InputError(
      `line ${box.line}: the box is tilted out of the plane of x and y, so its sites need their z: ${liesFlat ? 'to repeat it along its first two edges alone, pass --periodic a,b' : 'for a box in the plane, pass --box'}`,
    );
  // A simulation in the plane still has a thin periodic box around z = 0.
  if (isFlat && isPrism && !chosen) [periodic[2], c[2]] = [false, 0];
  return {
    box: [a, b, c].slice(0, dimensions).map((edge) => edge.slice(0, dimensions)),
    periodic: periodic.slice(0, dimensions),
  };
}
