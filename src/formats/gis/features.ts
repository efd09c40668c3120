/** What the readers of GIS formats share: choosing a layer, and presenting its features as a table. */
import { InputError, OptionError } from '../../base/errors.js';
import { quoted, someOf } from '../../base/words.js';
import type { Collector } from '../table/collector.js';
import { BadRow, SAMPLE_ROWS, type Table } from '../table/table.js';

/** The size limit for formats that must be held whole, in memory or in a temporary file, because they need random access. */
export const MOST_HELD = 2 ** 31;

/**
 * Decodes the features from the start, each time that it is called. With a collector, only the columns that it wants
 * need be filled in.
 */
export type Features = (collector?: Collector) => Iterable<unknown[] | BadRow>;

export function featureTable(
  about: Pick<Table, 'format' | 'layer' | 'geometry' | 'crs' | 'typed' | 'legacy'> & { header: string[] },
  features: Features,
): Table {
  const sample: unknown[][] = [];
  for (const row of features()) if (Array.isArray(row) && sample.push(row) === SAMPLE_ROWS) break;
  const read = (collector: Collector): void => {
    let count = 0;
    const place = (): string => `feature ${count}`;
    for (const row of features(collector)) {
      count++;
      if (row instanceof BadRow) collector.reject(`${place()}: ${row.problem}`);
      else collector.add(row, place);
    }
  };
  return { typed: true, ...about, width: about.header.length, sample, read };
}

/**
 * Decodes a row, and turns an error in its data into a `BadRow`. A RangeError means a read past the end of its bytes.
 */
export function rowOrFault(decode: () => unknown[]): unknown[] | BadRow {
  try {
    return decode();
  } catch (error) {
    if (error instanceof InputError) return new BadRow(error.problem);
    if (error instanceof RangeError) return new BadRow('its geometry is damaged or cut off: save the file again');
    throw error;
  }
}

/** A name for the column of geometries that no other column has. */
export function geometryName(others: readonly string[]): string {
  let name = 'geometry';
  while (others.some((other) => other.toLowerCase() === name)) name += '_';
  return name;
}

/** The layer that is asked for, by name or 1-based number; or else the only one among `usual`. */
export function chooseLayer<Layer extends { name: string }>(
  layers: readonly Layer[],
  asked: string | number | undefined,
  usual: readonly Layer[] = layers,
): Layer {
  const list = (some: readonly Layer[]): string =>
    someOf(
      some.map(({ name }) => quoted(name)),
      12,
    );
  if (layers.length === 0) throw new InputError('the file has no layer of features: save it again with some');
  if (asked === undefined) {
    const choices = usual.length > 0 ? usual : layers;
    if (choices.length === 1) return choices[0];
    throw new InputError(`the file has several layers (${list(choices)}): choose one with --layer`);
  }
  const text = String(asked).normalize();
  const found =
    layers.find(({ name }) => name.normalize() === text) ??
    layers.find(({ name }) => name.normalize().toLowerCase() === text.toLowerCase()) ??
    (/^[1-9]\d*$/.test(text) ? layers.at(Number(text) - 1) : undefined);
  if (!found) throw new OptionError(`--layer: the file has no layer ${quoted(text)}: choose from ${list(layers)}`);
  return found;
}
