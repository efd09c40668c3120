/** The list that chooses between all groups side by side and one alone. */
import { groupLabel } from '../draw/groups.js';
import type { PageData } from '../draw/page-data.js';
import { element } from './dom.js';

/** A longer list is slow to open. A later group joins it when it is shown. */
const MOST_LISTED = 5000;

export class GroupChooser {
  private readonly list = element<HTMLSelectElement>('group');
  private names: string[] = [];
  private groups: Int32Array | undefined;

  constructor(changed: () => void) {
    this.list.addEventListener('change', changed);
  }

  reset({ geometry, groupNames, request }: PageData): void {
    [this.names, this.groups] = [groupNames, geometry.groups];
    element('group-row').hidden = groupNames.length < 2;
    this.list.replaceChildren(
      new Option('All, side by side', ''),
      ...groupNames.slice(0, MOST_LISTED).map((_, group) => this.optionFor(group)),
    );
    this.choose(request.group);
  }

  /** Undefined for all. */
  get group(): number | undefined {
    return this.list.value === '' ? undefined : Number(this.list.value);
  }

  hides(site: number | undefined): boolean {
    return site !== undefined && this.group !== undefined && this.groups?.[site] !== this.group;
  }

  /** Turns to the group of these sites if one is hidden, or to all if they are of several. Returns whether it turned. */
  follow(sites: (number | undefined)[]): boolean {
    if (!sites.some((site) => this.hides(site))) return false;
    const [group, ...others] = new Set(sites.flatMap((site) => (site === undefined ? [] : [this.groups?.[site]])));
    this.choose(others.length === 0 ? group : undefined);
    return true;
  }

  private choose(group: number | undefined): void {
    this.list.value = String(group ?? '');
    if (this.list.selectedIndex >= 0 || group === undefined) return;
    this.list.add(this.optionFor(group));
    this.list.value = String(group);
  }

  private optionFor(group: number): HTMLOptionElement {
    return new Option(groupLabel(this.names[group]), String(group));
  }
}
