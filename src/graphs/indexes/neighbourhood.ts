/** The question "which sites are this site's neighbours?", as a site tree answers it and as lists of links do. */
import { DENSE, RangeQuery } from '../../spatial/tree/range-query.js';
import { countNeighbours, listNeighbours, RadiusRange } from '../../spatial/tree/searches.js';
import type { SiteTree } from '../../spatial/tree/site-tree.js';
import type { Direction, GraphIndex, Lists } from './questions.js';

/** Lists the neighbours of one slot at a time into `found`, and returns how many there are. */
export interface Neighbourhood {
  readonly found: Int32Array;
  /** How many steps its questions have taken beyond listing their answers. */
  readonly steps: number;
  /**
   * Lists the neighbours within `maxLength`. Longer links may be included, but in a geometric graph only by a rounding
   * error.
   */
  all(s: number, maxLength: number): number;
  /** The same, but at most `cap`, and only those after s in a fixed order: by radius, or else by degree. */
  larger(s: number, maxLength: number, cap: number): number;
  /** Counts without listing. */
  count(s: number): number;
}

export function neighbourhoodOf({ tree, lists }: GraphIndex, direction: Direction): Neighbourhood {
  return tree ? new TreeNeighbourhood(tree, direction) : listNeighbourhood(lists as Lists, direction);
}

const ANY_RADIUS = new RadiusRange();

export class TreeNeighbourhood implements Neighbourhood {
  readonly found: Int32Array;
  private readonly query: RangeQuery;
  private readonly counter: RangeQuery;
  private readonly radii = new RadiusRange();

  constructor(tree: SiteTree, direction: Direction) {
    this.found = new Int32Array(tree.disks.size);
    this.query = new RangeQuery(tree, direction);
    this.counter = new RangeQuery(tree, direction, null, DENSE);
  }

  get steps(): number {
    return this.query.budget.spent + this.counter.budget.spent;
  }

  all(s: number, maxLength: number): number {
    return listNeighbours(this.query, s, maxLength, ANY_RADIUS, -1, this.found);
  }

  larger(s: number, maxLength: number, cap: number): number {
    this.radii.least = this.query.tree.disks.r[s];
    this.radii.after = s;
    return listNeighbours(this.query, s, maxLength, this.radii, cap, this.found);
  }

  /** Lists up to `cap` neighbours whose radii lie in a range. */
  within(s: number, radii: RadiusRange, cap: number): number {
    return listNeighbours(this.query, s, Infinity, radii, cap, this.found);
  }

  count(s: number): number {
    return countNeighbours(this.counter, s);
  }
}

function listNeighbourhood(lists: Lists, direction: Direction): Neighbourhood {
  const { offsets, targets } = lists(direction);
  const [out, into] = [lists('out'), lists('in')];
  const found = new Int32Array(out.size);
  // Taking each triangle from its vertex of least degree bounds the work by m^1.5.
  const larger = (s: number): number => {
    const own = out.degree(s) + into.degree(s);
    let count = 0;
    for (let i = offsets[s]; i < offsets[s + 1]; i++) {
      if ((out.degree(targets[i]) + into.degree(targets[i]) - own || targets[i] - s) > 0) found[count++] = targets[i];
    }
    return count;
  };
  const count = (s: number): number => offsets[s + 1] - offsets[s];
  const all = (s: number): number => {
    for (let i = offsets[s]; i < offsets[s + 1]; i++) found[i - offsets[s]] = targets[i];
    return count(s);
  };
  return { found, steps: 0, all, larger: (s, _, cap) => Math.min(cap, larger(s)), count };
}
