/** All the views of a picture, with their frames and names. */
import { plural } from '../base/words.js';
import { groupLabel } from './groups.js';
import type { View } from './map.js';
import { Omissions } from './omissions.js';
import { lookOf, paintMap } from './paint-map.js';
import { FRAME, MUTED, type Pen, textWidth, traceRect } from './pen.js';
import { type Scene, shareOf } from './scene.js';
import type { Sheet } from './sheet.js';

/** Returns notes on what was left out. */
export function paintSheet(pen: Pen, { views, panelled }: Sheet, scene: Scene): string[] {
  const omissions = new Omissions();
  const look = lookOf(views);
  const each = { ...scene, budget: shareOf(scene.budget, views.length) };
  for (const view of views) {
    if (!panelled) paintMap(pen, view, each, look, omissions);
    else {
      pen.group('panel', null, () => {
        paintHeading(pen, view, scene);
        paintMap(pen, view, each, look, omissions);
        // A box is frame enough.
        if (!view.map.periods.every(Boolean))
          pen.path({ stroke: FRAME, width: 1 }, (trace) => traceRect(trace, view.rect));
      });
    }
  }
  return omissions.notes(scene.geometry.shape, scene.links?.total ?? null);
}

function paintHeading(pen: Pen, view: View, { groupNames, off }: Scene): void {
  const { rect, map } = view;
  const { x, width } = map.periods.every(Boolean) ? view.window(0) : rect;
  const most = Math.max(4, Math.floor(width / textWidth('x', 13)));
  const label = groupLabel(groupNames[map.group]);
  // Names often differ only at their ends, so a long one loses its middle.
  const signs = [...label];
  const half = (most - 1) >> 1;
  const short = signs.length > most ? `${signs.slice(0, half).join('')}…${signs.slice(-half).join('')}` : label;
  const count = plural(map.sites.length - off.filter((site) => map.has(site)).length, 'site');
  pen.group('heading', { x, y: rect.y - 18, width: Math.max(0, width), height: 18 }, () => {
    pen.text(x, rect.y - 5, short, { size: 12, bold: true });
    if (textWidth(short, 14) + textWidth(count, 11) + 8 < width)
      pen.text(x + width, rect.y - 5, count, { size: 11, colour: MUTED, anchor: 'end' });
  });
}
