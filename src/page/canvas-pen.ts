import { DARK, FONT, type Ink, type Lettering, type Pen, type Rect, type Trace } from '../draw/pen.js';
import { fillSpecks } from './specks.js';

/** A canvas strokes many short paths far faster than one long one. */
const PIECES_PER_PATH = 64;

export class CanvasPen implements Pen {
  constructor(private readonly context: CanvasRenderingContext2D) {}

  path({ stroke, width = 1, strokeOpacity = 1, fill, fillOpacity = 1 }: Ink, draw: (trace: Trace) => void): void {
    const { context } = this;
    Object.assign(context, {
      strokeStyle: stroke,
      fillStyle: fill,
      lineWidth: width,
      lineJoin: 'round',
      lineCap: width > 1.5 ? 'round' : 'butt',
    });
    let pieces = 0;
    const flush = (): void => {
      context.globalAlpha = fillOpacity;
      if (fill) context.fill();
      context.globalAlpha = strokeOpacity;
      if (stroke) context.stroke();
      context.globalAlpha = 1;
      context.beginPath();
    };
    const moveTo = (x: number, y: number): void => {
      if (!fill && ++pieces % PIECES_PER_PATH === 0) flush();
      context.moveTo(x, y);
    };
    context.beginPath();
    draw({
      moveTo,
      lineTo: (x, y) => context.lineTo(x, y),
      closePath: () => context.closePath(),
      circle(x, y, radius) {
        moveTo(x + radius, y);
        context.arc(x, y, radius, 0, 2 * Math.PI);
      },
    });
    flush();
  }

  dots(points: Float64Array, radius: number, colour: string): void {
    const { context } = this;
    context.fillStyle = colour;
    // So small a square looks like a dot, and costs a fraction of one.
    if (radius <= 1.3) return fillSpecks(context, points, 1.8 * radius);
    for (let i = 0; i < points.length; i += 2) {
      context.beginPath();
      context.arc(points[i], points[i + 1], radius, 0, 2 * Math.PI);
      context.fill();
    }
  }

  text(
    x: number,
    y: number,
    text: string,
    { size = 13, anchor = 'start', bold, colour = DARK, halo }: Lettering = {},
  ): void {
    const { context } = this;
    Object.assign(context, {
      font: `${bold ? 'bold ' : ''}${size}px ${FONT}`,
      textAlign: anchor === 'middle' ? 'center' : anchor,
      fillStyle: colour,
      strokeStyle: '#fff',
      lineWidth: 3,
    });
    if (halo) context.strokeText(text, x, y);
    context.fillText(text, x, y);
  }

  group(_name: string, clip: Rect | null, draw: () => void): void {
    const { context } = this;
    context.save();
    if (clip) {
      context.beginPath();
      context.rect(clip.x, clip.y, clip.width, clip.height);
      context.clip();
    }
    draw();
    context.restore();
  }
}
