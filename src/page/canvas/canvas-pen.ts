/** The implementation of `Pen` for an HTML canvas. */
import {
  DARK,
  FONT,
  type PathStyle,
  type TextStyle,
  type Pen,
  type Polygon,
  type Rect,
  type Trace,
} from '../../draw/pen.js';

/** A canvas strokes many short paths far faster than one long one. */
const PIECES_PER_PATH = 64;

export class CanvasPen implements Pen {
  constructor(private readonly context: CanvasRenderingContext2D) {}

  path({ stroke, width = 1, strokeOpacity = 1, fill, fillOpacity = 1 }: PathStyle, draw: (trace: Trace) => void): void {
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
    // At this size a square looks like a dot, and is far quicker to draw.
    if (radius <= 1.3) return fillTinySquares(context, points, 1.8 * radius);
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
    { size = 13, anchor = 'start', bold, colour = DARK, halo }: TextStyle = {},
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

  group(_name: string, clip: Rect | Polygon | null, draw: () => void): void {
    const { context } = this;
    context.save();
    if (clip) {
      context.beginPath();
      if (Array.isArray(clip)) for (const [x, y] of clip) context.lineTo(x, y);
      else context.rect(clip.x, clip.y, clip.width, clip.height);
      context.clip();
    }
    draw();
    context.restore();
  }
}

/** Filling one square on a canvas takes about as long as copying this many pixels onto it. */
const PIXELS_PER_FILL = 60;
const FEWEST_FOR_IMAGE = 2000;

/**
 * Fills a square around each point, in the context's fill style. Its transform must be a plain scaling.
 * @param points - x, y, x, y, ...
 */
function fillTinySquares(context: CanvasRenderingContext2D, points: Float64Array, side: number): void {
  const [count, scale] = [points.length / 2, context.getTransform().a];
  const box = pixelsAround(points, side, scale);
  if (count < FEWEST_FOR_IMAGE || count * PIXELS_PER_FILL < box.width * box.height) {
    for (let i = 0; i < points.length; i += 2)
      context.fillRect(points[i] - side / 2, points[i + 1] - side / 2, side, side);
    return;
  }
  const image = new ImageData(box.width, box.height);
  // A context gives an opaque colour back as #rrggbb.
  const colour = [1, 3, 5].map((at) => parseInt((context.fillStyle as string).slice(at, at + 2), 16));
  new Uint32Array(image.data.buffer).fill(new Uint32Array(Uint8Array.of(...colour, 0).buffer)[0]);
  for (let i = 0; i < points.length; i += 2) {
    const left = (points[i] - side / 2) * scale - box.x;
    const top = (points[i + 1] - side / 2) * scale - box.y;
    cover(image.data, box.width, left, top, side * scale);
  }
  const offscreen = Object.assign(document.createElement('canvas'), { width: box.width, height: box.height });
  offscreen.getContext('2d')?.putImageData(image, 0, 0);
  context.drawImage(offscreen, box.x / scale, box.y / scale, box.width / scale, box.height / scale);
}

/** The whole pixels of the device that hold all the squares. */
function pixelsAround(points: Float64Array, side: number, scale: number): Rect {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < points.length; i += 2) {
    left = Math.min(left, points[i]);
    right = Math.max(right, points[i]);
    top = Math.min(top, points[i + 1]);
    bottom = Math.max(bottom, points[i + 1]);
  }
  const [x, y] = [Math.floor((left - side) * scale), Math.floor((top - side) * scale)];
  return { x, y, width: Math.ceil((right + side) * scale) - x, height: Math.ceil((bottom + side) * scale) - y };
}

/**
 * Composites a square onto the alpha channel, in proportion to its coverage of each pixel. Pixels are RGBA, row by row.
 */
function cover(pixels: Uint8ClampedArray, width: number, left: number, top: number, side: number): void {
  for (let y = top | 0; y < top + side; y++) {
    const down = Math.min(y + 1, top + side) - Math.max(y, top);
    for (let x = left | 0; x < left + side; x++) {
      const across = Math.min(x + 1, left + side) - Math.max(x, left);
      const alpha = 4 * (y * width + x) + 3;
      pixels[alpha] += (255 - pixels[alpha]) * across * down;
    }
  }
}
