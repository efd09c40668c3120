/**
 * A periodic box on a map: a strip, a rectangle, a parallelogram, or a parallelepiped seen from above. All is in map units, and a
 * position has three numbers: right, down, and up from the map. Its *fraction* along an edge runs from 0 on one side to 1 on the other.
 */
import { type Sides, sidesOf } from '../../geometry/box.js';
import { Lattice, type NearestImage } from '../../geometry/lattice.js';

export type Vector = number[];

/** The positions of the map whose level along a normal lies between two values. */
export interface Band {
  normal: Vector;
  low: number;
  high: number;
}

export function plus(a: Vector, b: Vector, times = 1): Vector {
  return [a[0] + times * b[0], a[1] + times * b[1], a[2] + times * b[2]];
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** All sums of a start and of some edges, each taken or not. */
function cornersOf(start: Vector, edges: Vector[]): Vector[] {
  return edges.reduce<Vector[]>((corners, edge) => corners.flatMap((corner) => [corner, plus(corner, edge)]), [start]);
}

export class Cell {
  /** Whether an edge leaves the plane of the map, so that heights matter. */
  readonly isDeep: boolean;
  /** Whether each edge runs along an axis of the map. */
  readonly isUpright: boolean;
  /** Seen from above, the cell is what these have in common. */
  readonly bands: Band[];
  /** Its extent across and down the map, or null where it has no end. */
  readonly spans: ([number, number] | null)[];
  private readonly sides: Sides[];
  private readonly image: NearestImage;

  /**
   * @param edges - The periodic edges.
   * @param corner - Where the box starts.
   * @param cut - Where the cell that holds the sites starts. It differs only in an inset that looks across a side.
   */
  constructor(
    readonly edges: Vector[],
    readonly corner: Vector,
    readonly cut = corner,
  ) {
    this.sides = sidesOf(edges);
    this.image = new Lattice(edges).image;
    this.isDeep = edges.some((edge) => edge[2] !== 0);
    this.isUpright = !this.isDeep && edges.every(([x, y]) => x === 0 || y === 0);
    const corners = cornersOf(cut, edges);
    const spanAlong = (normal: Vector): [number, number] => {
      const levels = corners.map((position) => dot(position, normal));
      return [Math.min(...levels), Math.max(...levels)];
    };
    const isClosed = edges.length === (this.isDeep ? 3 : 2);
    const normals = isClosed ? edges.map(([x, y]) => [-y, x, 0]) : this.isDeep ? [] : edges;
    this.bands = normals.map((normal) => ({ normal, low: spanAlong(normal)[0], high: spanAlong(normal)[1] }));
    this.spans = [0, 1].map((axis) =>
      isClosed || (this.isUpright && edges[0][axis] !== 0) ? spanAlong([1 - axis, axis, 0]) : null,
    );
  }

  /** The same box, cut so that a position is in the middle. */
  centredOn(position: Vector): Cell {
    return new Cell(
      this.edges,
      this.corner,
      this.edges.reduce((cut, edge) => plus(cut, edge, -0.5), position),
    );
  }

  private fractionOf(position: Vector, { normal, height }: Sides): number {
    return dot(plus(position, this.cut, -1), normal) / height;
  }

  /** The image of a position in the cell. With a tolerance, one that is so near to the cell stays, as one on a high side then does. */
  wrap(position: Vector, tolerance = 0): Vector {
    return this.sides.reduce((image, sides) => {
      const fraction = this.fractionOf(position, sides);
      const stays = tolerance > 0 && Math.abs(fraction - 0.5) <= 0.5 + tolerance / sides.height;
      return stays ? image : plus(image, sides.vector, -Math.floor(fraction));
    }, position);
  }

  /** The corners of the cell, moved along its open directions to where a position is. */
  cornersBeside(position: Vector): Vector[] {
    const start = this.sides.reduce((at, sides) => plus(at, sides.vector, -this.fractionOf(position, sides)), position);
    return cornersOf(start, this.edges);
  }

  /** The shortest image of an offset (the minimum-image convention). */
  shortest([x, y, z]: Vector): Vector {
    this.image.find(x, y, z);
    const { offset } = this.image;
    return [offset[0], offset[1], offset[2]];
  }

  /** The images of a start from which the shortest image of an offset can pass through the cell. The first is the start itself. */
  startsOf(start: Vector, [x, y, z]: Vector): Vector[] {
    this.image.find(x, y, z);
    return this.edges.reduce<Vector[]>(
      (starts, edge, i) => {
        const times = this.image.offset[3 + i];
        if (times === 0) return starts;
        const steps = Array.from({ length: Math.abs(times) + 1 }, (_, step) => step * Math.sign(times));
        return starts.flatMap((position) => steps.map((step) => plus(position, edge, step)));
      },
      [start],
    );
  }

  /** The centre of a disk in the cell, and those of its images in the cells next to it that reach in. */
  imagesOf(centre: Vector, radius: number): Vector[] {
    return this.sides.reduce<Vector[]>(
      (images, sides) => {
        const fraction = this.fractionOf(centre, sides);
        const steps = [0, -1, 1].filter((step) => Math.abs(fraction + step - 0.5) < 0.5 + radius / sides.height);
        return images.flatMap((image) => steps.map((step) => plus(image, sides.vector, step)));
      },
      [centre],
    );
  }

  /** The parameters, from 0 to 1, at which a segment enters and leaves the cell, widened by a tolerance. Null if it misses. */
  clip(start: Vector, step: Vector, tolerance: number): [number, number] | null {
    let [enter, leave] = [0, 1];
    for (const sides of this.sides) {
      const [level, change] = [this.fractionOf(start, sides) * sides.height, dot(step, sides.normal)];
      const [near, far] = [(-tolerance - level) / change, (sides.height + tolerance - level) / change];
      [enter, leave] = [Math.max(enter, Math.min(near, far)), Math.min(leave, Math.max(near, far))];
    }
    return enter < leave ? [enter, leave] : null;
  }

  /** The lines that outline the box, each as a position on it and its direction. A strip has its two sides. */
  outline(): { through: Vector; along: Vector }[] {
    const { edges, corner } = this;
    if (edges.length === 1 && !this.isDeep)
      return cornersOf(corner, edges).map((through) => ({ through, along: [-edges[0][1], edges[0][0], 0] }));
    return [...edges].reverse().flatMap((along) =>
      cornersOf(
        corner,
        edges.filter((edge) => edge !== along),
      ).map((through) => ({ through, along })),
    );
  }
}
