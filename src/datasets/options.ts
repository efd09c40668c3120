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
  /** Makes the sites balls in space; "none" keeps them flat. */
  z?: ColumnChoice;
  /** The sides of a periodic box: a list, or text such as "10,10,inf". */
  box?: string | readonly (number | string)[];
  /** Sites link only to those that agree with them in these columns. */
  by?: ColumnChoice | readonly ColumnChoice[];
  lon?: ColumnChoice;
  lat?: ColumnChoice;
  /** Right ascension and declination. Distances are then angles. */
  ra?: ColumnChoice;
  dec?: ColumnChoice;
  /** What a right ascension that is a plain number is in. */
  raUnit?: 'deg' | 'hours';
  radius?: ColumnChoice;
  diameter?: ColumnChoice;
  id?: ColumnChoice;
  /** A column of well-known text. */
  geometry?: ColumnChoice;
  /** Conditions such as "plot=3" or "height>=10". Only rows that meet them all are read. */
  where?: string | readonly string[];
  /** Columns to copy into `kept`: a list, text such as "name,height", or "all". */
  keep?: ColumnChoice | readonly ColumnChoice[];
  /** The unit of planar coordinates. */
  unit?: string;
  /** The coordinate system, in place of the file's: a code such as "EPSG:25832", well-known text or PROJJSON. */
  crs?: string;
  /** @internal Hold each site's geometry as it was given, for the output. */
  keepGeometries?: boolean;
  /** The same as `comments: false`. */
  noComments?: boolean;
  /** Makes any warning an `InputError`. */
  strict?: boolean;
  radiusUnit?: string;
  geo?: boolean;
  planar?: boolean;
  sphereRadius?: number | string;
  /** @internal Give a file with no radii, and no `range`, the range 0. */
  radiiOptional?: boolean;
  /** Read positions alone. The graph then has range 0. */
  positionsOnly?: boolean;
}

export const COORDINATE_OPTIONS = ['x', 'y', 'lon', 'lat', 'ra', 'dec'] as const;

const COLUMN_OPTIONS = [...COORDINATE_OPTIONS, 'z', 'radius', 'diameter', 'id', 'geometry'] as const;

/** The options that need coordinates. */
export const SITE_OPTIONS = [
  ...COLUMN_OPTIONS,
  'by',
  'box',
  'keep',
  'range',
  'gap',
  'model',
  'shape',
  'radiusUnit',
  'crs',
  'geo',
  'sphereRadius',
] as const;

/** The columns that the options choose by name. */
export function chosenNames(options: ReadOptions): string[] {
  return COLUMN_OPTIONS.map((option) => String(options[option] ?? '')).filter((name) => !/^(\d*|none)$/.test(name));
}

/** Those of these options that were given, as flags; or ''. */
export function flagsGiven(options: ReadOptions, names: readonly (keyof ReadOptions)[]): string {
  const given = names.filter((name) => options[name] !== undefined && options[name] !== false);
  return given.map((name) => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`).join(' and ');
}
