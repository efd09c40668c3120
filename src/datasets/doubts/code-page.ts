/** Warns when text that is not UTF-8 was probably decoded with the wrong code page. */
import { quoted } from '../../base/words.js';
import { encodeWindows1252 } from '../../formats/bytes/encoding.js';

/** The non-ASCII letters of the languages that Windows-1252 covers, grouped by region. */
const ALPHABETS = ['áéíóúüñàèòïçºª·ãõâêô', 'àâçéèêëîïôùûüÿœæäöß', 'àèéìòùíóú', 'äöüßåæøéáíóúýðþšž'];
const SIGNS = '°µ²³±×©®™€£§«»‘’“”–—…´\u00a0';

/** The code pages to suggest, the commoner first, each with the letters of its languages. */
const CODE_PAGES: [name: string, letters: string][] = [
  ['windows-1250', 'a-ząáâăäćčçďđéęěëíîĺľłńňóôöőŕřśšşťţúůüűýźżž'],
  ['windows-1254', 'a-zâçğıİîöşûü'],
  ['windows-1257', 'a-ząāäčęēėģįīķļņõöšųūüž'],
  ['windows-1251', 'а-яёєіїґўђјљњћџ'],
  ['cp866', 'а-яё'],
  ['koi8-r', 'а-яё'],
  ['windows-1253', 'ά-ώ'],
  ['shift_jis', 'ぁ-ヿ一-鿿々'],
  ['euc-kr', '가-힣'],
  ['gbk', '一-鿿'],
  ['big5', '一-鿿'],
  ['windows-1255', 'א-ת'],
  ['windows-1256', 'ء-ی'],
  ['macintosh', 'a-zà-ÿß'],
];

/** How the first text reads in each code page that makes words of nine in ten: of one alphabet, with no capital inside. */
function likelyReadings(texts: string[]): string[] {
  const stored = texts.slice(0, 50).flatMap((text) => encodeWindows1252(text) ?? []);
  return CODE_PAGES.flatMap(([name, letters]) => {
    const decoder = new TextDecoder(name);
    const spelling = new RegExp(`^[${letters}]+$`, 'iu');
    const isWord = (word: string): boolean =>
      !/[^\0-\x7f]/.test(word) || (spelling.test(word) && !/\p{Ll}\p{Lu}/u.test(word));
    const readings = stored.map((bytes) => decoder.decode(bytes));
    const fitting = readings.filter((text) => text.split(/[^a-z\x80-\uffff]|[–—«»№]/i).every(isWord));
    const fits = fitting.length >= 0.9 * readings.length && readings.some((text, i) => text !== texts[i]);
    return fits ? [`--encoding ${name} for ${quoted(readings[0])}`] : [];
  });
}

/**
 * Takes texts that were decoded as Windows-1252 by default. Warns unless one region's alphabet accounts for 95% of
 * them.
 */
export function otherCodePage(texts: Iterable<string>): string | undefined {
  const all = [...texts];
  const isForeignTo = (letters: string) => (text: string) =>
    /[^\0-\x7f]{4}|^[^\0-\x7f]{3}/.test(text) ||
    /\p{L}[³£±©®]\p{L}|£\p{L}|\p{L}[“”]\p{Ll}/u.test(text) ||
    [...text.toLowerCase()].some((sign) => sign > '\x7f' && !letters.includes(sign) && !SIGNS.includes(sign));
  const odd = ALPHABETS.map((letters) => all.filter(isForeignTo(letters))).reduce((a, b) =>
    b.length < a.length ? b : a,
  );
  if (odd.length <= all.length / 20) return undefined;
  const likely = likelyReadings(odd).slice(0, 3);
  const examples = likely.length > 0 ? `${likely.join(', ')}, or cp850 for DOS` : '--encoding cp850 for DOS';
  return `the file is not in UTF-8, and as Windows-1252 it has names like ${quoted(odd[0])}: if that is garbled, name its code page, as in ${examples}; if not, --encoding windows-1252 says so`;
}
