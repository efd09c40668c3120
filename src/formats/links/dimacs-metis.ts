/** DIMACS and METIS, whose vertices are numbered from 1. */
import { FloatList, IntList } from '../../base/arrays.js';
import { InputError, LimitError } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { formatCount } from '../../base/words.js';
import type { TextFile } from '../format.js';
import { forEachLine, type Words } from '../text/lines.js';
import { badLength, lengthAt } from './lengths.js';
import type { LinkFile, LinkSummary } from './link-file.js';

const HASH = 35;
const NOT_A_VERTEX = 'names a vertex that is not a whole number from 1 up: correct it';

/** A vertex, counted from 0; or NaN. */
function vertexAt(words: Words, word: number): number {
  const number = countAt(words, word);
  return number >= 1 ? number - 1 : NaN;
}

export function countAt(words: Words, word: number): number {
  const count = words.whole(word);
  if (count > limits.sites)
    throw new LimitError(
      `line ${words.line}: ${words.text(word)} is past the limit of ${formatCount(limits.sites)} vertices`,
    );
  return count;
}

/** "p edge n m", then "e u v" for links or "a u v length" for arcs. Among arcs, a link goes both ways. */
export async function readDimacs({ bytes: text, options }: TextFile, file: LinkFile): Promise<LinkSummary> {
  let stated: [number, number] | undefined;
  let hasArcs = false;
  const [ends, lengths] = [new IntList(), new FloatList()];
  await forEachLine(text, false, (words) => {
    const { lead } = words;
    if (lead === '' || 'cndvx#%'.includes(lead)) return;
    if (lead === 'p') {
      stated = [countAt(words, 2), words.whole(3)];
      if (stated.some(Number.isNaN))
        throw new InputError(
          `line ${words.line}: the problem line must be like "p edge 47 236", with the numbers of vertices and links`,
        );
    } else if (lead === 'e' || lead === 'a') {
      const source = vertexAt(words, 1);
      const target = vertexAt(words, 2);
      const length =
        lengthAt(words, words.bytes[words.spans[6]] === HASH ? words.count : 3) ??
        file.noteBadLength(`line ${words.line}`, words.text(3));
      if (Number.isNaN(source + target)) return file.reject(words, NOT_A_VERTEX);
      file.add(source, target, length, words.line);
      hasArcs ||= lead === 'a';
      if (lead === 'a' || source === target) return;
      ends.push(source);
      ends.push(target);
      lengths.push(length);
    } else file.reject(words, 'is not a DIMACS line: a link is written "e 1 2"');
  });

  const listed = file.links.count;
  for (let i = 0; hasArcs && i < lengths.length; i++)
    file.links.add(ends.values[2 * i + 1], ends.values[2 * i], lengths.values[i]);
  const size = Math.max(file.links.size, stated?.[0] ?? 0);
  const check = (links: number): void => {
    if (!stated)
      return file.warn(
        'there is no problem line ("p edge ..."), so isolated vertices past the last linked one are unknown',
      );
    file.checkCount('vertices', stated[0], size);
    // Some files count each link twice, and some list it twice.
    file.checkCount('links', stated[1], listed, links, 2 * listed);
  };
  return { format: 'DIMACS', size, directed: hasArcs || options.directed === true, check };
}

/**
 * "n m [fmt [ncon]]", then a line for each vertex, which is empty if it is isolated. The digits of fmt say whether
 * a line starts with a size, then with ncon weights, and whether a weight follows each neighbour.
 */
export async function readMetis({ bytes: text, options }: TextFile, file: LinkFile): Promise<LinkSummary> {
  let header: { vertices: number; links: number; lead: number; step: number } | undefined;
  let vertex = -1;
  await forEachLine(text, false, (words) => {
    if (words.lead === '%' || (!header && words.count === 0)) return;
    if (!header) {
      const flags = words.text(2).padStart(3, '0');
      const weights = flags[1] === '1' ? (words.count > 3 ? words.whole(3) : 1) : 0;
      header = {
        vertices: countAt(words, 0),
        links: words.whole(1),
        lead: Number(flags[0]) + weights,
        step: 1 + Number(flags[2]),
      };
      if (/^[01]{3}$/.test(flags) && !Object.values(header).some(Number.isNaN)) return;
      throw new InputError(
        `line ${words.line}: a METIS file starts with its numbers of vertices and links, as in "7 11"`,
      );
    }
    vertex++;
    if (words.count > header.lead && (words.count - header.lead) % header.step !== 0)
      return file.reject(words, 'lacks the weight of its last link: add it');
    const weighted = header.step > 1;
    for (let word = header.lead; word < words.count; word += header.step) {
      if (Number.isNaN(vertexAt(words, word))) return file.reject(words, NOT_A_VERTEX);
      if (weighted && lengthAt(words, word + 1) === null) return file.reject(words, badLength(words.text(word + 1)));
    }
    for (let word = header.lead; word < words.count; word += header.step)
      file.add(vertex, vertexAt(words, word), weighted ? (lengthAt(words, word + 1) ?? NaN) : NaN, words.line);
  });
  if (!header) throw new InputError('the file has only comments');

  const stated = header;
  const size = Math.max(stated.vertices, file.links.size);
  const check = (links: number): void => {
    file.checkCount('vertices', stated.vertices, size > stated.vertices ? size : Math.min(vertex + 1, size));
    file.checkCount('links', stated.links, links, file.links.count / 2);
  };
  return { format: 'METIS', size, directed: options.directed ?? false, fromBothEnds: true, check };
}
