/** The page's elements. Users' text only ever goes into `textContent` or `value`. */
import type { LegendEntry } from '../draw/colouring.js';

export function element<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export const input = (id: string): HTMLInputElement => element<HTMLInputElement>(id);

export function say(id: string, text: string): void {
  element(id).textContent = text;
}

export function sentence(text: string): string {
  return `${text[0].toUpperCase()}${text.slice(1)}.`;
}

export function showError(message: string): void {
  say('error', message && sentence(message));
  element('error').hidden = message === '';
}

const KEYS = { dot: '●', line: '━', arrow: '→', ring: '○' };

export function showLegend(entries: LegendEntry[]): void {
  element('legend').replaceChildren(
    ...entries.map(({ colours, label, key }) => {
      const item = document.createElement('li');
      for (const colour of colours) {
        const swatch = item.appendChild(
          Object.assign(document.createElement('span'), { textContent: KEYS[key ?? 'dot'], ariaHidden: 'true' }),
        );
        swatch.style.color = colour;
      }
      item.append(label);
      return item;
    }),
  );
}

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
