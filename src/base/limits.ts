/** The stated limits on the size of inputs and outputs. */

/** What diskgraph refuses to go past. Each raises a `LimitError` or an `InputError` that names it. */
export const limits = Object.freeze({
  /** Sites in one graph. */
  sites: 100_000_000,
  /** The absolute value of a coordinate, radius or distance. Sums of lengths then stay finite. */
  magnitude: 1e300,
  /** Different types by which sites are counted. */
  types: 1000,
  /** Numbers held for the counts by site and type. */
  countsHeld: 500_000_000,
  /** Links held in memory at once: an explicit graph, a spanner, a graphology export. */
  linksHeld: 500_000_000,
  /** Links written to one file. */
  linksWritten: 1_000_000_000,
  /** Bytes in one record of a text table. */
  lineBytes: 64 * 2 ** 20,
  /** Bytes of a streamed text table, after unpacking. */
  unpackedBytes: 16 * 2 ** 30,
  /** Bytes of a format that is parsed whole (xlsx, Parquet), after unpacking. */
  documentBytes: 500 * 2 ** 20,
  /** Sites in an interactive page. Two vertices of a polygon count as one site. */
  pageSites: 2_000_000,
  /** Bytes of a distance oracle. */
  oracleBytes: 2 ** 31 - 2 ** 20,
});

/** The end of a refusal of too many sites. */
export const PAST_THE_LIMIT = ': for components, degrees or DBSCAN of more sites, use diskgraph.dask in Python';
