/**
 * Editing sites: the bar and the keys that add, move, resize and switch them off, dragging, and the note on each edit's
 * effect.
 */
import type { View } from '../../draw/map/view.js';
import type { OverlayRequest } from '../../draw/scene/overlay-request.js';
import { faultOf } from '../../graphs/input/sites.js';
import { ARROWS, type MapCanvas } from '../canvas/map-canvas.js';
import { positionAt } from '../canvas/maps.js';
import { element, input, say, showError } from '../dom.js';
import { type Edit, nameOf, radiusUnder } from '../state/scenario.js';
import type { Change, State } from '../state/state.js';
import { BackgroundWorker } from '../worker/client.js';

/** The pixels that Shift and an arrow move a site by. */
const NUDGE = 10;
const GROWTH = 1.25;

export class Editor {
  private adding = false;

  constructor(
    private readonly state: State,
    private readonly canvas: MapCanvas,
  ) {
    canvas.grabs = new SiteDrag(state, canvas, () => input('editing').checked && !this.adding && this.movable).grabs;
    state.on(['data'], () => ((input('editing').checked = false), this.setAdding(false)));
    state.on(['rule', 'edits', 'selection'], () => this.show());
    input('editing').addEventListener('change', () => this.setAdding(false));
    element('add').addEventListener('click', () => {
      this.setAdding(!this.adding);
      if (this.adding) element('map').focus();
    });
    element('undo').addEventListener('click', () => this.undo());
    element('switch').addEventListener('click', () => this.toggle());
    for (const field of ['x', 'y', 'z', 'r'] as const)
      input(`site-${field}`).addEventListener('change', () => this.type(field));
    document.addEventListener('keydown', (event) => {
      const typing = (event.target as Element).matches('input:not([type=checkbox], [type=range]), dialog *');
      if (typing || !(event.ctrlKey || event.metaKey) || event.key !== 'z') return;
      event.preventDefault();
      this.undo();
    });
  }

  /**
   * Handles a click or Enter on the map, given the site there or -1. Returns true if it served editing, and so must not
   * start a route.
   */
  pick(site: number, x: number, y: number): boolean {
    if (this.adding) this.add(x, y);
    else this.state.select(site < 0 ? undefined : site);
    return input('editing').checked;
  }

  /** Handles a key pressed on the map, and returns whether it was used. */
  press({ key, shiftKey }: KeyboardEvent): boolean {
    const { site } = this;
    if (key === 'Escape' && this.adding) this.setAdding(false);
    else if (key === 'a' && this.movable) this.add(...this.canvas.middle);
    else if (!site) return false;
    else if (key === 'Delete' || key === 'Backspace') this.toggle();
    else if (!this.movable) return false;
    else if (key === '[' || key === ']')
      this.resize(site, Number((this.radiusOf(site) * (key === ']' ? GROWTH : 1 / GROWTH)).toPrecision(3)));
    else if (shiftKey && Object.hasOwn(ARROWS, key)) this.nudge(site, ARROWS[key]);
    else return false;
    return true;
  }

  private get site(): Edit | undefined {
    const { selected } = this.state;
    return selected === undefined ? undefined : this.state.siteAt(selected);
  }

  private get movable(): boolean {
    return !this.state.data.geometry.polygons;
  }

  private radiusOf({ r }: Edit): number {
    return radiusUnder(this.state.data.geometry, this.state.rule, r);
  }

  /** A new site takes its radius, height and group from the nearest one. */
  private add(x: number, y: number): void {
    const { state, canvas } = this;
    const view = canvas.viewNear(x, y);
    const near = view ? canvas.siteNear(x, y, Infinity, [view]) : -1;
    const position = view && positionAt(view, x, y, view.map.z?.[near]);
    if (!position) return showError('there is no place there: choose one on the map');
    let count = state.size - state.data.geometry.x.length + 1;
    while (state.ids.has(`new-${count}`)) count++;
    const nearest = state.siteAt(near);
    const r = typeof state.data.geometry.r === 'number' ? undefined : nearest.r;
    const edit = { ...nearest, ...position, r, site: state.size, id: `new-${count}`, on: true };
    input('editing').checked = true;
    this.setAdding(false);
    state.commit(`Adding ${edit.id}`, edit);
  }

  private nudge(site: Edit, [right, down]: [number, number]): void {
    const position = this.canvas.shifted(site, NUDGE * right, NUDGE * down);
    if (position) this.state.commit(`Moving ${nameOf(site)}`, { ...site, ...position });
  }

  private resize(site: Edit, radius: number): void {
    const { data, rule } = this.state;
    const factor = typeof data.geometry.r === 'number' ? 1 : rule.reach || 1;
    this.state.commit(`Resizing ${nameOf(site)}`, { ...site, r: radius / factor });
  }

  private toggle(): void {
    const { site } = this;
    if (site) this.state.commit(`Switching ${site.on ? 'off' : 'on'} ${nameOf(site)}`, { ...site, on: !site.on });
  }

  private undo(): void {
    this.state.undo((edit) => `Undoing the edit of ${nameOf(edit)}`);
  }

