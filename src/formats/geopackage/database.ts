/**
 * What the reader and the writer of GeoPackages share, chiefly their view of SQLite. SQLite works on files, so
 * datasets/files/sqlite.ts provides it, and it is handed down.
 */
import type { Source } from '../bytes/source.js';

export type SqlValue = null | boolean | number | bigint | string | Uint8Array;

/** A database that has passed SQLite's check for damage. */
export interface Database {
  /** Runs a query, and gives its rows one at a time, by the names of its columns. */
  rows(sql: string, values?: SqlValue[]): Generator<Record<string, SqlValue>, void>;
  close(): void;
}

export type OpenDatabase = (bytes: Source) => Promise<Database>;

/** Runs a statement once for each list of values; without any lists, once. */
export type Execute = (sql: string, lists?: Iterable<SqlValue[]>) => void;

/** Makes a new database, lets `fill` fill it, and gives the bytes of its file. */
export type BuildDatabase = (fill: (execute: Execute) => void) => Generator<Uint8Array, void>;

/** "GPKG", in the header of the file. */
export const APPLICATION_ID = 0x47504b47;

/** Quotes the name of a table or a column. Values are never quoted, but bound. */
export function identifier(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** Least x, greatest x, least y, greatest y. */
export type Envelope = [number, number, number, number];

/** Well-known text of version 1. Version 2 has keywords that end in CRS. */
export function isWkt1(text: string): boolean {
  return /^\s*(PROJCS|GEOGCS|GEOCCS|COMPD_CS|LOCAL_CS|VERT_CS|FITTED_CS)\b/i.test(text);
}
