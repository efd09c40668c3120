/** A binary min-heap of the items 0 .. capacity - 1 in which a key can be lowered, so that it never outgrows them. */
export class Heap {
  size = 0;
  private readonly items: Int32Array;
  private readonly keys: Float64Array;
  /** One more than each item's place; 0 for an item that is not in the heap. */
  private readonly places: Int32Array;

  constructor(capacity: number) {
    this.items = new Int32Array(capacity);
    this.keys = new Float64Array(capacity);
    this.places = new Int32Array(capacity);
  }

  /** The least key. The heap must not be empty. */
  least(): number {
    return this.keys[0];
  }

  /** Inserts an item, or lowers its key. */
  lower(item: number, key: number): void {
    let at = this.places[item] === 0 ? this.size++ : this.places[item] - 1;
    for (let above = (at - 1) >> 1; at > 0 && this.keys[above] > key; at = above, above = (at - 1) >> 1) {
      this.put(at, this.items[above], this.keys[above]);
    }
    this.put(at, item, key);
  }

  pop(): number {
    const { items, keys } = this;
    const top = items[0];
    const size = --this.size;
    let at = 0;
    for (let child = 1; child < size; at = child, child = 2 * at + 1) {
      if (child + 1 < size && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= keys[size]) break;
      this.put(at, items[child], keys[child]);
    }
    this.put(at, items[size], keys[size]);
    this.places[top] = 0;
    return top;
  }

  clear(): void {
    while (this.size > 0) this.places[this.items[--this.size]] = 0;
  }

  private put(at: number, item: number, key: number): void {
    this.items[at] = item;
    this.keys[at] = key;
    this.places[item] = at + 1;
  }
}