  private type(field: 'x' | 'y' | 'z' | 'r'): void {
    const { site } = this;
    if (!site) return;
    const value = input(`site-${field}`).valueAsNumber;
    const curved = this.state.data.geometry.sphereRadius !== null;
    const column = curved && field === 'x' ? 'lon' : curved && field === 'y' ? 'lat' : field;
    const fault = Number.isNaN(value) ? 'give a number' : faultOf(value, column);
    if (fault) showError(fault);
    else if (field === 'r') this.resize(site, value);
    else this.state.commit(`Moving ${nameOf(site)}`, { ...site, [field]: value });
  }

  private setAdding(adding: boolean): void {
    this.adding = adding;
    element('add').ariaPressed = String(adding);
    element('map').classList.toggle('adding', adding);
    this.show();
  }

  private hint(): string {
    if (this.adding) return 'Click where the new site goes, or press Enter for the middle of the map.';
    if (!this.movable) return 'Click the dot of a shape to switch it off.';
    return input('editing').checked
      ? 'Drag a site to move it. Click one to change its radius or switch it off.'
      : 'Tick “Edit sites” to drag them. Click one to change its radius or switch it off.';
  }

  private show(): void {
    const { site, movable, state } = this;
    const { geometry, unit } = state.data;
    element('add').hidden = element('site-fields').hidden = !movable;
    element('undo').ariaDisabled = String(state.edits.length === 0);
    element('site').hidden = !site || this.adding;
    say('edit-hint', site && !this.adding ? '' : this.hint());
    if (!site) return;
    say('site-id', nameOf(site));
    say('switch', site.on ? 'Switch off' : 'Switch on');
    say('site-x-name', geometry.sphereRadius === null ? 'x' : 'lon');
    say('site-y-name', geometry.sphereRadius === null ? 'y' : 'lat');
    say('site-r-name', `radius${unit && ` (${unit})`}`);
    element('site-z-row').hidden = !geometry.z;
    for (const [field, value] of Object.entries({ x: site.x, y: site.y, z: site.z, r: this.radiusOf(site) }))
      input(`site-${field}`).value = String(value ?? '');
  }
}

/** A press that moves by fewer pixels is a click. */
const DRAG_THRESHOLD = 4;

/** Lets a site be dragged, by mouse or touch. */
class SiteDrag {
  private held: { site: number; view: View; x: number; y: number } | null = null;

  constructor(state: State, canvas: MapCanvas, allowed: () => boolean) {
    const map = element('map');
    map.addEventListener('pointerdown', ({ offsetX: x, offsetY: y, button, isPrimary, pointerId }) => {
      const site = allowed() && button === 0 && isPrimary ? canvas.siteNear(x, y) : -1;
      const view = site < 0 ? undefined : canvas.layout.views.find(({ map: flat }) => flat.has(site));
      if (!view) return;
      this.held = { site, view, x, y };
      map.setPointerCapture(pointerId);
    });
    map.addEventListener('pointermove', ({ offsetX, offsetY, isPrimary }) => {
      const { held } = this;
      if (!held || !isPrimary || (!state.dragging && Math.hypot(offsetX - held.x, offsetY - held.y) < DRAG_THRESHOLD))
        return;
      const { site, view } = held;
      // A site stays in its own panel, where it can be seen.
      const { x, y, width, height } = view.rect;
      const right = Math.max(x, Math.min(x + width, offsetX));
      const position = positionAt(view, right, Math.max(y, Math.min(y + height, offsetY)), view.map.z?.[site]);
      if (!position) return;
      state.drag({ ...state.siteAt(site), ...position });
      state.select(site);
    });
    for (const type of ['pointerup', 'pointercancel']) {
      map.addEventListener(type, () => {
        const edit = this.held && state.dragging && state.siteAt(this.held.site);
        this.held = null;
        if (!edit) return;
        canvas.ignoreClick();
        state.commit(`Moving ${nameOf(edit)}`, edit);
      });
    }
  }

  /** Whether the current pointer press is on a site, and so must not pan. */
  readonly grabs = (): boolean => this.held !== null;
}

/** Keeps up the line that says what the last edit changed. A background worker finds that once the picture is drawn. */
export function startChangeNote(state: State, requestOf: () => OverlayRequest): void {
  const background = new BackgroundWorker();
  let pendingChange: Change | null = null;
  const clear = (): void => {
    pendingChange = null;
    background.drop();
    say('change', '');
  };
  const explain = async ({ words, before, site }: Change): Promise<void> => {
    // An edit that is undone may belong to a group other than the one shown.
    const scenario = site < state.size && !state.hides(site) ? state.scenario : { ...state.scenario, group: undefined };
    const difference = await background
      .ask('compare', state.data.geometry, scenario, before, site, requestOf())
      .catch((error: Error) => error.message);
    if (difference !== null) say('change', `${words}: ${difference}.`);
  };
  state.on(['data', 'rule', 'edits'], clear);
  state.on(['change'], () => (pendingChange = state.change));
  state.on(['settled'], () => {
    if (pendingChange) void explain(pendingChange);
    pendingChange = null;
  });
}
