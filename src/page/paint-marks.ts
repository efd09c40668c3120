/** What only the page draws: a cross on each site that is off, and a ring on the selected one. */
import { MUTED, type Pen } from '../draw/pen.js';
import type { Sheet } from '../draw/sheet.js';

export function paintMarks(pen: Pen, { views }: Sheet, off: number[], selected: number | undefined): void {
  for (const view of views) {
    pen.path({ stroke: MUTED, width: 1.2 }, (trace) => {
      for (const site of off.filter((other) => view.shows(other))) {
        for (const side of [-5, 5]) {
          trace.moveTo(view.x(site) - 5, view.y(site) - side);
          trace.lineTo(view.x(site) + 5, view.y(site) + side);
        }
      }
    });
    if (selected === undefined || !view.shows(selected)) continue;
    for (const ink of [
      { stroke: '#fff', width: 4 },
      { stroke: '#b0127a', width: 2 },
    ])
      pen.path(ink, (trace) => trace.circle(view.x(selected), view.y(selected), 11));
  }
}
