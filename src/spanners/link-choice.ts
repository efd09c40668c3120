import type { IntList } from '../base/arrays.js';
import type { SiteTree } from '../spatial/tree/site-tree.js';
import { Budget } from '../base/monitor.js';
import { CellSearch } from './cell-search.js';
import { ConeSearch } from './cone-search.js';
import { Cones } from './cones.js';

/** The nodes that the cones may open for a site, on average: so many, and so many for each cone. */
const ALLOWANCE = 64;
const PER_CONE = 6;
/** After the cones have failed, the cells go on for so many sites, as the next ones are likely to be as hard. */
const STREAK = 64;
/** How many sites' allowances can be saved. */
const MOST_SAVED = 8;

/** Chooses each site's links by the cones, which are quicker; or, past their budget, by the cells, which have a proven bound. */
export class LinkChoice {
  private readonly cones: ConeSearch;
  private cells: CellSearch | null = null;
  private streak = 0;
  private readonly budget: Budget;

  constructor(
    private readonly tree: SiteTree,
    private readonly coneCount: number,
  ) {
    this.cones = new ConeSearch(tree, new Cones(coneCount));
    const allowance = ALLOWANCE + PER_CONE * coneCount;
    this.budget = new Budget(tree.disks.monitor, allowance, MOST_SAVED * allowance);
  }

  /** The slots whose links to q are kept. The next call overwrites them. */
  choose(q: number): IntList {
    const { cones, budget } = this;
    if (this.streak === 0) {
      budget.grant(1);
      if (cones.search(q, budget)) return cones.chosen;
      this.tree.disks.monitor.record('spanner: cells');
      this.streak = STREAK;
    }
    this.streak--;
    this.cells ??= new CellSearch(this.tree, this.coneCount);
    this.cells.search(q);
    return this.cells.chosen;
  }
}
