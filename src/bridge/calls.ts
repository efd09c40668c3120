/** What Python may call, by name: every function of the library, and a few that stand for its methods and properties. */
import * as library from '../index.js';
import * as node from '../node.js';
import { drawFigure, drawPage } from './figures.js';
import * as frames from './frames.js';
import * as conversions from './conversions.js';
import * as tiles from './tiles.js';

type Members = Record<string, unknown>;

export const CALLS: Members = {
  ...library,
  ...node,
  drawFigure,
  drawPage,
  ...frames,
  ...conversions,
  ...tiles,
  /** A property of an object that the engine holds. */
  get: (object: Members, name: string) => object[name],
  /** A method of such an object. */
  invoke: (object: Members, name: string, ...args: unknown[]) =>
    (object[name] as (...args: unknown[]) => unknown)(...args),
};
