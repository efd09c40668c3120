/** What a picture is drawn with. The same painting code drives SVG and a canvas. Coordinates are pixels. */

export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Trace {
  moveTo(x: number, y: number): void;
  lineTo(x: number, y: number): void;
  closePath(): void;
  circle(x: number, y: number, radius: number): void;
}

export interface Ink {
  stroke?: string;
  width?: number;
  strokeOpacity?: number;
  fill?: string;
  fillOpacity?: number;
}

export interface Lettering {
  size?: number;
  anchor?: 'start' | 'middle' | 'end';
  bold?: boolean;
  colour?: string;
  /** A white rim, for text over the map. */
  halo?: boolean;
}

export interface Pen {
  path(ink: Ink, draw: (trace: Trace) => void): void;
  /** @param points - x, y, x, y, ... */
  dots(points: Float64Array, radius: number, colour: string): void;
  text(x: number, y: number, text: string, lettering?: Lettering): void;
  /** Names a part of the picture, and may keep it within a rectangle. */
  group(name: string, clip: Rect | null, draw: () => void): void;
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
