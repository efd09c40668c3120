import { idsOfPage, type PageData } from '../draw/page-data.js';
import { Ids } from '../datasets/ids.js';
import { TextList } from '../base/texts.js';
import { type Edit, latestOf } from './plan.js';

/** The ids that were read, and those of added sites. The list is made again only when those change. */
export class SiteIds {
  private readonly read: Ids;
  private all: Ids;
  private added = '';

  constructor(data: PageData) {
    this.all = this.read = idsOfPage(data);
  }

  with(edits: readonly Edit[]): Ids {
    const { read } = this;
    const added = latestOf(edits).flatMap(({ site, id }) => (site < read.size ? [] : [id]));
    if (String(added) === this.added) return this.all;
    this.added = String(added);
    return (this.all = added.length === 0 ? read : new Ids(read.size + added.length, TextList.of([...read, ...added])));
  }
}
