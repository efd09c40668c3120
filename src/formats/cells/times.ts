/**
 * Parses dates and times of day as trackers and spreadsheets write them, straight from a cell's bytes. A date such as
 * 01/05/24 is left as three numbers, because only the whole column can show their order.
 */
import { encode } from '../../base/texts.js';

export const DATE_ORDERS: readonly DateOrder[] = ['dmy', 'mdy', 'ymd'];

/** The order of day, month and year in a date that is written in numbers. */
export type DateOrder = 'dmy' | 'mdy' | 'ymd';

export const DAY = 86_400;

/** The value of `date` for a time of day alone. */
export const NO_DATE = -1;

/*
 * A date is packed in one integer, whose decimal digits are LAYOUT YYYY AA BB. The layout says what the fields mean:
 * - FIXED: AA is the month and BB the day.
 * - YEAR_LAST: the text was AA/BB/YYYY.
 * - SHORT: the text was AA/BB/YY, and any of the three may be the year, the month or the day.
 */
const [FIXED, YEAR_LAST, SHORT] = [0, 1, 2];

function packDate(layout: number, year: number, a: number, b: number): number {
  return layout * 1e8 + year * 1e4 + a * 100 + b;
}

/** As in POSIX, a year of two digits lies between 1969 and 2068. */
function fullYear(year: number): number {
  return year + (year < 69 ? 2000 : 1900);
}

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

/** Days since 1970 in the Gregorian calendar; NaN if there is no such date. */
function civilDay(year: number, month: number, day: number): number {
  if (month < 1 || month > 12 || day < 1) return NaN;
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0;
  if (day > DAYS_BEFORE_MONTH[month] - DAYS_BEFORE_MONTH[month - 1] + (month === 2 ? leap : 0)) return NaN;
  const past = year - 1;
  const leapDays = Math.floor(past / 4) - Math.floor(past / 100) + Math.floor(past / 400) + (month > 2 ? leap : 0);
  return 365 * past + leapDays + DAYS_BEFORE_MONTH[month - 1] + day - 719_163;
}

/** The day since 1970 that a packed date means in this order; NaN if it means none. */
export function dayOf(date: number, order: DateOrder): number {
  if (date === NO_DATE) return 0;
  const layout = (date / 1e8) | 0;
  const year = ((date / 1e4) | 0) % 10_000;
  const a = ((date / 100) | 0) % 100;
  const b = date % 100;
  if (layout === FIXED) return civilDay(year, a, b);
  if (order === 'ymd') return layout === SHORT ? civilDay(fullYear(a), b, year) : NaN;
  const full = layout === SHORT ? fullYear(year) : year;
  return order === 'dmy' ? civilDay(full, b, a) : civilDay(full, a, b);
}

/** A packed date, with its numbers in the order in which they were written. */
export function showDate(date: number): string {
  const digits = String(date).padStart(9, '0');
  const [layout, year, a, b] = [Number(digits[0]), digits.slice(1, 5), digits.slice(5, 7), digits.slice(7)];
  return layout === FIXED ? `${year}-${a}-${b}` : `${a}/${b}/${layout === SHORT ? year.slice(2) : year}`;
}

/** A word's letters as the digits of a number in base 32, so that it can be looked up without making a string. */
function keyOf(word: string): number {
  return encode(word).reduce((key, letter) => 32 * key + (letter & 31), 0);
}

/** Maps each name, and each abbreviation of three letters or more, to its place from 1. */
function abbreviations(names: string): Map<number, number> {
  const places = new Map<number, number>();
  names.split(' ').forEach((name, i) => {
    for (let length = 3; length <= name.length; length++) places.set(keyOf(name.slice(0, length)), i + 1);
  });
  return places;
}

const MONTHS = abbreviations('january february march april may june july august september october november december');
const WEEKDAYS = abbreviations('monday tuesday wednesday thursday friday saturday sunday');
const FILLERS = new Set(['t', 'at', 'st', 'nd', 'rd', 'th'].map(keyOf));
const [AM, PM, Z, UTC, GMT] = ['am', 'pm', 'z', 'utc', 'gmt'].map(keyOf);
const [SPACE, PLUS, COMMA, MINUS, POINT, SLASH, COLON, UNDERSCORE] = encode(' +,-./:_');

