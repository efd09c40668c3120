/**
 * Reads --time and --within. Times become whole numbers of *ticks*, a tick being the last decimal place that the column
 * uses, so that subtracting two is exact and a difference of just --within always links.
 */
import { extent } from '../../base/arrays.js';
import { InputError, OptionError } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { checkChoice } from '../../base/options.js';
import { asFlagValue } from '../../base/words.js';
import { textOf } from '../../formats/cells/cell.js';
import {
  type Duration,
  durationIn,
  findTimeUnit,
  parseDuration,
  ticksIn,
  TIME_UNITS,
  type TimeUnit,
} from '../../formats/cells/durations.js';
import { isNumeric } from '../../formats/cells/numbers.js';
import { DAY, NO_DATE, TimeParser } from '../../formats/cells/times.js';
import type { Collector } from '../../formats/table/collector.js';
import { wordsOf } from '../../formats/table/column-names.js';
import { labelOf, nameOf, type Table } from '../../formats/table/table.js';
import type { WantedNumber, WantedText } from '../../formats/table/wants.js';
import type { TimeScale } from '../dataset.js';
import { flagsGiven, type ReadOptions } from '../options.js';
import { ClockColumn } from './clock-column.js';
import { allColumns, choosesNone, chosenColumn, columnsNamed } from './find-columns.js';

export interface Ticks {
  times: Float64Array;
  within: number;
  scale: TimeScale;
}

/** What to collect for --time, and how to turn that into ticks. */
export interface TimeRule {
  columns: number[];
  /** --within, in words. */
  within: string;
  numbers: WantedNumber[];
  texts: WantedText[];
  ticks(collector: Collector): Ticks;
}

/** What a column seems to hold, by most of its first cells. 'date' has no time of day, and 'clock' no date. */
export type TimeKind = 'number' | 'date' | 'clock' | 'timestamp';

