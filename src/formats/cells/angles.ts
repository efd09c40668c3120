/**
 * Parses angles as people write them: degrees with minutes, seconds and hemisphere letters, and hours of right
 * ascension.
 */

export type AngleKind = 'lon' | 'lat' | 'ra';

const PART = String.raw`(\d+(?:[.,]\d+)?)`;
const SEXAGESIMAL = new RegExp(
  String.raw`^([+-]?)\s*${PART}\s*(°|deg|[dh:-]|(?=\s\d)|$)\s*(?:${PART}\s*(?:['m:-]|(?=\s\d)|$)\s*(?:${PART}\s*(?:"|''|s)?)?)?$`,
);

function tidy(text: string): string {
  return text
    .replace(/[º˚ᵒ]/g, '°')
    .replace(/[′’‘´`]/g, "'")
    .replace(/[″”“]/g, '"')
    .replace(/[−–]/g, '-')
    .replace(/\s+/g, ' ')
    .trim();
}

/** A text's hemisphere letter, at either end, and the rest. A small s after minutes marked m stands for seconds. */
function hemisphereOf(text: string): [letter: string, rest: string] {
  if (/^[NSEW]/i.test(text)) return [text[0].toUpperCase(), text.slice(1).trim()];
  if (/[NSEW]$/i.test(text) && !/m ?[\d.,]+ ?s$/.test(text))
    return [text.slice(-1).toUpperCase(), text.slice(0, -1).trim()];
  return ['', text];
}

/**
 * Inserts colons into forms such as 503015N and 00830.5E, in which aviation and NMEA data run degrees, minutes and
 * seconds together.
 */
function unpack(digits: string, kind: AngleKind): string {
  const packed = new RegExp(String.raw`^(\d{${kind === 'lon' ? 3 : 2}})(\d\d(?:\.\d+)?|\d{4}(?:\.\d+)?)$`).exec(digits);
  return packed ? `${packed[1]}:${packed[2].replace(/^(\d\d)(?=\d)/, '$1:')}` : digits;
}

/** Returns the angle in degrees, or a message if it is malformed, or NaN if the text does not resemble an angle. */
export function parseAngle(text: string, kind: AngleKind): number | string {
  if (text.length > 40) return NaN;
  const [letter, rest] = hemisphereOf(tidy(text));
  if (/^[\d\s.,°'"]+O$/.test(rest)) return 'O is east in some languages and west in others: write E or W';
  if (/^\d+[ :]\d+[ :][\d.,]+s$/.test(tidy(text))) return 's may mean seconds or south: write S or N';
  const match = SEXAGESIMAL.exec(letter ? unpack(rest, kind) : rest);
  // Without a letter, 12-05-30 is more likely a date.
  if (!match || (!letter && (match[3] === '-' || (match[3] === '' && !match[4])))) return NaN;
  const [, sign, , mark] = match;
  const parts = [match[2], match[4], match[5]].filter(Boolean).map((part) => Number(part.replace(',', '.')));
  if (mark === 'h' && kind !== 'ra') return 'hours are for right ascension: name the column with --ra';
  if (letter && !{ lon: 'EW', lat: 'NS', ra: '' }[kind].includes(letter))
    return `${letter} is no hemisphere of a ${{ lon: 'longitude', lat: 'latitude', ra: 'right ascension' }[kind]}: are the columns swapped?`;
  if (sign === '-' && /[NE]/.test(letter)) return 'its sign and its letter disagree: keep one';
  if (parts.slice(1).some((part) => part > 60)) return 'minutes and seconds go up to 60: correct it';
  if (parts.slice(0, -1).some((part) => !Number.isInteger(part)))
    return 'only its last part can have decimals: correct it';
  const inHours = kind === 'ra' && mark !== '°' && !mark.startsWith('d');
  if (inHours && parts[0] >= 24) return 'hours go up to 24: for degrees, write 150d30m or 150.5';
  const scale = 60 ** (parts.length - 1);
  const size = (parts.reduce((sum, part) => 60 * sum + part) * (inHours ? 15 : 1)) / scale;
  return sign === '-' || /[SW]/.test(letter) ? -size : size;
}

/** The kind of coordinate that a text's hemisphere letter shows, if it has one. */
export function kindShownBy(text: string): AngleKind | null {
  const [letter] = hemisphereOf(tidy(text));
  return letter === '' ? null : 'NS'.includes(letter) ? 'lat' : 'lon';
}
