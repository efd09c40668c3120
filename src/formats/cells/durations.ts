/** Lengths of time such as "10min", kept as exact decimals so that converting them cannot break a tie. */
import { OptionError } from '../../base/errors.js';
import { quoted } from '../../base/words.js';

/** A unit of time. */
export type TimeUnit = 'ns' | 'us' | 'ms' | 's' | 'min' | 'h' | 'd' | 'w';

/** Each unit's length in nanoseconds, and its spellings. */
const UNITS: Record<TimeUnit, [number, RegExp]> = {
  ns: [1, /^(ns|nanos(econds?)?)$/],
  us: [1e3, /^([uµμ]s|micros(econds?)?)$/],
  ms: [1e6, /^(ms|msecs?|millis(econds?)?)$/],
  s: [1e9, /^(s|secs?|seconds?)$/],
  min: [60e9, /^(mins?|minutes?)$/],
  h: [3600e9, /^(h|hrs?|hours?)$/],
  d: [86_400e9, /^(d|days?)$/],
  w: [604_800e9, /^(w|weeks?)$/],
};

export const TIME_UNITS = Object.keys(UNITS) as TimeUnit[];

export function findTimeUnit(name: string): TimeUnit | undefined {
  return TIME_UNITS.find((unit) => UNITS[unit][1].test(name.toLowerCase()));
}

/** A length of time: `digits` × 10^`exponent` of the unit. */
export interface Duration {
  digits: bigint;
  exponent: number;
  unit: TimeUnit | undefined;
  /** As it is shown in reports. */
  text: string;
}

export function parseDuration(flag: string, given: number | string): Duration {
  const text = String(given).trim();
  const [, number, whole, fraction = '', power = '0', name] =
    /^((?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,2}))?)\s*(\D*)$/i.exec(text) ?? [];
  const unit = name ? findTimeUnit(name) : undefined;
  if (number === undefined || (name && !unit))
    throw new OptionError(
      `${flag}: ${quoted(text)} is not a length of time: write one like 500ms, 30s, 10min, 2h or 7d, or a bare number if the column holds numbers`,
    );
  const exponent = Number(power) - fraction.length;
  return { digits: BigInt(whole + fraction), exponent, unit, text: unit ? `${number} ${unit}` : number };
}

/** How many whole ticks fit in a duration, if a tick is 10^-`places` of `unit`. A bare duration is in that unit. */
export function ticksIn(duration: Duration, unit: TimeUnit, places: number): number {
  return Number(exactTicks(duration, unit, places));
}

/** A duration in this unit, rounded to a double. */
export function durationIn(duration: Duration, unit: TimeUnit): number {
  const places = 40 - duration.exponent;
  return Number(`${exactTicks(duration, unit, places)}e${-places}`);
}

function exactTicks(duration: Duration, unit: TimeUnit, places: number): bigint {
  const power = duration.exponent + places;
  const numerator = duration.digits * BigInt(UNITS[duration.unit ?? unit][0]) * 10n ** BigInt(Math.max(0, power));
  return numerator / (BigInt(UNITS[unit][0]) * 10n ** BigInt(Math.max(0, -power)));
}
