import { identifySystem } from '../crs/identify.js';

/** Whether a coordinate system's name or definition stands for longitude and latitude. */
export function isGeographic(system: string): boolean {
  return identifySystem(system).kind === 'geographic';
}
