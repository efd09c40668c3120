/** The list that chooses between all groups side by side and one alone. */
import { groupLabel } from '../draw/groups.js';
import { element } from './dom.js';
import type { State } from './state.js';

/** A longer list is slow to open. A later group joins it when it is shown. */
const MOST_LISTED = 5000;

export class GroupChooser {
  private readonly list = element<HTMLSelectElement>('group');

  constructor(private readonly state: State) {
    const { list } = this;
    list.addEventListener('change', () => state.setGroup(list.value === '' ? undefined : Number(list.value)));
    state.on(['data'], () => {
      const { groupNames } = state.data;
      element('group-row').hidden = groupNames.length < 2;
      list.replaceChildren(
        new Option('All, side by side', ''),
        ...groupNames.slice(0, MOST_LISTED).map((_, group) => this.optionFor(group)),
      );
    });
    state.on(['data', 'group'], () => this.show(state.group));
  }

  /** Turns to the group of these sites if one is hidden, or to all if they are of several. */
  follow(sites: (number | undefined)[]): void {
    const { state } = this;
    if (!sites.some((site) => state.hides(site))) return;
    const [group, ...others] = new Set(sites.flatMap((site) => (site === undefined ? [] : [state.siteAt(site).group])));
    state.setGroup(others.length === 0 ? group : undefined);
  }

  private show(group: number | undefined): void {
    this.list.value = String(group ?? '');
    if (this.list.selectedIndex >= 0 || group === undefined) return;
    this.list.add(this.optionFor(group));
    this.list.value = String(group);
  }

  private optionFor(group: number): HTMLOptionElement {
    return new Option(groupLabel(this.state.data.groupNames[group]), String(group));
  }
}
