import type { LinkFile } from './link-file.js';

/** A file that lists links, and is no table. */
export interface LinkList {
  readInto: (file: LinkFile) => Promise<Listed>;
}

/** What a reader knows once all links are in. */
export interface Listed {
  /** The format, in words; and which columns were taken for what, if there was a choice. */
  format: string;
  columns?: string;
  size: number;
  directed: boolean;
  /** Whether the format lists an undirected link from both its ends. */
  fromBothEnds?: boolean;
  /** Compares the file's header with the number of distinct links. */
  check?: (links: number) => void;
}
