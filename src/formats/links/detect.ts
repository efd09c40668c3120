/** Tells which format of links a text is in, if any. */
import { checkChoice } from '../../options.js';
import { LINK_FORMATS, type LinkFormat, type TextFile } from '../format.js';

const EXTENSIONS = new Map<string, LinkFormat>([
  ['edges', 'edges'],
  ['edgelist', 'edges'],
  ['col', 'dimacs'],
  ['clq', 'dimacs'],
  ['graph', 'metis'],
  ['metis', 'metis'],
]);

export function linkFormatOf({ head, extension, options }: TextFile): LinkFormat | null {
  if (options.format !== undefined) return checkChoice('--format', options.format, LINK_FORMATS);
  if (/^\s*</.test(head) && /<(\w+:)?graphml[\s>]/.test(head)) return 'graphml';
  if (/^\s*[cp]\s/.test(head) && /^p\s+(edges?|col|sp)\s+\d+\s+\d+/m.test(head)) return 'dimacs';
  if (/^#\s*(Nodes:\s*\d+\s+Edges:|FromNodeId)/im.test(head) || /^\S+ \S+ \{(\}|')/.test(head)) return 'edges';
  return EXTENSIONS.get(extension) ?? null;
}

/** An edge list may be separated by commas, and is then a table like any other. */
export function hasSeparators({ head }: TextFile): boolean {
  return /^[^\s#%{][^\s{]* ?[,;]/m.test(head.replace(/^[^#%\r\n].*\{.*/gm, ''));
}
