/**
 * The page's single state. Controls change it and subscribe to its topics, which is how they learn of each other's
 * changes.
 */
import type { Ids } from '../../datasets/ids.js';
import type { PageData } from '../../draw/page-data.js';
import { type Edit, type Scenario, type Rule, SiteIds, sizeWith } from './scenario.js';

/**
 * What a listener can subscribe to. `edits` fires at each step of a drag, and `change` once at its end. `settled` fires
 * when the picture is up to date.
 */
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

  emit(topic: Topic): void {
    for (const [topics, listener] of this.listeners) if (topics.includes(topic)) listener();
  }

  get scenario(): Scenario {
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
    this.emit('data');
  }

  setRule(rule: Partial<Rule>): void {
    this.rule = { ...this.rule, ...rule };
    this.emit('rule');
  }

  setGroup(group: number | undefined): void {
    this.group = group;
    if (this.hides(this.selected)) this.select(undefined);
    this.emit('group');
  }

  select(site: number | undefined): void {
    if (site === this.selected) return;
    this.selected = site;
    this.emit('selection');
  }

  /** Whether a site is outside the group that is shown. */
  hides(site: number | undefined): boolean {
    return site !== undefined && this.group !== undefined && this.siteAt(site).group !== this.group;
  }

  /** The current state of a site, with any edit applied. */
  siteAt(site: number): Edit {
    const edit = this.edits.findLast((other) => other.site === site);
    if (edit) return edit;
    const { x, y, z, r, groups, times } = this.data.geometry;
    const radius = typeof r === 'number' ? undefined : r[site];
    const id = this.ids.at(site);
    return { site, id, x: x[site], y: y[site], z: z?.[site], r: radius, group: groups?.[site], time: times?.[site], on: true };
  }

  /** One step of a drag. All its steps are one edit, which `commit` ends. */
  drag(edit: Edit): void {
    this.beforeDrag ??= this.edits;
    this.edits = [...this.beforeDrag, edit];
    this.emit('edits');
  }

  commit(words: string, edit: Edit): void {
    const before = this.beforeDrag ?? this.edits;
    const shown = this.edits.at(-1) === edit;
    [this.edits, this.beforeDrag] = [shown ? this.edits : [...before, edit], null];
    this.change = { words, site: edit.site, before };
    if (!shown) this.emit('edits');
    this.select(edit.site);
    this.emit('change');
  }

  undo(words: (edit: Edit) => string): void {
    const last = this.edits.at(-1);
    if (!last || this.dragging) return;
    this.change = { words: words(last), site: last.site, before: this.edits };
    this.edits = this.edits.slice(0, -1);
    if ((this.selected ?? -1) >= this.size) this.selected = undefined;
    this.emit('edits');
    this.emit('change');
  }
}
