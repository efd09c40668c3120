/**
 * Gathers a column of dates or times of day, and settles what only the whole column shows: the order of day and month,
 * and whether its times have zones.
 */
import { InputError, OptionError } from '../../base/errors.js';
import { IntList } from '../../base/arrays.js';
import { checkChoice } from '../../base/options.js';
import { quoted } from '../../base/words.js';
import { DATE_ORDERS, type DateOrder, DAY, dayOf, NO_DATE, showDate, TimeParser } from '../../formats/cells/times.js';
import type { Collector } from '../../formats/table/collector.js';
import type { CellSink } from '../../formats/table/wants.js';
import type { ReadOptions } from '../options.js';

/** The flags that are stored below each site's seconds. */
const [HAS_ZONE, HAS_CLOCK, FLAG_BITS] = [1, 2, 2];

const IN_WORDS = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };

/** What to add to a local time, in seconds, to get UTC. */
function shiftOf(zone: string): number {
  const parser = new TimeParser();
  if (/^[a-z+-]/i.test(zone) && parser.parseText(`00:00 ${zone}`) && parser.hasZone) return parser.seconds;
  throw new OptionError(`--time-zone: ${quoted(zone)} is not an offset: write one like +02:00 or -05:00, or UTC`);
}

export class ClockColumn implements CellSink {
  private readonly parser: TimeParser;
  private readonly orders: readonly DateOrder[];
  private readonly shift: number | undefined;
  private readonly dates = new IntList();
  /** Each site's seconds since midnight, shifted left past its flags. */
  private readonly clocks = new IntList();
  readonly nanoseconds = new IntList();
  /** The last date that was found to exist. Most rows repeat it. */
  private checked = NO_DATE;

  constructor(
    readonly label: string,
    { dateOrder, timeZone }: ReadOptions,
  ) {
    this.orders = dateOrder === undefined ? DATE_ORDERS : [checkChoice('--date-order', dateOrder, DATE_ORDERS)];
    this.shift = timeZone === undefined ? undefined : shiftOf(String(timeZone));
    this.parser = new TimeParser(dateOrder);
  }

  readBytes(bytes: Uint8Array, from: number, to: number): boolean {
    return this.parser.parse(bytes, from, to) && this.dateExists();
  }

  readText(text: string): string {
    if (!this.parser.parseText(text)) {
      const zone = /\d:\d\d.*? (?!UTC|GMT)([A-Z]{1,3}T)\b/.exec(text)?.[1];
      return zone
        ? `in ${quoted(text)}, the zone ${zone} is a name, and names are ambiguous: replace it with its offset, such as +02:00`
        : `${quoted(text)} is not a time: write it like 2024-05-01 09:30:00`;
    }
    if (this.dateExists()) return '';
    const order = this.orders.length === 1 ? ` with the ${IN_WORDS[this.orders[0]]}` : '';
    return `${quoted(text)} is no date of the calendar${order}: correct it`;
  }

  keep(): void {
    const { date, seconds, nanoseconds, hasZone, hasClock } = this.parser;
    this.dates.push(date);
    this.clocks.push((seconds << FLAG_BITS) | (hasZone ? HAS_ZONE : 0) | (hasClock ? HAS_CLOCK : 0));
    this.nanoseconds.push(nanoseconds);
  }

  get hasDates(): boolean {
    return this.dates.values[0] !== NO_DATE;
  }

  get hasZones(): boolean {
    return this.shift !== undefined || (this.clocks.values[0] & HAS_ZONE) !== 0;
  }

  get hasClocks(): boolean {
    return this.clocks.view().some((clock) => (clock & HAS_CLOCK) !== 0);
  }

