import type { FormatOptions } from '../formats/format.js';

/** A column: by name, or by its 1-based number. */
export type ColumnChoice = string | number;

/** How to read a file. Each option is the command line's flag of the same name. */
export interface ReadOptions extends FormatOptions {
  model?: 'disk' | 'transmission';
  shape?: 'disk' | 'square' | 'diamond';
  /** A number, or text with a unit such as "50km". */
  range?: number | string;
  gap?: number | string;
  x?: ColumnChoice;
  y?: ColumnChoice;
  /** Makes the sites balls in space. */
  z?: ColumnChoice;
  /** The sides of a periodic box: a list, or text such as "10,10,inf". */
  box?: string | readonly (number | string)[];
  /** Sites link only to those that agree with them in these columns. */
  by?: ColumnChoice | readonly ColumnChoice[];
  lon?: ColumnChoice;
  lat?: ColumnChoice;
  radius?: ColumnChoice;
  diameter?: ColumnChoice;
  id?: ColumnChoice;
  /** A column of well-known text. */
  geometry?: ColumnChoice;
  radiusUnit?: string;
  geo?: boolean;
  planar?: boolean;
  sphereRadius?: number | string;
  /** @internal Give a file with no radii, and no `range`, the range 0. */
  radiiOptional?: boolean;
  /** Read positions alone. The graph then has range 0. */
  positionsOnly?: boolean;
}

const COLUMN_OPTIONS = ['x', 'y', 'z', 'lon', 'lat', 'radius', 'diameter', 'id', 'geometry'] as const;

/** The options that need coordinates. */
export const SITE_OPTIONS = [
  ...COLUMN_OPTIONS,
  'by',
  'box',
  'range',
  'gap',
  'model',
  'shape',
  'radiusUnit',
  'geo',
  'sphereRadius',
] as const;

/** The columns that the options choose by name. */
export function chosenNames(options: ReadOptions): string[] {
  return COLUMN_OPTIONS.map((option) => String(options[option] ?? '')).filter((name) => !/^\d*$/.test(name));
}

/** Those of these options that were given, as flags; or ''. */
export function flagsGiven(options: ReadOptions, names: readonly (keyof ReadOptions)[]): string {
  const given = names.filter((name) => options[name] !== undefined && options[name] !== false);
  return given.map((name) => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`).join(' and ');
}
