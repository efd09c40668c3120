/** Dragging a site, by mouse or touch. */
import type { View } from '../draw/map.js';
import { element } from './dom.js';
import type { MapCanvas } from './map-canvas.js';
import { positionAt } from './placing.js';
import { nameOf } from './plan.js';
import type { State } from './state.js';

/** A press that moves by fewer pixels is a click. */
const SLACK = 4;

export class SiteDrag {
  private held: { site: number; view: View; x: number; y: number } | null = null;

  constructor(state: State, canvas: MapCanvas, allowed: () => boolean) {
    const map = element('map');
    map.addEventListener('pointerdown', ({ offsetX: x, offsetY: y, button, isPrimary, pointerId }) => {
      const site = allowed() && button === 0 && isPrimary ? canvas.siteNear(x, y) : -1;
      const view = site < 0 ? undefined : canvas.sheet.views.find(({ map: flat }) => flat.has(site));
      if (!view) return;
      this.held = { site, view, x, y };
      map.setPointerCapture(pointerId);
    });
    map.addEventListener('pointermove', ({ offsetX, offsetY, isPrimary }) => {
      const { held } = this;
      if (!held || !isPrimary || (!state.dragging && Math.hypot(offsetX - held.x, offsetY - held.y) < SLACK)) return;
      const { site, view } = held;
      // A site stays in its own panel, where it can be seen.
      const { x, y, width, height } = view.rect;
      const right = Math.max(x, Math.min(x + width, offsetX));
      const position = positionAt(view, right, Math.max(y, Math.min(y + height, offsetY)));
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

  /** Whether the press in hand is on a site, and so must not pan. */
  readonly grabs = (): boolean => this.held !== null;
}
