/** Warns when text that is not UTF-8 was probably decoded with the wrong code page. */
import { quoted } from '../../base/words.js';

/** The non-ASCII letters of the languages that Windows-1252 covers, grouped by region. */
const ALPHABETS = ['áéíóúüñàèòïçºª·ãõâêô', 'àâçéèêëîïôùûüÿœæäöß', 'àèéìòùíóú', 'äöüßåæøéáíóúýðþšž'];
const SIGNS = '°µ²³±×©®™€£§«»‘’“”–—…´\u00a0';

/**
 * Takes texts that were decoded as Windows-1252 by default. Warns unless one region's alphabet accounts for 95% of
 * them.
 */
export function otherCodePage(texts: Iterable<string>): string | undefined {
  const all = [...texts];
  const isForeignTo = (letters: string) => (text: string) =>
    /[^\0-\x7f]{4}|^[^\0-\x7f]{3}/.test(text) ||
    /\p{L}[³£±©®]\p{L}|£\p{L}/u.test(text) ||
    [...text.toLowerCase()].some((sign) => sign > '\x7f' && !letters.includes(sign) && !SIGNS.includes(sign));
  const odd = ALPHABETS.map((letters) => all.filter(isForeignTo(letters))).reduce((a, b) =>
    b.length < a.length ? b : a,
  );
  if (odd.length <= all.length / 20) return undefined;
  return `the file is not in UTF-8, and as Windows-1252 it has names like ${quoted(odd[0])}: if that is garbled, name its code page, as in --encoding windows-1250; if not, --encoding windows-1252 says so`;
}
