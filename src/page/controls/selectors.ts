/**
 * The fields that select what is shown: the model, the group, the overlay, and the sites where a route starts and ends.
 */
import { groupLabel } from '../../draw/groups.js';
import { titleOfAround } from '../../draw/scene/around.js';
import type { OverlayRequest } from '../../draw/scene/overlay-request.js';
import { element, input, say, showError } from '../dom.js';
import type { State } from '../state/state.js';

export class Selectors {
  private from: number | undefined;
  private to: number | undefined;
  private minSites: number | undefined;
  private readonly chooser: GroupChooser;

  constructor(private readonly state: State) {
    this.chooser = new GroupChooser(state);
    state.on(['data'], () => this.reset());
    state.on(['group', 'edits'], () => {
      const gone = (site: number | undefined): boolean => (site ?? -1) >= state.size || state.hides(site);
      if (gone(this.from)) this.setEnds(undefined, undefined);
      else if (gone(this.to)) this.setEnds(this.from, undefined);
    });
    state.on(['data', 'request'], () => (element('min-sites-row').hidden = input('show').value !== 'dbscan'));
    input('model').addEventListener('change', () => state.setRule({ directed: input('model').value !== 'disk' }));
    for (const id of ['show', 'weighted']) input(id).addEventListener('change', () => state.emit('request'));
    input('min-sites').addEventListener('change', () => {
      const count = input('min-sites').valueAsNumber;
      if (!Number.isInteger(count) || count < 1) return showError('give a whole number of sites, 1 or more');
      this.minSites = count;
      state.emit('request');
    });
    for (const end of ['from', 'to'] as const) {
      input(end).addEventListener('change', () => {
        const id = input(end).value.trim();
        if (id && state.ids.faultOf(id)) return showError(state.ids.faultOf(id));
        this[end] = id ? state.ids.siteOf(id) : undefined;
        this.chooser.follow([this.from, this.to]);
        this.setEnds(this.from, this.to);
      });
    }
  }

  get request(): OverlayRequest {
    const { from, to, minSites } = this;
    const show = input('show').value as OverlayRequest['show'];
    const { stretch, around, ranking } = this.state.data.request;
    return {
      show,
      from,
      to,
      minSites,
      stretch,
      around: show === 'around' ? around : undefined,
      ranking: show === 'importance' ? ranking : undefined,
      weighted: input('weighted').checked,
    };
  }

  /**
   * Handles a picked site. The first is the source, and the second is the end of a route. Picking nothing, -1, clears
   * both. On the ranked map a site is picked to be switched off, so the map stays.
   */
  pick(site: number): void {
    if (input('show').value === 'importance') return;
    const second =
      this.from !== undefined && this.to === undefined && site !== this.from && input('show').value !== 'cycle';
    if (second && site >= 0) this.setEnds(this.from, site);
    else this.setEnds(site < 0 ? undefined : site, undefined);
  }

  private reset(): void {
    const { geometry, request } = this.state.data;
    const { z, directed, shape } = geometry;
    say('shapes-name', z ? 'Balls' : `${shape[0].toUpperCase()}${shape.slice(1)}s`);
    element('model-row').hidden = shape !== 'disk';
    input('model').value = directed ? 'transmission' : 'disk';
    const option = element<HTMLOptionElement>('around');
    option.hidden = option.disabled = !request.around;
    option.text = request.around ? titleOfAround(request.around) : '';
    input('show').value = request.show;
    input('weighted').checked = request.weighted ?? false;
    input('min-sites').value = String(request.minSites ?? input('min-sites').defaultValue);
    [this.from, this.to, this.minSites] = [request.from, request.to, request.minSites];
    this.showEnds();
  }

  /** Sets the ends, and switches to the overlay that suits them: hops for one end, and a path for two. */
  private setEnds(from: number | undefined, to: number | undefined): void {
    [this.from, this.to] = [from, to];
    this.showEnds();
    const show = input('show');
    if (from === undefined) {
      if (show.value === 'hops' || show.value === 'path') show.value = 'components';
    } else if (to !== undefined) show.value = 'path';
    else if (show.value !== 'cycle') show.value = 'hops';
    this.state.emit('request');
  }

  private showEnds(): void {
    for (const end of ['from', 'to'] as const) {
      const site = this[end];
      input(end).value = site === undefined ? '' : this.state.ids.at(site);
    }
  }
}

/** A longer list is slow to open. A later group joins it when it is shown. */
const MOST_LISTED = 5000;

/** The list that chooses between all groups side by side and one alone. */
class GroupChooser {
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

  /** If any of these sites is hidden, shows their group, or all groups if they belong to several. */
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
