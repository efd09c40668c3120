/** What a search tells the bounds of a tree about itself, and what they can answer. */

/** No site of the node is a neighbour. */
export const MISSES = -1;
export const UNKNOWN = 0;
/** Every site of the node is. */
export const COVERS = 1;

export type Verdict = typeof MISSES | typeof UNKNOWN | typeof COVERS;

/** The query surely reaches none of the sites. */
export const CLEAR = -1;
/** The outline has no answer, as the sites are spread too widely for the query's reach. */
export const TOO_NEAR = -2;