/** Parses one cell after another. The fields hold the last cell's parts. */
export class TimeParser {
  /** The packed date, or `NO_DATE`. */
  date = NO_DATE;
  /** Whole seconds since the date's midnight, less the zone's offset. */
  seconds = 0;
  nanoseconds = 0;
  hasClock = false;
  hasZone = false;

  private bytes: Uint8Array = new Uint8Array(0);
  private at = 0;
  private end = 0;
  /** How many digits the last number had. */
  private digits = 0;
  /** The numbers of the date, and how many digits each has. */
  private readonly fields = new Int32Array(3);
  private readonly widths = new Int32Array(3);
  private count = 0;
  private month = 0;

  /** @param order - Only 'ymd' matters here, for a date such as 24-May-01. */
  constructor(private readonly order?: DateOrder) {}

  /** Returns whether the text is a date, a time of day, or both. It does not check that the date exists. */
  parse(bytes: Uint8Array, from: number, to: number): boolean {
    this.bytes = bytes;
    this.at = from;
    this.end = to;
    this.count = this.month = this.seconds = this.nanoseconds = 0;
    this.hasClock = this.hasZone = false;
    while (this.at < to) {
      const byte = bytes[this.at];
      if (isDigit(byte)) {
        if (!this.readField()) return false;
      } else if (isLetter(byte)) {
        if (!this.readName()) return false;
      } else if (isSeparator(byte) && (byte !== MINUS || this.at > from)) this.at++;
      else return false;
    }
    return this.finishDate();
  }

  parseText(text: string): boolean {
    // Programs put a no-break space before AM and PM.
    const bytes = encode(text.replace(/\s/g, ' '));
    return this.parse(bytes, 0, bytes.length);
  }

  private peek(ahead = 0): number {
    return this.at + ahead < this.end ? this.bytes[this.at + ahead] : 0;
  }

  private number(): number {
    const { bytes, end, at: from } = this;
    let value = 0;
    let at = from;
    while (at < end && isDigit(bytes[at])) value = 10 * value + bytes[at++] - 48;
    this.digits = at - from;
    this.at = at;
    return value;
  }

  private word(): number {
    let key = 0;
    while (isLetter(this.peek())) key = 32 * key + (this.bytes[this.at++] & 31);
    return key;
  }

  private skipSpaces(): void {
    while (this.peek() === SPACE) this.at++;
  }

  private addField(value: number, width: number): void {
    this.fields[this.count] = value;
    this.widths[this.count++] = width;
  }

  /** Reads a number of the date, or the time of day that starts with a number. */
  private readField(): boolean {
    const from = this.at;
    const value = this.number();
    const { digits, count } = this;
    // Exif parts the date with colons too.
    const inExifDate = count === 0 ? digits === 4 : count === 1 && this.bytes[from - 1] === COLON;
    if (this.peek() === COLON && inExifDate) this.at++;
    else if (count + (this.month > 0 ? 1 : 0) === 3 || (this.peek() === COLON && digits <= 3))
      return this.readClock(value);
    else if (count === 0 && (digits === 8 || digits === 12 || digits === 14)) {
      // The basic format of ISO 8601. Any digits after the eighth are read next, as the time of day.
      const date = Math.floor(value / 10 ** (digits - 8));
      this.addField(Math.floor(date / 1e4), 4);
      this.addField(Math.floor(date / 100) % 100, 2);
      this.addField(date % 100, 2);
      this.at = from + 8;
      return true;
    }
    this.addField(value, digits);
    return digits <= 2 || digits === 4;
  }

  private readName(): boolean {
    const key = this.word();
    if (FILLERS.has(key) || WEEKDAYS.has(key)) return true;
    if (this.month > 0) return false;
    this.month = MONTHS.get(key) ?? 0;
    return this.month > 0;
  }

