/** What a search tells the bounds of a tree about itself, and what they can answer. */

/** A site that asks. It reaches a site of radius b within the arc or distance `own + b`. */
export interface QueryDisk {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly own: number;
  /** The absolute part of the filter's error bound. */
  readonly error: number;
}

/** No site of the node is a neighbour. */
export const MISSES = -1;
export const UNKNOWN = 0;
/** Every site of the node is. */
export const COVERS = 1;

export type Verdict = typeof MISSES | typeof UNKNOWN | typeof COVERS;

/** The edge of all that some sites reach, in a form that one binary search or a few can ask. */
export interface Outline {
  /** A site that the query reaches, or misses by a rounding error; else `CLEAR`, or `TOO_NEAR`. */
  find(query: QueryDisk): number;
}

/** The query surely reaches none of the sites. */
export const CLEAR = -1;
/** The outline has no answer, as the sites are spread too widely for the query's reach. */
export const TOO_NEAR = -2;
