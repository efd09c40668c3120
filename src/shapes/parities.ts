import { IntList } from '../base/arrays.js';
import { LINE, type Polygons } from './polygons/polygons.js';

/** The parts that a walker is inside of, kept by toggling each at its edges. A part goes by its outer ring. */
export class Parities {
  readonly inside = new IntList();
  /** One more than each part's place in `inside`; 0 for the others. */
  private readonly places: Int32Array;

  constructor(private readonly polygons: Polygons) {
    this.places = new Int32Array(polygons.shellOf.length);
  }

  /** An x to the left of all shapes, however they are shifted. A walk starts there. */
  get outside(): number {
    return this.polygons.curved ? -1500 : -2 * this.polygons.magnitude - 1e-300;
  }

  readonly cross = (edge: number): void => {
    const { inside, places } = this;
    const part = this.polygons.shellOf[this.polygons.ringOf[edge]];
    if (part === LINE) return;
    if (places[part] === 0) {
      inside.push(part);
      places[part] = inside.length;
      return;
    }
    const last = inside.pop();
    inside.values[places[part] - 1] = last;
    places[last] = places[part];
    places[part] = 0;
  };

  clear(): void {
    while (this.inside.length > 0) this.places[this.inside.pop()] = 0;
  }
}