  /**
   * Each site's whole seconds since 1970, or since midnight if there are no dates.
   * @param local - Whether --time-zone applies. It does not to dates whose times of day are in another column.
   */
  seconds({ rowNumbers }: Collector, local: boolean): Float64Array {
    const [dates, clocks] = [this.dates.view(), this.clocks.view()];
    const row = (site: number): string => `row ${rowNumbers?.values[site] ?? site + 1}`;
    const contrast = (other: number, firstHas: boolean, what: string): string =>
      `column ${this.label} has ${what} in ${row(firstHas ? 0 : other)} but none in ${row(firstHas ? other : 0)}`;
    const { hasDates } = this;
    const undated = dates.findIndex((date) => (date !== NO_DATE) !== hasDates);
    if (undated >= 0) throw new InputError(`${contrast(undated, hasDates, 'a date')}: give every time its date`);
    const unzoned = this.shift === undefined ? clocks.findIndex((clock) => ((clock ^ clocks[0]) & HAS_ZONE) !== 0) : -1;
    if (unzoned >= 0)
      throw new InputError(
        `${contrast(unzoned, (clocks[0] & HAS_ZONE) !== 0, 'a time zone')}: name the zone of the times that lack one, as in --time-zone UTC or --time-zone +02:00`,
      );
    const order = this.settleOrder(row);
    const shift = local ? (this.shift ?? 0) : 0;
    const seconds = new Float64Array(dates.length);
    for (let site = 0, midnight = 0; site < dates.length; site++) {
      if (site === 0 || dates[site] !== dates[site - 1]) midnight = DAY * dayOf(dates[site], order);
      seconds[site] = midnight + (clocks[site] >> FLAG_BITS) + (clocks[site] & HAS_ZONE ? 0 : shift);
    }
    return seconds;
  }

  private dateExists(): boolean {
    const { date } = this.parser;
    if (date !== this.checked && this.orders.every((order) => Number.isNaN(dayOf(date, order)))) return false;
    this.checked = date;
    return true;
  }

  /** The order in which all dates exist. Several may do, if they agree on the days between any two dates. */
  private settleOrder(row: (site: number) => string): DateOrder {
    const all = this.dates.view();
    const distinct = new Set<number>();
    for (let site = 0; site < all.length; site++)
      if (site === 0 || all[site] !== all[site - 1]) distinct.add(all[site]);
    const dates = [...distinct];
    const show = (date: number): string => `${showDate(date)} in ${row(all.indexOf(date))}`;
    const readings = this.orders.map((order) => {
      const days = dates.map((date) => dayOf(date, order));
      const span = days.reduce((a, b) => Math.max(a, b)) - days.reduce((a, b) => Math.min(a, b));
      return { order, days, span };
    });
    const valid = readings.filter(({ span }) => !Number.isNaN(span));
    if (valid.length === 0) {
      const [notDayFirst, notMonthFirst] = readings.map(({ days }) => show(dates[days.findIndex(Number.isNaN)]));
      throw new InputError(
        `column ${this.label} mixes orders of day and month: ${notDayFirst} cannot have the day first, nor ${notMonthFirst} the month. Write all dates alike, or pass --date-order dmy or mdy, with --skip-bad-rows to leave out those that do not fit`,
      );
    }
    // 13/05/24 and 14/05/24 are a day apart, rather than a year: the year comes first only if that brings dates closer.
    const [first, ...others] = valid.filter(
      ({ order, span }, i) => i === 0 || order !== 'ymd' || span <= valid[0].span,
    );
    const rivals = others.filter(({ days }) => days.some((day, i) => day - days[0] !== first.days[i] - first.days[0]));
    if (rivals.length === 0) return first.order;
    const orders = [first, ...rivals].map(({ order }) => order);
    const example = dates[first.days.findIndex((day, i) => day !== rivals[0].days[i])];
    throw new InputError(
      `in column ${this.label}, ${show(example)} could have the ${orders.map((order) => IN_WORDS[order]).join(' or the ')}, and no date settles it: pass ${orders.map((order) => `--date-order ${order}`).join(' or ')}`,
    );
  }
}