const COMPACT_DATE = /^(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(\d{4}|\d{6})?$/;

export function timeKindOf({ sample }: Table, index: number): TimeKind | undefined {
  // Files of particles show no rows ahead, and have no dates.
  if (sample.length === 0) return 'number';
  const texts = sample.map((cells) => textOf(cells[index])).filter((text) => /\d/.test(text));
  if (2 * texts.filter(isNumeric).length > texts.length && !texts.every((text) => COMPACT_DATE.test(text)))
    return 'number';
  const parser = new TimeParser();
  const kinds = texts.flatMap((text): TimeKind[] =>
    parser.parseText(text) ? [parser.date === NO_DATE ? 'clock' : parser.hasClock ? 'timestamp' : 'date'] : [],
  );
  if (2 * kinds.length <= texts.length) return undefined;
  return kinds.includes('timestamp') ? 'timestamp' : kinds[0];
}

/** For a column of dates or of times of day, the value of --time that adds the other half, if the table has it. */
export function withOtherHalf(table: Table, index: number): string | undefined {
  const kind = timeKindOf(table, index);
  if (kind !== 'date' && kind !== 'clock') return undefined;
  const other = allColumns(table).find((column) => timeKindOf(table, column) === (kind === 'date' ? 'clock' : 'date'));
  if (other === undefined) return undefined;
  const pair = kind === 'date' ? [index, other] : [other, index];
  return asFlagValue(pair.map((column) => nameOf(table, column) || column + 1).join());
}

/** Returns undefined if times play no part. */
export function chooseTimeRule(table: Table, options: ReadOptions): TimeRule | undefined {
  const { time } = options;
  if (time === undefined || (time === 'none' && choosesNone(table, time))) {
    const stray = flagsGiven(options, ['within', 'timeUnit', 'timeZone', 'dateOrder']);
    if (stray) throw new OptionError(`${stray} cannot apply without a column of times: name it with --time COLUMN`);
    return undefined;
  }
  const choices = typeof time === 'string' && columnsNamed(table, time).length === 0 ? time.split(',') : [time].flat();
  const columns = choices.map((choice) => chosenColumn(table, '--time', choice) as number);
  if (columns.length < 1 || columns.length > 2)
    throw new OptionError('--time takes one column, or two: the date and the time of day');
  if (options.within === undefined)
    throw new OptionError(
      '--time needs --within, the most by which the times of linked sites may differ: pass one like --within 10min, or --within 0 for equal times',
    );
  const within = parseDuration('--within', options.within);
  const isNumbers = columns.length === 1 && (options.timeUnit ?? timeKindOf(table, columns[0]) === 'number');
  return { columns, within: within.text, ...(isNumbers ? numberRule : clockRule)(table, columns, within, options) };
}

type Reader = Pick<TimeRule, 'numbers' | 'texts' | 'ticks'>;

function numberRule(table: Table, [index]: number[], within: Duration, options: ReadOptions): Reader {
  const label = labelOf(table, index);
  const unfit = flagsGiven(options, ['timeZone', 'dateOrder']);
  if (unfit) throw new OptionError(`${unfit} cannot apply to column ${label}, which is read as plain numbers`);
  if (options.timeUnit !== undefined && /^(clock|timestamp)$/.test(timeKindOf(table, index) ?? ''))
    if (!table.sample.some((cells) => isNumeric(cells[index])))
      throw new OptionError(`--time-unit is for plain numbers, and column ${label} holds times: leave it out`);
  const words = wordsOf(nameOf(table, index));
  const unit =
    options.timeUnit === undefined
      ? (findTimeUnit(table.units?.[index] ?? '') ?? findTimeUnit(words.at(-1) ?? ''))
      : checkChoice('--time-unit', options.timeUnit, TIME_UNITS);
  if (within.unit && !unit && within.digits > 0n)
    throw new OptionError(
      `--within has a unit, but column ${label} holds plain numbers: give --within as a bare number, or name their unit with --time-unit: s for Unix time, ms for its milliseconds, d for a spreadsheet's serial dates`,
    );
  const most = limits.magnitude;
  const wanted = { index, label, least: -most, most, groups: true, fault: () => `a time must be within ±${most}` };
  return {
    numbers: [wanted],
    texts: [],
    ticks: ({ numbers, wantedNumbers }) => numberTicks(numbers[wantedNumbers.indexOf(wanted)].view(), within, unit),
  };
}

/** Below this, a decimal times a power of ten rounds to the right integer. */
const MOST_TICKS = 2 ** 51;

function numberTicks(values: Float64Array, within: Duration, named?: TimeUnit): Ticks {
  const unit = named ?? 's';
  const scaleOf = (perUnit: number | null): TimeScale => ({
    kind: `numbers${named ? ` in ${named}` : ''}`,
    origin: 0,
    perUnit,
  });
  const [low, high] = extent(values);
  const largest = Math.max(-low, high);
  const scaled = (scale: number): Float64Array => values.map((value) => Math.round(value * scale));
  // A serial date is a recurring decimal, which a spreadsheet means to the millisecond.
  if (unit === 'd' && largest * DAY * 1000 < MOST_TICKS)
    return {
      times: scaled(DAY * 1000),
      within: ticksIn({ ...within, unit: within.unit ?? unit }, 'ms', 0),
      scale: scaleOf(DAY * 1000),
    };
  for (let places = 0, scale = 1; places <= 22 && largest * scale < MOST_TICKS; places++, scale *= 10)
    if (values.every((value) => Math.round(value * scale) / scale === value))
      return { times: scaled(scale), within: ticksIn(within, unit, places), scale: scaleOf(scale) };
  return { times: values, within: durationIn(within, unit), scale: scaleOf(null) };
}

function clockRule(table: Table, columns: number[], within: Duration, options: ReadOptions): Reader {
  const sinks = columns.map((index) => new ClockColumn(labelOf(table, index), options));
  if (options.timeUnit !== undefined)
    throw new OptionError('--time-unit is for one column of plain numbers, and --time names two: leave it out');
  const ticks = (collector: Collector): Ticks => {
    const [first, second] = [sinks[0], sinks.at(1)];
    if (!within.unit && within.digits > 0n)
      throw new OptionError(
        `--within ${within.text} needs a unit, as column ${first.label} holds ${first.hasDates ? 'dates' : 'times of day'}: write ${within.text}s, ${within.text}min, ${within.text}h or ${within.text}d`,
      );
    const seconds = first.seconds(collector, !second);
    if (second) {
      if (!first.hasDates || second.hasDates || first.seconds(collector, false).some((value) => value % DAY !== 0))
        throw new InputError(
          `--time: of two columns, the first must hold dates alone and the second times of day alone, which ${first.label} and ${second.label} do not: swap them, or name one`,
        );
      second.seconds(collector, true).forEach((value, site) => (seconds[site] += value));
    }
    const isCoarse = !first.hasDates || (!first.hasClocks && ticksIn(within, 'd', 0) < 1 && within.digits > 0n);
    const both = !second && isCoarse && withOtherHalf(table, columns[0]);
    if (both)
      options.onWarning?.(
        `column ${first.label} has no ${first.hasDates ? 'times of day, so all of one day count as simultaneous' : 'dates, so all days are pooled'}: pass --time ${both} to use both columns`,
      );
    const kind = `${first.hasDates ? 'dates' : 'times of day'} ${(second ?? first).hasZones ? 'with' : 'without'} a time zone`;
    return clockTicks(seconds, (second ?? first).nanoseconds.view(), within, kind, options);
  };
  return {
    numbers: [],
    texts: sinks.map((sink, i) => ({ index: columns[i], label: sink.label, required: true, sink })),
    ticks,
  };
}

/** Turns `seconds` into ticks since the earliest of them, in place. */
function clockTicks(
  seconds: Float64Array,
  nanoseconds: Int32Array,
  within: Duration,
  kind: string,
  options: ReadOptions,
): Ticks {
  const [earliest, latest] = extent(seconds);
  let used = 0;
  for (let site = 0, tick = 1e9; site < nanoseconds.length; site++)
    for (; nanoseconds[site] % tick !== 0; tick /= 10) used++;
  let places = used;
  while ((latest - earliest + 1) * 10 ** places > Number.MAX_SAFE_INTEGER) places--;
  if (places < used)
    options.onWarning?.(
      `the times span so long that only ${places} of their ${used} decimals of a second are kept: read a shorter period, with --where, to keep all`,
    );
  const [perSecond, tick] = [10 ** places, 10 ** (9 - places)];
  for (let site = 0; site < seconds.length; site++)
    seconds[site] = (seconds[site] - earliest) * perSecond + Math.round(nanoseconds[site] / tick);
  return {
    times: seconds,
    within: ticksIn(within, 's', places),
    scale: { kind, origin: earliest, perUnit: perSecond },
  };
}
