import type { Ids } from '../../datasets/ids.js';
import type { PageData } from '../../draw/page-data.js';
import { type Edit, type Plan, type Rule, SiteIds, sizeWith } from './scenario.js';

/** `edits` is told at each step of a drag, and `change` once at its end. `settled` follows a picture that is up to date. */
export type Topic = 'data' | 'rule' | 'group' | 'request' | 'edits' | 'change' | 'selection' | 'settled';

/** The last thing done or undone. */
export interface Change {
  /** Such as "Moving a". */
  words: string;
  site: number;
  before: readonly Edit[];
}

export class State {
  rule: Rule = { reach: 1, directed: false };
  group: number | undefined;
  edits: readonly Edit[] = [];
  change: Change | null = null;
  selected: number | undefined;
  /** While a site is being dragged, the edits from before. */
  private beforeDrag: readonly Edit[] | null = null;
  private siteIds: SiteIds;
  private readonly listeners: [Topic[], () => void][] = [];

  constructor(public data: PageData) {
    this.siteIds = new SiteIds(data);
  }

  on(topics: Topic[], listener: () => void): void {
    this.listeners.push([topics, listener]);
  }

  tell(topic: Topic): void {
    for (const [topics, listener] of this.listeners) if (topics.includes(topic)) listener();
  }

  get plan(): Plan {
    return { edits: this.edits, rule: this.rule, group: this.group };
  }

  get ids(): Ids {
    return this.siteIds.with(this.edits);
  }

  get size(): number {
    return sizeWith(this.data.geometry, this.edits);
  }

  get dragging(): boolean {
    return this.beforeDrag !== null;
  }

  adopt(data: PageData): void {
    const { r, gap, polygons, directed } = data.geometry;
    [this.data, this.siteIds, this.group] = [data, new SiteIds(data), data.request.group];
    [this.edits, this.change, this.selected, this.beforeDrag] = [[], null, undefined, null];
    this.rule = { reach: polygons ? gap : typeof r === 'number' ? r : 1, directed };
    this.tell('data');
  }

  setRule(rule: Partial<Rule>): void {
    this.rule = { ...this.rule, ...rule };
    this.tell('rule');
  }

  setGroup(group: number | undefined): void {
    this.group = group;
    if (this.hides(this.selected)) this.select(undefined);
    this.tell('group');
  }

  select(site: number | undefined): void {
    if (site === this.selected) return;
    this.selected = site;
    this.tell('selection');
  }

  /** Whether a site is outside the group that is shown. */
  hides(site: number | undefined): boolean {
    return site !== undefined && this.group !== undefined && this.siteAt(site).group !== this.group;
  }

  /** A site as it now is. */
  siteAt(site: number): Edit {
    const edit = this.edits.findLast((other) => other.site === site);
    if (edit) return edit;
    const { x, y, z, r, groups } = this.data.geometry;
    const radius = typeof r === 'number' ? undefined : r[site];
    const id = this.ids.at(site);
    return { site, id, x: x[site], y: y[site], z: z?.[site], r: radius, group: groups?.[site], on: true };
  }

  /** One step of a drag. All its steps are one edit, which `commit` ends. */
  drag(edit: Edit): void {
    this.beforeDrag ??= this.edits;
    this.edits = [...this.beforeDrag, edit];
    this.tell('edits');
  }

  commit(words: string, edit: Edit): void {
    const before = this.beforeDrag ?? this.edits;
    const shown = this.edits.at(-1) === edit;
    [this.edits, this.beforeDrag] = [shown ? this.edits : [...before, edit], null];
    this.change = { words, site: edit.site, before };
    if (!shown) this.tell('edits');
    this.select(edit.site);
    this.tell('change');
  }

  undo(words: (edit: Edit) => string): void {
    const last = this.edits.at(-1);
    if (!last || this.dragging) return;
    this.change = { words: words(last), site: last.site, before: this.edits };
    this.edits = this.edits.slice(0, -1);
    if ((this.selected ?? -1) >= this.size) this.selected = undefined;
    this.tell('edits');
    this.tell('change');
  }
}
