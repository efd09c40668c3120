/**
 * `Pen`, the drawing interface that all painting code uses, and its implementation for SVG. The page has another for a
 * canvas, so one painting code serves both. All coordinates are in pixels.
 */
import { escapeMarkup } from '../base/markup.js';

export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** The corners of a polygon, in order. */
export type Polygon = [x: number, y: number][];

/** Receives the segments of a path, as a canvas context does. */
export interface Trace {
  moveTo(x: number, y: number): void;
  lineTo(x: number, y: number): void;
  closePath(): void;
  circle(x: number, y: number, radius: number): void;
}

export interface PathStyle {
  stroke?: string;
  width?: number;
  strokeOpacity?: number;
  fill?: string;
  fillOpacity?: number;
}

export interface TextStyle {
  size?: number;
  anchor?: 'start' | 'middle' | 'end';
  bold?: boolean;
  colour?: string;
  /** A white rim, for text over the map. */
  halo?: boolean;
}

export interface Pen {
  path(style: PathStyle, draw: (trace: Trace) => void): void;
  /** @param points - x, y, x, y, ... */
  dots(points: Float64Array, radius: number, colour: string): void;
  text(x: number, y: number, text: string, textStyle?: TextStyle): void;
  /** Draws a named part of the picture, clipped to a rectangle or a polygon if one is given. */
  group(name: string, clip: Rect | Polygon | null, draw: () => void): void;
}

export const FONT = 'Helvetica, Arial, sans-serif';
export const DARK = '#1a1a1a';
export const MUTED = '#555555';
export const FRAME = '#bdbdbd';

/** What two rectangles share. If that is nothing, its width or height is negative. */
export function overlapOf(a: Rect, b: Rect): Rect {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  return {
    x,
    y,
    width: Math.min(a.x + a.width, b.x + b.width) - x,
    height: Math.min(a.y + a.height, b.y + b.height) - y,
  };
}

export function traceRect(trace: Trace, { x, y, width, height }: Rect): void {
  trace.moveTo(x, y);
  trace.lineTo(x + width, y);
  trace.lineTo(x + width, y + height);
  trace.lineTo(x, y + height);
  trace.closePath();
}

/** About how wide text will be. Fonts differ, so this errs on the wide side. */
export function textWidth(text: string, size: number): number {
  return 0.54 * size * text.length;
}

/** With more dots than this, they are written as one path with round caps, which takes a third of the bytes. */
const MOST_CIRCLES = 5000;

const px = (value: number): number => Math.round(value * 10) / 10;

function attributes(values: Record<string, string | number | undefined>): string {
  return Object.entries(values)
    .map(([name, value]) =>
      value === undefined ? '' : ` ${name}="${typeof value === 'number' ? Number(value.toFixed(3)) : value}"`,
    )
    .join('');
}

export class SvgPen implements Pen {
  private readonly parts: string[] = [];
  private clips = 0;

  path(
    { stroke, width = 1, strokeOpacity, fill = 'none', fillOpacity }: PathStyle,
    draw: (trace: Trace) => void,
  ): void {
    const style = attributes({
      fill,
      'fill-opacity': fillOpacity,
      stroke,
      'stroke-width': stroke && width,
      'stroke-opacity': strokeOpacity,
    });
    let data = '';
    const flush = (): void => {
      if (data) this.parts.push(`<path d="${data}"${style}/>`);
      data = '';
    };
    draw({
      moveTo(x, y) {
        // Some XML parsers refuse very long attributes. Outlines can be split anywhere, and fills must not be.
        if (fill === 'none' && data.length > 1e5) flush();
        data += `M${px(x)} ${px(y)}`;
      },
      lineTo: (x, y) => (data += `L${px(x)} ${px(y)}`),
      closePath: () => (data += 'Z'),
      circle: (x, y, radius) => this.parts.push(`<circle cx="${px(x)}" cy="${px(y)}" r="${px(radius)}"${style}/>`),
    });
    flush();
  }

  dots(points: Float64Array, radius: number, colour: string): void {
    if (points.length / 2 > MOST_CIRCLES) {
      return this.path({ stroke: colour, width: 2 * radius }, (trace) => {
        for (let i = 0; i < points.length; i += 2) {
          trace.moveTo(points[i], points[i + 1]);
          trace.closePath();
        }
      });
    }
    if (points.length === 0) return;
    this.parts.push(`<g fill="${colour}">`);
    for (let i = 0; i < points.length; i += 2)
      this.parts.push(`<circle cx="${px(points[i])}" cy="${px(points[i + 1])}" r="${px(radius)}"/>`);
    this.parts.push('</g>');
  }

  text(x: number, y: number, text: string, { size = 13, anchor, bold, colour = DARK, halo }: TextStyle = {}): void {
    const place = attributes({
      x: px(x),
      y: px(y),
      'font-size': size,
      'text-anchor': anchor,
      'font-weight': bold ? 'bold' : undefined,
    });
    // The halo is a second copy of the text underneath, as not every SVG reader supports paint-order.
    if (halo)
      this.parts.push(
        `<text${place} fill="#fff" stroke="#fff" stroke-width="3" aria-hidden="true">${escapeMarkup(text)}</text>`,
      );
    this.parts.push(`<text${place} fill="${colour}">${escapeMarkup(text)}</text>`);
  }

  group(name: string, clip: Rect | Polygon | null, draw: () => void): void {
    const id = `clip${++this.clips}`;
    const shape = Array.isArray(clip)
      ? `<polygon points="${clip.map((corner) => corner.map(px).join()).join(' ')}"/>`
      : clip && `<rect${attributes({ ...clip })}/>`;
    if (shape) this.parts.push(`<clipPath id="${id}">${shape}</clipPath>`);
    this.parts.push(`<g class="${name}"${clip ? ` clip-path="url(#${id})"` : ''}>`);
    draw();
    this.parts.push('</g>');
  }

  document(width: number, height: number, title: string): string {
    return [
      '<?xml version="1.0" encoding="UTF-8"?>',
      `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${FONT}" stroke-linecap="round" stroke-linejoin="round">`,
      `<title>${escapeMarkup(title)}</title>`,
      '<rect width="100%" height="100%" fill="#fff"/>',
      this.parts.join('\n'),
      '</svg>\n',
    ].join('\n');
  }
}
