import type { TextList } from '../../base/texts.js';
import type { Unit } from '../cells/units.js';
import type { LinkFile } from './link-file.js';

/** A file that lists links. */
export interface LinkList {
  /** Whether it is no table, so that no condition can choose its rows. */
  lacksColumns?: boolean;
  readInto: (file: LinkFile) => Promise<Listed>;
}

/** What a reader knows once all links are in. */
export interface Listed {
  /** The format, in words; and which columns were taken for what, if there was a choice. */
  format: string;
  columns?: string;
  size: number;
  /** With "unless-mutual", the links have no direction if each comes back with the same length. */
  directed: boolean | 'unless-mutual';
  /** Whether the format lists an undirected link from both its ends. */
  fromBothEnds?: boolean;
  /** Whether a loop is usual in the format, as a matrix's diagonal is. */
  hasDiagonal?: boolean;
  /** Whether the file announces lengths, so that it is worth a warning if no link has one. */
  namesLengths?: boolean;
  unit?: Unit;
  /** The vertices' names, where they are not quite those that were read. */
  names?: TextList;
  /** Compares the file's header with the number of distinct links. They are mutual if each was given once from each end. */
  check?: (links: number, mutual: boolean) => void;
}
