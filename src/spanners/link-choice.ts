import type { IntList } from '../arrays.js';
import type { SiteTree } from '../spatial/site-tree.js';
import { allowed } from '../steps.js';
import { CellSearch } from './cell-search.js';
import { ConeSearch } from './cone-search.js';
import { Cones } from './cones.js';

/** The nodes that the cones may open for a site, at the least: so many, and so many for each cone. */
const ALLOWANCE = 128;
const PER_CONE = 8;
/** After the cones have failed, the cells go on for so many sites, as the next ones are likely to be as hard. */
const STREAK = 32;

/**
 * Chooses each site's links by the cones, which are quicker, or by the cells, which have a proven bound. The cones may
 * cost twice what the cells did when last used, so they waste no more than a constant times that bound.
 */
export class LinkChoice {
  private readonly cones: ConeSearch;
  private cells: CellSearch | null = null;
  private streak = 0;
  private lastCost = 0;

  constructor(
    private readonly tree: SiteTree,
    private readonly coneCount: number,
  ) {
    this.cones = new ConeSearch(tree, new Cones(coneCount));
  }

  /** The slots whose links to q are kept. The next call overwrites them. */
  choose(q: number): IntList {
    const allowance = allowed(Math.max(ALLOWANCE + PER_CONE * this.coneCount, 2 * this.lastCost));
    if (this.streak === 0 && this.cones.search(q, allowance)) return this.cones.chosen;
    this.cells ??= new CellSearch(this.tree, this.coneCount);
    this.lastCost = this.cells.search(q);
    if (this.lastCost > allowance) this.streak = 0;
    else this.streak = this.streak === 0 ? STREAK : this.streak - 1;
    return this.cells.chosen;
  }
}
