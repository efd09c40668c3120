/** The periodic sides of a box. */
import type { View } from './map.js';
import { MUTED, type Pen } from './pen.js';

export function paintBox(pen: Pen, view: View): void {
  const [across, down] = view.map.periods;
  if (!across && !down) return;
  const { x, y, width, height } = view.window();
  if (width < 0 || height < 0) return;
  const sides = [across, down].map((period, axis) => {
    const [shift, from, size] = axis === 0 ? [view.shiftX, x, width] : [view.shiftY, y, height];
    return (period ? [period.side, period.side + period.length] : [])
      .map((side) => side * view.scale + shift)
      .filter((at) => at >= from && at <= from + size);
  });
  pen.group('box', null, () =>
    pen.path({ stroke: MUTED, width: 1.2 }, (trace) => {
      for (const at of sides[0]) {
        trace.moveTo(at, y);
        trace.lineTo(at, y + height);
      }
      for (const at of sides[1]) {
        trace.moveTo(x, at);
        trace.lineTo(x + width, at);
      }
    }),
  );
}
