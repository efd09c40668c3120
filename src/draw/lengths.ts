/** Round lengths, for scale bars, axes and captions. */
import { formatCount } from '../base/words.js';

/** A length to a few digits, with metres in thousands as kilometres. */
export function roundLength(length: number, unit: string, digits = 4): string {
  const [value, shown] = unit === 'm' && length >= 1000 ? [length / 1000, 'km'] : [length, unit];
  const rounded = Number(value.toPrecision(digits));
  return `${Number.isInteger(rounded) && rounded < 1e15 ? formatCount(rounded) : rounded}${shown && ` ${shown}`}`;
}

/** The greatest of 1, 2 and 5 times a power of ten that is at most this. */
export function niceStep(most: number): number {
  const power = 10 ** Math.floor(Math.log10(most));
  return Number((power * ([5, 2].find((factor) => factor * power <= most) ?? 1)).toPrecision(1));
}
