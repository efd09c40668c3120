/** Detects which format of links a text file is in, if any. */
import { checkChoice } from '../../base/options.js';
import { LINK_FORMATS, type LinkFormat } from '../options.js';
import type { TextFile } from '../format.js';

const EXTENSIONS = new Map<string, LinkFormat>([
  ['edges', 'edges'],
  ['edgelist', 'edges'],
  ['col', 'dimacs'],
  ['clq', 'dimacs'],
  ['graph', 'metis'],
  ['metis', 'metis'],
  ['mtx', 'mtx'],
]);

/** A first line that ends in a dictionary, as NetworkX writes it. Its names may have spaces. */
const NETWORKX = /^\S+ \S+ \{(\}|')|^[^\s{["][^\r\n{,;]* \{('.*)?\}[\r\n]/;

export function linkFormatOf({ head, extension, options }: TextFile): LinkFormat | null {
  if (options.format !== undefined) return checkChoice('--format', options.format, LINK_FORMATS);
  if (/^\s*</.test(head) && /<(\w+:)?graphml[\s>]/.test(head)) return 'graphml';
  if (/^\s*%+ ?MatrixMarket\s/i.test(head)) return 'mtx';
  if (/^\s*[cp]\s/.test(head) && /^p\s+(edges?|col|sp)\s+\d+\s+\d+/m.test(head)) return 'dimacs';
  if (/^#\s*(Nodes:\s*\d+\s+Edges:|FromNodeId)/im.test(head) || NETWORKX.test(head)) return 'edges';
  return EXTENSIONS.get(extension) ?? null;
}

/** Whether an edge list is separated by commas or semicolons, in which case it is read as a table. */
export function hasSeparators({ head, options }: TextFile): boolean {
  const rows = options.comments === false ? head.replace(/^[#%]/gm, '_') : head;
  return /^[^\s#%{][^\s{]* ?[,;]/m.test(rows.replace(/^[^#%\r\n].*\{.*/gm, ''));
}
