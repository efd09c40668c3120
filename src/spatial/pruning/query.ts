/**
 * The answers that the bounds of a tree give to a range query: a `Verdict` on a node, and the two special results of an
 * outline.
 */

/** No site of the node is a neighbour. */
export const MISSES = -1;
export const UNKNOWN = 0;
/** Every site of the node is a neighbour. */
export const COVERS = 1;

export type Verdict = typeof MISSES | typeof UNKNOWN | typeof COVERS;

/** The query surely reaches none of the sites. */
export const CLEAR = -1;
/** The outline has no answer, as the sites are spread too widely for the query's reach. */
export const TOO_NEAR = -2;
