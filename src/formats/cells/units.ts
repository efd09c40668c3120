/** Units of length and angle: their spellings, conversion between them, and distances such as "50km". */
import { OptionError } from '../../base/errors.js';
import { rescaleDecimal } from '../../geometry/decimal.js';
import { checkDistance } from '../../base/options.js';
import { quoted } from '../../base/words.js';
import { parseNumber } from './numbers.js';

/** Each unit's size in nanometres, an integer, and its other spellings. A third entry is a divisor of the size. */
const LENGTHS = {
  angstrom: [1, /^(å|[aå]ngstr[oö]ms?)$/, 10],
  nm: [1, /^nanomet(er|re)s?$/],
  um: [1e3, /^(µm|μm|microns?|micromet(er|re)s?)$/],
  mm: [1e6, /^millimet(er|re)s?$/],
  cm: [1e7, /^centimet(er|re)s?$/],
  dm: [1e8, /^decimet(er|re)s?$/],
  m: [1e9, /^(mts|mtrs|met(er|re|ro)s?)$/],
  km: [1e12, /^(kms|kilomet(er|re|ro)s?)$/],
  in: [254e5, /^inch(es)?$/],
  ft: [3048e5, /^(feet|foot)$/],
  yd: [9144e5, /^yards?$/],
  mi: [1609344e6, /^miles?$/],
  nmi: [1852e9, /^nautical ?miles?$/],
} as const;

/** The same in thousandths of a second of arc. */
const ANGLES = {
  mas: [1, /^milliarcsec(ond)?s?$/],
  arcsec: [1e3, /^(arcsec(ond)?s?|asec|″|")$/],
  arcmin: [6e4, /^(arcmin(ute)?s?|amin|′|')$/],
  deg: [36e5, /^(deg(ree)?s?|°)$/],
} as const;

/** Surveyors' units, which are not recognised in column names. */
const SURVEY = {
  ftUS: [1200e9, /^(ftus|us-?ft|us survey f(oo|ee)t)$/, 3937],
  ch: [201168e5, /^chains?$/],
  lk: [201168e3, /^links?$/],
} as const;

const UNITS = { ...LENGTHS, ...SURVEY, ...ANGLES };

type NamedUnit = keyof typeof UNITS;

/** A coordinate system's unit that has no name here is written as its size, so that a length reads "20 × 0.9144 m". */
export type Unit = NamedUnit | `× ${number} m`;

function sizeOf(unit: Unit): [numerator: number, denominator: number] {
  if (!(unit in UNITS)) return [Number(unit.slice(2, -2)) * 1e9, 1];
  const [size, , divisor = 1]: readonly [number, RegExp, number?] = UNITS[unit as NamedUnit];
  return [size, divisor];
}

export function metresIn(unit: Unit): number {
  const [numerator, denominator] = sizeOf(unit);
  return numerator / (denominator * 1e9);
}

/** The unit that is this many metres long, allowing for the rounding in coordinate systems' definitions. */
export function unitOfMetres(metres: number): Unit {
  const named = Object.keys({ ...LENGTHS, ...SURVEY }) as Unit[];
  return named.find((unit) => Math.abs(metresIn(unit) / metres - 1) < 5e-8) ?? `× ${metres} m`;
}

function findAmong(units: object, spelling: string): Unit | undefined {
  const word = spelling.toLowerCase();
  return (Object.keys(units) as NamedUnit[]).find((unit) => unit === word || UNITS[unit][1].test(word));
}

/** A unit of length. */
export function findUnit(spelling: string): Unit | undefined {
  return findAmong(LENGTHS, spelling);
}

export function findAngleUnit(spelling: string): Unit | undefined {
  return findAmong(ANGLES, spelling);
}

export function isAngle(unit: Unit | undefined): boolean {
  return unit !== undefined && unit in ANGLES;
}

export function parseUnit(flag: string, spelling: string): Unit {
  const unit = findAmong(UNITS, spelling.trim().replace(/^A$/, 'Å'));
  if (unit) return unit;
  throw new OptionError(`${flag}: ${quoted(spelling)} is not a unit: use one of ${Object.keys(UNITS).join(', ')}`);
}

/** "nm" is a nanometre to a microscopist and a nautical mile to a pilot. On a globe it needs spelling out. */
export function checkUnitOnSphere(what: string, unit: Unit | undefined): void {
  if (unit === 'nm')
    throw new OptionError(`${what}: "nm" may mean nanometres or nautical miles: write nmi for nautical miles`);
}

/** A function from one unit to another that keeps short decimals exact. */
export function converter(from: Unit, to: Unit): (value: number) => number {
  if (isAngle(from) !== isAngle(to)) {
    throw new OptionError(
      isAngle(to)
        ? `distances here are angles, and ${from} is a length: use deg, arcmin or arcsec`
        : `distances here are lengths, and ${from} is an angle: that needs ra and dec, or longitude and latitude with every distance an angle`,
    );
  }
  const [[fromSize, fromDivisor], [toSize, toDivisor]] = [sizeOf(from), sizeOf(to)];
  const [above, below] = [fromSize * toDivisor, toSize * fromDivisor];
  let [a, b] = [above, below];
  while (b > 0) [a, b] = [b, a % b];
  const [numerator, denominator] = [above / a, below / a];
  return (value) => rescaleDecimal(value, numerator, denominator);
}

export interface Distance {
  value: number;
  unit: Unit | undefined;
}

/** A number, or text such as "50km". */
export function parseDistance(flag: string, given: number | string): Distance {
  if (typeof given !== 'string') return { value: checkDistance(flag, given), unit: undefined };
  const [, digits, spelling] = /^(.*[\d.])\s*([^\d.]*)$/.exec(given.trim()) ?? ['', '', ''];
  const value = digits.includes(',') ? NaN : parseNumber(digits, 'point');
  if (Number.isNaN(value))
    throw new OptionError(`${flag}: "${given}" is not a distance: write one like 1.5, 500m or 50km`);
  return { value: checkDistance(flag, value), unit: spelling ? parseUnit(flag, spelling) : undefined };
}

/** A distance in the given unit, which is also the unit of a bare number. */
export function inUnit({ value, unit }: Distance, to: Unit): number {
  return converter(unit ?? to, to)(value);
}
