export interface Workload {
  count: number;
  /** The link range, in a family without radii. */
  range?: number;
  /** What the sites are, if not disks. */
  shape?: 'diamond';
  /** x, y and perhaps r. To be called once for each site, in order. */
  site: (index: number) => number[];
}

export type Family = (n: number, random: () => number) => Workload;

export const TURN = 2 * Math.PI;

export const polar = (radius: number, angle: number): number[] => [radius * Math.cos(angle), radius * Math.sin(angle)];