  /** Reads the rest of a time of day, with any AM, PM and zone. */
  private readClock(first: number): boolean {
    if (this.hasClock) return false;
    this.hasClock = true;
    let hours = first;
    let minutes = 0;
    let seconds = -1;
    const mark = this.peek();
    const isBareHour = this.digits <= 2 && mark !== COLON && mark !== POINT;
    if (this.digits === 4 || this.digits === 6) {
      const clock = this.digits === 4 ? 100 * first : first;
      hours = Math.floor(clock / 1e4);
      minutes = Math.floor(clock / 100) % 100;
      if (this.digits === 6) seconds = clock % 100;
    } else if (mark === COLON || mark === POINT) {
      this.at++;
      minutes = this.number();
      if (this.digits !== 2) return false;
      if (this.peek() === mark) {
        this.at++;
        seconds = this.number();
        if (this.digits !== 2) return false;
      }
    } else if (!isBareHour) return false;
    if ((this.peek() === POINT || this.peek() === COMMA) && isDigit(this.peek(1))) {
      if (seconds < 0) return false;
      this.at++;
      for (let worth = 1e8; isDigit(this.peek()); worth = (worth / 10) | 0)
        this.nanoseconds += worth * (this.bytes[this.at++] - 48);
    }
    const half = this.readHalfOfDay();
    if (half !== 0 && hours > 12) return false;
    if (half !== 0) hours = (hours % 12) + (half === PM ? 12 : 0);
    this.seconds = 3600 * hours + 60 * minutes + Math.max(0, seconds);
    // A time without a date may run past 24 hours, as in timetables. Second 60 is a leap second.
    const fitsDay = this.count === 0 || this.seconds <= DAY;
    return minutes < 60 && seconds <= 60 && fitsDay && (half !== 0 || !isBareHour) && this.readZone();
  }

  /** Reads AM or PM, also as a.m. or p.m. Returns its key, or 0. */
  private readHalfOfDay(): number {
    this.skipSpaces();
    const from = this.at;
    let key = this.word();
    if (key > 0 && key < 32 && this.peek() === POINT) {
      this.at++;
      key = 32 * key + this.word();
    }
    if (key === AM || key === PM) return key;
    this.at = from;
    return 0;
  }

  private readZone(): boolean {
    this.skipSpaces();
    const from = this.at;
    const key = this.word();
    this.hasZone = key === Z || key === UTC || key === GMT;
    if (!this.hasZone) this.at = from;
    this.skipSpaces();
    const sign = this.peek();
    if (sign !== PLUS && sign !== MINUS) return true;
    this.at++;
    let hours = this.number();
    let minutes = 0;
    if (this.digits === 4) {
      minutes = hours % 100;
      hours = (hours - minutes) / 100;
    } else if (this.digits === 0 || this.digits > 2) return false;
    else if (this.peek() === COLON) {
      this.at++;
      minutes = this.number();
      if (this.digits !== 2) return false;
    }
    this.seconds -= (sign === PLUS ? 60 : -60) * (60 * hours + minutes);
    this.hasZone = true;
    // Go writes UTC after the offset, and JavaScript the zone's name in brackets.
    this.skipSpaces();
    const rest = this.at;
    if (this.peek() === 40 && this.bytes[this.end - 1] === 41) this.at = this.end;
    else if (this.word() !== UTC) this.at = rest;
    return hours <= 14 && minutes < 60;
  }

  private finishDate(): boolean {
    const { fields, widths, count, month } = this;
    this.date = NO_DATE;
    if (count === 0 && month === 0) return this.hasClock;
    if (count !== (month > 0 ? 2 : 3)) return false;
    if (month > 0) {
      const year = widths[0] === 4 || (this.order === 'ymd' && widths[1] !== 4) ? 0 : 1;
      this.date = packDate(FIXED, widths[year] === 4 ? fields[year] : fullYear(fields[year]), month, fields[1 - year]);
      return widths[1 - year] <= 2 && widths[year] >= 2;
    }
    if (widths[0] === 4) this.date = packDate(FIXED, fields[0], fields[1], fields[2]);
    else this.date = packDate(widths[2] === 4 ? YEAR_LAST : SHORT, fields[2], fields[0], fields[1]);
    return widths[1] <= 2 && widths[0] + widths[2] <= 6;
  }
}

function isDigit(byte: number): boolean {
  return byte >= 48 && byte <= 57;
}

function isLetter(byte: number): boolean {
  return (byte | 32) >= 97 && (byte | 32) <= 122;
}

function isSeparator(byte: number): boolean {
  return byte === MINUS || byte === SPACE || byte === SLASH || byte === POINT || byte === COMMA || byte === UNDERSCORE;
}
