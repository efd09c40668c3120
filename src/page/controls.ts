/** The side panel's inputs, read and set as a rule and a request. */
import type { OverlayRequest } from '../draw/overlay-request.js';
import type { PageData } from '../draw/page-data.js';
import type { Ids } from '../datasets/ids.js';
import { limits } from '../limits.js';
import { element, input, say } from './dom.js';
import { GroupChooser } from './group-chooser.js';
import type { Rule } from './messages.js';

/** The slider's steps for a factor of ten. */
const STEPS = 60;

export class Controls {
  from: number | undefined;
  to: number | undefined;
  private stretch: number | undefined;
  private minSites: number | undefined;
  /** The reach in the middle of the slider, and what a number in the box is multiplied by. */
  private middle = 1;
  private unitSize = 1;
  private reach = 1;
  private ids!: Ids;
  private readonly chooser: GroupChooser;

  /** @param changed - Called with whether the rule or the group changed, or only the overlay. */
  constructor(changed: (rule: boolean) => void, failed: (message: string) => void) {
    this.chooser = new GroupChooser(() => {
      if (this.chooser.hides(this.from)) this.pick(-1);
      else if (this.chooser.hides(this.to)) this.dropEnd();
      changed(true);
    });
    input('slider').addEventListener('input', () => {
      const step = input('slider').valueAsNumber;
      this.setReach(step === 0 ? this.middle : Number((this.middle * 10 ** (step / STEPS)).toPrecision(3)));
      changed(true);
    });
    input('reach').addEventListener('change', () => {
      const reach = Number((input('reach').valueAsNumber * this.unitSize).toPrecision(this.unitSize === 1 ? 17 : 15));
      if (!(reach >= 0 && reach <= limits.magnitude)) return failed('give a number, 0 or more');
      this.centre(reach);
      changed(true);
    });
    input('model').addEventListener('change', () => changed(true));
    for (const id of ['show', 'weighted']) input(id).addEventListener('change', () => changed(false));
    for (const end of ['from', 'to'] as const) {
      input(end).addEventListener('change', () => {
        const id = input(end).value.trim();
        if (id && this.ids.faultOf(id)) return failed(this.ids.faultOf(id));
        this[end] = id ? this.ids.siteOf(id) : undefined;
        this.showEnds(true);
        changed(this.chooser.follow([this.from, this.to]));
      });
    }
  }

  reset(data: PageData, ids: Ids): void {
    const {
      geometry: { r, z, directed, shape },
      unit,
      request,
    } = data;
    this.chooser.reset(data);
    this.ids = ids;
    const ranged = typeof r === 'number';
    this.unitSize = ranged && unit === 'm' && r >= 1000 ? 1000 : 1;
    this.centre(ranged ? r : 1);
    say('reach-name', ranged ? `Range${unit && ` (${this.unitSize > 1 ? 'km' : unit})`}` : 'Radius scale');
    say('shapes-name', z ? 'Balls' : `${shape[0].toUpperCase()}${shape.slice(1)}s`);
    element('reach-controls').hidden = shape === 'polygon';
    element('model-row').hidden = shape !== 'disk';
    input('model').value = directed ? 'transmission' : 'disk';
    input('show').value = request.show;
    input('weighted').checked = request.weighted ?? false;
    [this.from, this.to, this.stretch] = [request.from, request.to, request.stretch];
    this.minSites = request.minSites;
    this.showEnds(false);
  }

  get rule(): Rule {
    return { reach: this.reach, directed: input('model').value === 'transmission' };
  }

  get request(): OverlayRequest {
    const { from, to, stretch, minSites } = this;
    return {
      show: input('show').value as OverlayRequest['show'],
      from,
      to,
      stretch,
      minSites,
      group: this.chooser.group,
      weighted: input('weighted').checked,
    };
  }

  /** The first pick is a source, and the second the end of a route. A pick of nothing, -1, clears both. */
  pick(site: number): void {
    const second =
      this.from !== undefined && this.to === undefined && site !== this.from && input('show').value !== 'cycle';
    [this.from, this.to] = site < 0 ? [] : second ? [this.from, site] : [site];
    this.showEnds(true);
  }

  private dropEnd(): void {
    this.to = undefined;
    this.showEnds(true);
  }

  private showEnds(follow: boolean): void {
    const { from, to } = this;
    input('from').value = from === undefined ? '' : this.ids.at(from);
    input('to').value = to === undefined ? '' : this.ids.at(to);
    const show = input('show');
    if (!follow || (show.value === 'cycle' && to === undefined)) return;
    if (from !== undefined) show.value = to === undefined ? 'hops' : 'path';
    else if (show.value === 'hops' || show.value === 'path') show.value = 'components';
  }

  private centre(reach: number): void {
    this.middle = reach || this.middle;
    input('slider').value = reach ? '0' : String(-STEPS);
    this.setReach(reach);
  }

  private setReach(reach: number): void {
    this.reach = reach;
    input('reach').value = input('slider').ariaValueText = String(
      this.unitSize === 1 ? reach : Number((reach / this.unitSize).toPrecision(15)),
    );
  }
}
