/** The legend. An entry that stands for some sites is a button that zooms to them. */
import type { LegendEntry } from '../../draw/scene/colouring.js';
import { coloursOf, legendOf, type Scene } from '../../draw/scene/scene.js';
import { element } from '../dom.js';

const KEYS = { dot: '●', line: '━', arrow: '→', ring: '○' };

function sitesOf(scene: Scene, { colours, key }: LegendEntry): (site: number) => boolean {
  if (key) {
    const sites = new Set(scene.overlay.route ?? scene.overlay.marked);
    return (site) => sites.has(site);
  }
  const { classes, palette } = coloursOf(scene);
  const chosen = palette.map((colour) => colours.includes(colour));
  return (site) => chosen[classes[site]];
}

export class Legend {
  private scene!: Scene;
  private shown = '';

  constructor(private readonly zoomTo: (has: (site: number) => boolean) => void) {}

  show(scene: Scene): void {
    const entries = legendOf(scene);
    this.scene = scene;
    // A legend that has not changed keeps its elements, and so the focus.
    if (JSON.stringify(entries) === this.shown) return;
    this.shown = JSON.stringify(entries);
    element('legend').replaceChildren(...entries.map((entry) => this.itemFor(entry)));
  }

  private itemFor(entry: LegendEntry): HTMLElement {
    const { colours, label, key } = entry;
    const item = document.createElement('li');
    const holder = key === 'arrow' ? item : item.appendChild(document.createElement('button'));
    for (const colour of colours) {
      const swatch = holder.appendChild(document.createElement('span'));
      [swatch.textContent, swatch.ariaHidden, swatch.style.color] = [KEYS[key ?? 'dot'], 'true', colour];
    }
    holder.append(label);
    if (holder === item) return item;
    holder.title = 'Zoom to these sites';
    holder.addEventListener('click', () => this.zoomTo(sitesOf(this.scene, entry)));
    return item;
  }
}
