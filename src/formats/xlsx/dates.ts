/** A date in a sheet is a count of days, and only its cell's style shows that it is one (ECMA-376, 18.8.30 and 18.17.4). */
import { isoDate, isoTime } from '../cells/binary-values.js';
import type { Source } from '../bytes/source.js';
import { scan } from './xml.js';

export type DateKind = 'date' | 'time' | 'duration';

const DAY = 86_400_000;

function builtInKind(id: number): DateKind | null {
  const within = (least: number, most: number): boolean => id >= least && id <= most;
  if (id === 46 || id === 79) return 'duration';
  if (within(18, 21) || within(32, 33) || within(45, 47) || within(75, 76) || within(78, 80)) return 'time';
  return within(14, 22) || within(27, 36) || within(50, 58) || within(71, 81) ? 'date' : null;
}

function kindOf(code: string): DateKind | null {
  const bare = code.replace(/"[^"]*"|[\\_*]./g, '');
  if (/\[(h+|m+|s+)\]/i.test(bare)) return 'duration';
  const letters = bare.replace(/\[[^\]]*\]|General|Standard/gi, '');
  // Digit placeholders mean a number, as in "0.0 m", except for fractions of a second, as in "ss.00".
  if (/[0#?]/.test(letters.replace(/s[.,]0+/gi, 's'))) return null;
  return /[yd]/i.test(letters) ? 'date' : /[hs]/i.test(letters) ? 'time' : /m/i.test(letters) ? 'date' : null;
}

/** For each cell style, the kind of date that it shows, or null. */
export async function readDateStyles(part: Source): Promise<(DateKind | null)[]> {
  const custom = new Map<number, DateKind | null>();
  const formats: number[] = [];
  let list = '';
  await scan(part, {
    open(name, attributes) {
      const id = Number(attributes.get('numFmtId') ?? 0);
      if (name === 'numFmts' || name === 'cellXfs') list = name;
      else if (name === 'numFmt' && list === 'numFmts')
        custom.set(id, kindOf((attributes.get('formatCode') ?? '').slice(0, 255)));
      else if (name === 'xf' && list === 'cellXfs') formats.push(id);
    },
    close(name) {
      if (name === list) list = '';
    },
  });
  return formats.map((id) => (custom.has(id) ? (custom.get(id) ?? null) : builtInKind(id)));
}

/** ISO 8601 text, to the millisecond. A number that Excel could not show as a date stays a number. */
export function dateCell(serial: number, kind: DateKind, from1904: boolean): string | number {
  if (!(serial >= 0 && serial < 2_958_466)) return serial;
  const milliseconds = Math.round(serial * DAY);
  const days = Math.floor(milliseconds / DAY);
  if (kind === 'duration' || (days === 0 && (kind === 'time' || !from1904))) return isoTime(BigInt(milliseconds), 3);
  // The 1900 system counts a 29 February 1900, which never was, as day 60.
  const date = from1904
    ? isoDate(days - 24_107)
    : days === 60
      ? '1900-02-29'
      : isoDate(days - (days < 60 ? 25_568 : 25_569));
  return milliseconds % DAY === 0 ? date : `${date}T${isoTime(BigInt(milliseconds % DAY), 3)}`;
}
